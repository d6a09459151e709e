using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using static Pawl.Protocol.Tests.Configuration.Sample;

namespace Pawl.Protocol.Tests.Configuration;

public class SecretReadingTests
{
    [Theory]
    [InlineData("yes")]
    [InlineData("null")]
    [InlineData("~")]
    [InlineData("0x10")]
    [InlineData("007")]
    [InlineData("1.50")]
    [InlineData("pässwörd")]
    public void A_secret_is_the_text_as_typed(string text) =>
        Assert.Equal(Secret.FromText(text), Read(WithSecret($"secret: {text}")).Clean().FirstKey().Secret);

    [Theory]
    [InlineData("secret-file", "abc", "abc", 0)]
    [InlineData("secret-file", "abc\n", "abc", 0)]
    [InlineData("secret-file", "abc\r\n", "abc", 0)]
    [InlineData("secret-file", "abc\n\n", "abc\n", 1)]
    [InlineData("secret-file", "abc \n", "abc ", 1)]
    [InlineData("secret-file", "\uFEFFabc", "\uFEFFabc", 1)]
    [InlineData("secret-env", "abc\n", "abc\n", 1)]
    public void A_file_loses_one_newline_and_other_invisible_bytes_are_a_warning(string form, string stored, string secret, int warnings)
    {
        var reading = Read(WithSecret($"{form}: name"), stored);

        Assert.Equal((Secret.FromText(secret), warnings), (reading.Value!.FirstKey().Secret, reading.Diagnostics.Count));
    }

    [Theory]
    [InlineData("secret:", null, "is empty")]
    [InlineData("secret: #abc", null, "single quotes")]
    [InlineData("secret: p\uFFFDss", null, "wrong encoding")]
    [InlineData("secret-hex: abc", null, "not hexadecimal")]
    [InlineData("secret-hex: 0x", null, "not hexadecimal")]
    [InlineData("secret-file: a.key", "\n", "a.key is empty")]
    [InlineData("secret-file: a.key", null, "a.key cannot be read: it does not exist")]
    [InlineData("secret-env: OSPF_KEY", "", "OSPF_KEY is empty")]
    [InlineData("direction: both", null, "the secret is missing")]
    [InlineData("secret: a\n      secret-hex: 61", null, "Keep one")]
    public void A_secret_that_is_not_there_is_an_error(string setting, string? stored, string words) =>
        Read(WithSecret(setting), stored).OnlyError(words);

    [Fact]
    public void A_secret_has_at_most_4096_bytes()
    {
        Read(WithSecret("secret-file: a"), new string('s', 4096)).Clean();
        Read(WithSecret("secret-file: a"), new string('s', 4097)).OnlyError("more than 4096 bytes");
    }

    [Fact]
    public void Keys_that_share_a_file_ask_for_it_once()
    {
        List<SecretReference> asked = [];
        var text = WithKeys("simple", "{id: 1, secret-file: ./a.key}", "{id: 2, secret-file: ./a.key}");

        ConfigurationReader.Read("r.yaml", text, Fetch, Now).Clean();

        Assert.Equal([new(SecretOrigin.File, "./a.key")], asked);

        SecretContent Fetch(SecretReference reference)
        {
            asked.Add(reference);
            return new([1], null);
        }
    }

    [Theory]
    [InlineData("{id: 1, algorithm: sha1, secret:QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret=QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret: abc,QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret: abc,QZX: QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret: abc,QZX,QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret: *QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret: !QZX a}")]
    [InlineData("{id: 1, algorithm: sha1, secret: !QZX!a b}")]
    [InlineData("{id: 1, algorithm: sha1, secret: {QZX}}")]
    [InlineData("{id: 1, algorithm: sha1, secret: \"QZX\\QZX\"}")]
    [InlineData("{id: 1, algorithm: sha1, secret: 'QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret-hex: QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret-file: QZX}")]
    [InlineData("{id: 1, algorithm: sha1, secret-env: QZX}")]
    [InlineData("{id: QZX, algorithm: QZX, direction: QZX, send-from: QZX, key: QZX}")]
    [InlineData("QZX")]
    [InlineData("QZX: 1")]
    [InlineData("secret:QZX")]
    public void A_mistyped_or_misplaced_secret_is_an_error_that_does_not_show_it(string key)
    {
        var reading = Read(WithKeys("extended", key));

        Assert.Null(reading.Value);
        Assert.DoesNotContain("QZX", reading.Diagnostics.ToString(), StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("eth0: {password:QZX}")]
    [InlineData("eth0: {password: abc,QZX}")]
    [InlineData("eth0: {authentication: QZX}")]
    [InlineData("eth0: {authentication: {mode: extended, key-chain: QZX}}")]
    [InlineData("eth0: {authentication: {mode: simple, QZX}}")]
    [InlineData("password QZX: {}")]
    public void A_secret_outside_a_key_is_not_shown_either(string entry)
    {
        var reading = Read(WithInterfaces(entry));

        Assert.Null(reading.Value);
        Assert.DoesNotContain("QZX", reading.Diagnostics.ToString(), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void No_punctuation_in_an_unquoted_secret_brings_part_of_it_into_a_message()
    {
        string[] pieces = ["QZX", "QZX", "QZX", ": ", ", ", .. " ,:{}[]#&*!|>'\"%@`\\-?".Select(c => c.ToString())];
        var random = new Random(1);
        for (var run = 0; run < 5000; run++)
        {
            var secret = string.Concat(random.GetItems(pieces, random.Next(1, 9)));
            string[] files = [WithSecret($"secret: {secret}"), WithKeys("simple", $"{{id: 1, secret: {secret}}}")];
            Assert.All(files, file => Assert.DoesNotContain("QZX", Read(file).Diagnostics.ToString()));
        }
    }

    [Fact]
    public void The_text_of_a_secrets_content_shows_no_bytes() => Assert.Equal("(secret)", new SecretContent([65], null).ToString());
}
