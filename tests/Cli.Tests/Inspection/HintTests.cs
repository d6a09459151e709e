using Pawl.Protocol.Authentication;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

public class HintTests
{
    private const string FortyBytes = SecretText + "-0123456789-0123456789-01234567";

    private static readonly string LongKeys = KeyFile.Replace(SecretText, $"{FortyBytes}, key-preparation: rfc5709");
    private static readonly Key Long = KeyOf(FortyBytes);

    private static readonly Dictionary<string, byte[]> NearMisses = new()
    {
        ["`key-preparation: rfc2104`"] = Cryptographic(key: Long with { Preparation = KeyPreparation.Rfc2104 }),
        ["`algorithm: hmac-sha-512`"] = Cryptographic(key: Long with { Algorithm = Algorithm.HmacSha512 }),
        ["`algorithm: md5`"] = Cryptographic(key: Long with { Algorithm = Algorithm.Md5 }),
        ["a trailing newline"] = Cryptographic(key: KeyOf(FortyBytes + "\n")),
        ["a trailing space"] = Extended(key: KeyOf(FortyBytes + " ")),
        ["the secret cut at 16 bytes"] = Cryptographic(key: KeyOf(FortyBytes[..16])),
        ["no protocol ID"] = ExtendedBy(protocolId: null, SourceInApad.First),
        ["protocol ID 1"] = ExtendedBy(protocolId: 1, SourceInApad.First),
        ["the source address repeated through Apad"] = ExtendedBy(protocolId: 3, SourceInApad.Repeated),
        ["no source address in Apad"] = ExtendedBy(protocolId: 3, SourceInApad.Absent),
    };

    public static TheoryData<string> Findings => [.. NearMisses.Keys];

    [Theory]
    [MemberData(nameof(Findings))]
    public async Task A_near_miss_is_named_alone_and_never_accepted(string finding)
    {
        var hint = (await Inspected.Json(Of(NearMisses[finding]), LongKeys)).Gives("bad-digest").Hint();

        Assert.StartsWith($"The digest verifies with {finding}", hint);
        Assert.DoesNotContain("also", hint);
    }

    [Fact]
    public async Task The_secret_under_another_key_id_is_named_and_another_secret_is_not()
    {
        var run = await Inspected.Json(Of(Extended(key: KeyOf(SecretText, id: 9)), Extended(key: KeyOf("another", id: 9))));

        Assert.Contains("the secret of key 7, but the packet names key id 9", run.Gives("unknown-key unknown-key").Hint(0));
        Assert.Null(run.Hint(1));
    }

    [Fact]
    public async Task A_wrong_secret_gets_no_hint_unless_the_algorithm_differs_too()
    {
        var run = await Inspected.Json(Of(Cryptographic(key: KeyOf("another")), Cryptographic(key: KeyOf("another", Algorithm.Md5))));

        Assert.Null(run.Gives("bad-digest bad-digest").Hint(0));
        Assert.Contains("the length of `algorithm: md5`", run.Hint(1));
    }

    [Fact]
    public async Task Every_packet_of_a_long_run_of_near_misses_has_its_hint()
    {
        var run = await Inspected.Json(Of(Enumerable.Repeat(NearMisses["protocol ID 1"], 200)), LongKeys);

        Assert.Equal(200, run.Rows.Count(row => row["hint"] is not null));
    }

    [Theory]
    [InlineData("--json")]
    [InlineData("--verbose")]
    public async Task No_secret_or_password_shows_in_any_output(string option)
    {
        var keys = $"{LongKeys}\nauthentication: {{mode: simple, password: pa55word}}";
        byte[][] packets = [Extended(key: Long), .. NearMisses.Values, Simple("pa55word"), Simple("0therone"), Simple("pa55word")[..30]];

        foreach (var config in new[] { keys, keys.Replace("secret:", "secrte:"), null })
        {
            var run = await Inspected.Text(Of(packets), config, option);

            Assert.NotEqual("", run.Out + run.Error);
            foreach (var secret in new[] { SecretText, "pa55word", "0therone" })
            {
                var bytes = System.Text.Encoding.UTF8.GetBytes(secret)[..6];
                string[] spellings = [secret[..6], Convert.ToHexString(bytes), Convert.ToBase64String(bytes)];
                Assert.All(spellings, spelling => Assert.DoesNotContain(spelling, run.Out + run.Error, StringComparison.OrdinalIgnoreCase));
            }
        }
    }

    private static byte[] ExtendedBy(ushort? protocolId, SourceInApad source)
    {
        var packet = Extended(key: Long);
        using var digester = new Digester(new(Long.Algorithm, Long.Secret, Long.Preparation, protocolId, source));
        digester.Compute(packet.AsSpan(..^32), Packets.Sender.Address, packet.AsSpan(^32..));
        return packet;
    }
}
