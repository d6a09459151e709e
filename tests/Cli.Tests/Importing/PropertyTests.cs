using System.Text;
using System.Text.RegularExpressions;
using Pawl.Import;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Cli.Tests.Importing;

/// <summary>Seeded, so a failure repeats.</summary>
public sealed class PropertyTests
{
    public static TheoryData<Syntax> Syntaxes => [.. Enum.GetValues<Syntax>()];

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void Mutated_files_are_refused_or_give_a_valid_router_with_every_line_accounted_for(Syntax syntax)
    {
        var seeds = SamplesOf(syntax).Select(text => text.Split('\n')).ToArray();
        var words = seeds.SelectMany(lines => lines).SelectMany(line => line.Split(' ')).Concat(["0", "4294967296", "::/0", "{", "\"", "*"])
            .ToArray();
        var random = new Random(1);
        var accepted = 0;
        for (var round = 0; round < 500; round++)
        {
            var lines = Pick(random, seeds).ToList();
            for (var changes = random.Next(1, 5); changes > 0; changes--)
            {
                var at = random.Next(lines.Count);
                var parts = lines[at].Split(' ');
                parts[random.Next(parts.Length)] = Pick(random, words);
                lines[at] = Pick(random, ["", string.Join(' ', parts), $"{lines[at]}\n{Pick(random, Pick(random, seeds))}"]);
            }

            accepted += Promises.Check(Encoding.UTF8.GetBytes(string.Join('\n', lines)), syntax) is null ? 0 : 1;
        }

        Assert.InRange(accepted, 100, 500);
    }

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void Line_ends_encodings_colours_and_indentation_change_nothing(Syntax syntax)
    {
        foreach (var text in SamplesOf(syntax))
        {
            var plain = Promises.Check(Encoding.UTF8.GetBytes(text), syntax)!;
            byte[][] variants =
            [
                Encoding.UTF8.GetBytes($"\uFEFF{text.ReplaceLineEndings("\r\n")}"), Encoding.Unicode.GetBytes($"\uFEFF{text}"),
                Encoding.UTF8.GetBytes(text.ReplaceLineEndings(" \r")), Encoding.UTF8.GetBytes(Regex.Replace(text, "(?m)^[ \t]+", "")),
                Encoding.UTF8.GetBytes(Regex.Replace(text, "(?m)^", "\t ")), Encoding.UTF8.GetBytes(text.Replace("area", "\e[1;32marea\e[0m")),
            ];
            Assert.All(variants, bytes => Assert.Equal(plain.Text, Importer.Import([new("input.conf", bytes)], new()).Text));
        }
    }

    [Theory]
    [InlineData(Syntax.Frr, @"(?m)^ (?:ip ospf|ipv6 ospf6|area|redistribute|default-|set |timers|auto-cost).*[a-z] (\d+)$")]
    [InlineData(Syntax.Cisco, @"(?m)^ +(?:ip ospf|area|set |bandwidth|auto-cost|maximum).*[a-z] (\d+)$")]
    [InlineData(Syntax.Bird, @"\b(?:cost2?|hello|dead|retransmit|priority|poll|metric|id|multiplier|ospf_metric\d =) (\d+);")]
    public void A_line_that_counts_as_carried_over_has_a_say_in_the_file(Syntax syntax, string number)
    {
        var tried = 0;
        foreach (var text in SamplesOf(syntax))
        {
            var before = Imported.From(text).Result;
            foreach (var value in Regex.Matches(text, number).Select(match => match.Groups[1]))
            {
                var line = text.AsSpan(0, value.Index).Count('\n') + 1;
                var changed = $"{text[..value.Index]}{int.Parse(value.Value, provider: null) + 1}{text[(value.Index + value.Length)..]}";
                var after = Imported.From(changed).Result;
                var isListed = after.Accounts.Any(it => it.Line <= line && line <= it.LastLine && it.Fate is (Fate.Differs or Fate.Idle));
                Assert.True(after.Text != before.Text || isListed, $"Line {line} changed nothing, and was not listed:\n{changed}");
                tried++;
            }
        }

        Assert.InRange(tried, 5, 1000);
    }

    [Fact]
    public void An_option_that_is_not_known_is_listed_on_any_line_about_ospf()
    {
        foreach (var lines in SamplesOf(Syntax.Frr).Select(text => text.Split('\n')))
        {
            foreach (var (index, line) in lines.Index()
                .Where(it => Regex.IsMatch(it.Item, "^ (ip ospf|ipv6 ospf6|area|redis|default-|passive)")))
            {
                var changed = string.Join('\n', [.. lines[..index], line, $"{line} frobnicate 7", .. lines[(index + 1)..]]);
                Assert.Contains(index + 2, Imported.From(changed).DifferingLines);
            }
        }
    }

