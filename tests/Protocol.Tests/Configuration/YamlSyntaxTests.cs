using Pawl.Protocol.Configuration;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Configuration;

public class YamlSyntaxTests
{
    [Fact]
    public void A_merge_yields_to_the_maps_own_keys_and_then_to_the_earlier_source()
    {
        var text = WithInterfaces(
            "eth1: &a {cost: 1, priority: 11}", "eth2: &b {priority: 22, hello-interval: 2}", "eth0: {<<: [*a, *b], cost: 3}");
        var merged = Read(text).Clean().Settings();

        Assert.Equal((3, 11, 2), (merged.Cost, merged.Priority, merged.HelloInterval));
    }

    [Fact]
    public void Json_indented_with_tabs_is_read()
    {
        var json = "{\n\t\"router-id\":\"10.255.0.1\",\n\t\"authentication\":{\"mode\":\"none\"},\n"
            + "\t\"areas\":{\"0\":{\"interfaces\":{\"eth0\":{\"cost\":5},\"eth1\":null}}}\n}\n";

        Assert.Equal(Read(WithInterfaces("eth0: {cost: 5}", "eth1:")).Clean(), Read(json).Clean());
    }

    [Theory]
    [InlineData("", 1, "holds no settings")]
    [InlineData("# nothing\n---\n", 1, "holds no settings")]
    [InlineData("- a", 1, "must be a map")]
    [InlineData("a: 1\nb:\n\tc: 1\n", 3, "a tab")]
    [InlineData("a: 1\n\nb:\n  c: 1\n\n\td: 1\n", 6, "a tab")]
    [InlineData("a: 1\nb:\n  c:\n\t- d: 1\n", 4, "a tab")]
    [InlineData("a: 1\nb:\u00A02\nc: 3\n", 2, "no-break space")]
    [InlineData("a:\u00A01\nb: 2\n", 1, "no-break space")]
    [InlineData("a: 1\nb:\n  c: 1\n d: 2\n", 4, "indentation")]
    [InlineData("a: 1\nb: {c: 1\nd: 2\n", 2, "bracket is not closed")]
    [InlineData("a: 1\nb: 'c\nd: 2\n", 2, "quote is not closed")]
    [InlineData("a: 1\nb: \"c\\d\"\n", 2, "backslash")]
    [InlineData("a: 1\nb:\n  *: 1\n", 3, "pattern")]
    [InlineData("```yaml\na: 1\n```\n", 1, "Markdown")]
    [InlineData("a: 1\n---\nb: 1\n", 3, "second document")]
    [InlineData("a: 1\n\0b: 1\n", 2, "control character")]
    [InlineData("a: 1\nb: &b [*b]\n", 2, "alias")]
    public void Text_that_is_no_configuration_gets_its_line_and_cause(string text, int line, string words) =>
        Assert.Equal(line, Read(text).OnlyError(words).Line);

    [Theory]
    [InlineData(31, "has no keys")]
    [InlineData(32, "nested more than 32 deep")]
    [InlineData(100_000, "nested more than 32 deep")]
    public void Nesting_is_bounded(int lists, string words) => AssertParsed($"a: {new string('[', lists)}{new string(']', lists)}", words);

    [Fact]
    public void Nesting_through_aliases_is_bounded() => AssertParsed(Aliases(levels: 40, width: 1), "nested more than");

    [Fact]
    public void Aliases_that_multiply_are_refused() => AssertParsed(Aliases(levels: 20, width: 9), "more than 250000 keys and values");

    [Theory]
    [InlineData(0, "has no keys")]
    [InlineData(1, "larger than 4 MiB")]
    public void The_size_is_bounded(int excess, string words) =>
        AssertParsed("a: 1 #".PadRight(ConfigurationLimits.FileSize + excess), words);

    [Theory]
    [InlineData(0, "has no keys")]
    [InlineData(1, "longer than 16384")]
    public void A_value_is_bounded(int excess, string words) =>
        AssertParsed($"a: {new string('x', ConfigurationLimits.ValueLength + excess)}", words);

    /// <summary>The map, its key and the list count too.</summary>
    [Theory]
    [InlineData(0, "has no keys")]
    [InlineData(1, "more than 250000 keys and values")]
    public void Keys_and_values_are_bounded(int excess, string words) =>
        AssertParsed($"a: [{string.Join(",\n ", Enumerable.Repeat(1, ConfigurationLimits.Nodes - 3 + excess))}]", words);

    [Theory]
    [InlineData(200, 200, "`cost`")]
    [InlineData(201, 201, "only 200 are listed")]
    [InlineData(500, 201, "only 200 are listed")]
    public void The_list_of_errors_is_bounded_and_says_so(int mistakes, int listed, string last)
    {
        var errors = Read(WithInterfaces([.. Enumerable.Range(0, mistakes).Select(n => $"eth{n}: {{cost: 0}}")])).Diagnostics;

        Assert.Equal(listed, errors.Count);
        Assert.Contains(last, errors[^1].Message);
    }

    [Fact]
    public void A_damaged_file_gives_a_router_or_an_error_and_never_an_exception()
    {
        string[] pieces = ["", "\n", "<<: ", "&a ", "*a ", "\"\\U", "\u001b", .. " \t,:{}[]#!|>'\"%-?09".Select(c => c.ToString())];
        var random = new Random(1);
        for (var run = 0; run < 5000; run++)
        {
            var text = ConfigurationReaderTests.Full;
            for (var edits = random.Next(1, 5); edits > 0; edits--)
            {
                var at = random.Next(text.Length - 8);
                text = text.Remove(at, random.Next(9)).Insert(at, pieces[random.Next(pieces.Length)]);
            }

            var reading = Read(text);
            Assert.Equal(reading.Value is null, reading.Diagnostics.Any(diagnostic => diagnostic.IsError));
            Assert.DoesNotContain(reading.Diagnostics.ToString(), char.IsControl);
        }
    }

    private static string Aliases(int levels, int width) => "a: &a [1]\n"
        + string.Concat(Enumerable.Range(0, levels).Select(n => $"k{n}: &a [{string.Join(", ", Enumerable.Repeat("*a", width))}]\n"));

    /// <summary>A key file may hold anything, so only the parser's limits can refuse it.</summary>
    private static void AssertParsed(string text, string words) =>
        Assert.Contains(words, Assert.Single(ConfigurationReader.ReadKeys("k.yaml", text, NoSecrets, Now).Diagnostics).Message);
}
