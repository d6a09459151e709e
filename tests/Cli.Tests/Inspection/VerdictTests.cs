using Pawl.Protocol.Authentication;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

public class VerdictTests
{
    [Theory]
    [InlineData(Algorithm.Md5)]
    [InlineData(Algorithm.HmacSha1)]
    [InlineData(Algorithm.HmacSha256)]
    [InlineData(Algorithm.HmacSha384)]
    [InlineData(Algorithm.HmacSha512)]
    public async Task Each_algorithm_verifies_with_bytes_after_the_digest(Algorithm algorithm)
    {
        byte[] signalling = [0xFF, 0xF6, 0, 3, 0, 1, 0, 4, 0, 0, 0, 1];
        var capture = Of([[.. Cryptographic(key: KeyOf(SecretText, algorithm)), .. signalling]]);

        var run = await Inspected.Json(capture, KeyFile.Replace("hmac-sha-256", algorithm.Name()));

        Assert.Equal(algorithm.Name(), run.Gives("ok").Column("algorithm"));
    }

    [Fact]
    public async Task Each_key_with_the_id_of_the_packet_is_tried()
    {
        var keys = KeyFile.Replace("{core:", "{edge: [{id: 7, algorithm: md5, secret: another}], core:");

        (await Inspected.Json(Of(Cryptographic(1), Cryptographic(2, key: KeyOf("another", Algorithm.Md5)), Extended()), keys))
            .Gives("ok ok ok");
    }

    [Fact]
    public async Task A_lifetime_is_held_against_the_time_of_each_frame()
    {
        var keys = KeyFile.Replace("}]", ", accept-from: 2027-01-01T00:00:01Z, accept-until: 2027-01-01T00:00:02Z, direction: in}, "
            + "{id: 8, algorithm: hmac-sha-256, secret: another}]");

        var run = await Inspected.Json(Of(Extended(1), Extended(2), Extended(3)), keys);

        Assert.Contains("`accept-from: 2027-01-01T00:00:01Z`", run.Gives("key-not-valid ok key-not-valid").Hint(0));
        Assert.Contains("`accept-until: 2027-01-01T00:00:02Z`", run.Hint(2));
    }

    [Fact]
    public async Task A_password_is_compared_and_a_checksum_needs_no_key()
    {
        var capture = Of(Simple("pa55word"), Simple("another"), Simple("pa55word").With(30, 9), Plain(), Plain().With(30, 9));

        (await Inspected.Json(capture, "authentication: {mode: simple, password: pa55word}"))
            .Gives("ok bad-password bad-checksum ok bad-checksum");
        (await Inspected.Json(capture, keys: null)).Gives("unverified unverified bad-checksum ok bad-checksum");
    }

    [Theory]
    [InlineData(0, 1, "malformed", "Its OSPF version is 1.")]
    [InlineData(1, 6, "malformed", "OSPF has no packet type 6.")]
    [InlineData(3, 200, "malformed", "Its header gives a length of 200, and it has 80 bytes.")]
    [InlineData(3, 46, "malformed", "Its 22 bytes of body make no hello.")]
    [InlineData(19, 64, "malformed", "Its digest is missing, or shorter than its header says.")]
    [InlineData(15, 9, "auth-type-mismatch", "Its AuType is 9, and only 0 to 3 are defined.")]
    public async Task A_broken_packet_is_explained(int at, byte value, string verdict, string hint) =>
        Assert.Equal(hint, (await Inspected.Json(Of(Cryptographic().With(at, value)), keys: null)).Gives(verdict).Hint());

    [Fact]
    public async Task A_configuration_without_keys_is_one_warning()
    {
        var run = (await Inspected.Json(Of(Extended()), "router-id: 10.255.0.1")).Gives("unverified", "has no keys");

        Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public async Task A_wrong_configuration_is_status_2_and_nothing_is_judged()
    {
        var run = await Inspected.Json(Of(Extended()), KeyFile.Replace("hmac-sha-256", "rot13"));

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains("keys.yaml:1:", run.Error);
    }
}