    [Fact]
    public void Each_link_keeps_its_settings_however_they_are_moved_to_defaults()
    {
        var random = new Random(2);
        for (var round = 0; round < 200; round++)
        {
            var passiveByDefault = random.Next(3) == 0;
            var links = Enumerable.Range(0, random.Next(1, 7)).Select(n => (
                Number: n, Area: random.Next(2), IsNamed: random.Next(2) == 0, Hello: Pick(random, [1, 1, 10, 20]),
                Dead: Pick(random, [0, 0, 40]), Cost: Pick(random, [0, 5, 5]),
                Key: Pick(random, ["", "a", "a", "b"]), IsPassive: random.Next(4) == 0)).ToList();
            var text = string.Concat(links.Select(it => $"interface eth{it.Number}\n ip ospf hello-interval {it.Hello}\n"
                + (it.IsNamed ? $" ip ospf area {it.Area}\n" : "") + (it.Dead > 0 ? $" ip ospf dead-interval {it.Dead}\n" : "")
                + (it.Cost > 0 ? $" ip ospf cost {it.Cost}\n" : "") + (it.IsPassive ? " ip ospf passive\n" : " no ip ospf passive\n")
                + (it.Key == "" ? "" : $" ip ospf authentication\n ip ospf authentication-key {it.Key}\n")));

            var import = Imported.From(
                $"{text}{Imported.FrrHead} network 10.1.0.0/16 area 1\n{(passiveByDefault ? " passive-interface default" : "")}");

            foreach (var it in links)
            {
                var (area, settings, _) = import.Link($"eth{it.Number}", $"10.{it.Area}.0.1/24")!;
                Assert.Equal((it.Area, it.IsPassive, it.Cost > 0 ? it.Cost : 10), ((int)area.Value, settings.Passive, settings.Cost));
                if (!it.IsPassive)
                {
                    Assert.Equal((it.Hello, it.Dead > 0 ? it.Dead : 4 * it.Hello), (settings.HelloInterval, (int)settings.DeadInterval));
                    Assert.Equal(it.Key, string.Concat(import.SecretsOf($"eth{it.Number}", $"10.{it.Area}.0.1/24")));
                }
            }

            var other = import.Link("unlisted")!.Settings;
            Assert.True(passiveByDefault
                ? other.Passive
                : other is { Passive: false, HelloInterval: 10, DeadInterval: 40, Authentication.Mode: 0 });
        }
    }

    [Fact]
    public void The_written_filter_decides_each_route_as_the_route_map_does()
    {
        var random = new Random(3);
        Prefix AnyPrefix() => new(new IpAddress(0x0A000000u | ((uint)random.Next(16) << 20)), random.Next(8, 14));
        for (var round = 0; round < 200; round++)
        {
            var entries = Enumerable.Range(1, random.Next(1, 5)).Select(n => (
                Number: n, Permits: random.Next(3) > 0, Link: Pick(random, ["", "", "eth0", "eth1"]), Metric: (uint)random.Next(1, 4),
                List: Enumerable.Range(0, random.Next(4))
                    .Select(_ => (Permits: random.Next(3) > 0, Prefix: AnyPrefix(), Longest: random.Next(13, 16)))
                    .ToList())).ToList();
            var text = string.Concat(entries.Select(it =>
                string.Concat(it.List.Select(rule => $"ip prefix-list L{it.Number} {Verb(rule.Permits)} {rule.Prefix} le {rule.Longest}\n"))
                + $"route-map M {Verb(it.Permits)} {it.Number}\n set metric {it.Metric}\n"
                + (it.Link == "" ? "" : $" match interface {it.Link}\n")
                + (it.List is [] ? "" : $" match ip address prefix-list L{it.Number}\n")));

            var source = Imported.From($"{text}{Imported.FrrHead} redistribute connected route-map M").Router.Externals.Connected;

            for (var probe = 0; probe < 50; probe++)
            {
                var route = new Prefix(AnyPrefix().Address, random.Next(8, 17));
                var link = Pick(random, ["eth0", "eth1", "eth2"]);
                var deciding = entries.Find(it => (it.Link is "" || it.Link == link) && (it.List is [] || it.List
                    .Find(rule => rule.Prefix.Contains(route.Address) && route.Length >= rule.Prefix.Length && route.Length <= rule.Longest)
                    .Permits));
                var facts = new RouteFacts(route, RouteProtocols.Connected, [new NextHop(InterfaceName.Parse(link), IpAddress.None)]);
                Assert.Equal(deciding.Permits ? deciding.Metric : null, source?.Filter.Judge(facts).Apply(source.Metric)?.Metric);
            }
        }

        static string Verb(bool permits) => permits ? "permit" : "deny";
    }

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private static IEnumerable<string> SamplesOf(Syntax syntax) =>
        Imported.Samples.Where(sample => sample.Syntax == syntax).Select(sample => File.ReadAllText(sample.Path));
}
