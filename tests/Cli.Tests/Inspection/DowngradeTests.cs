using Pawl.Protocol.Authentication;
using static Pawl.Cli.Tests.Inspection.CaptureWriter;
using static Pawl.Cli.Tests.Inspection.Packets;

namespace Pawl.Cli.Tests.Inspection;

public class DowngradeTests
{
    private const string Chains = $$"""
        key-chains:
          core: [{id: 7, algorithm: hmac-sha-256, secret: {{SecretText}} }]
          old: [{id: 7, algorithm: md5, secret: ancient}]

        """;

    private const string Changing = Chains + """
        authentication:
          mode: extended
          key-chain: core
          also-accept: [{mode: cryptographic, key-chain: old}, {mode: simple, password: sesame}]
        """;

    private static readonly Key Md5 = KeyOf("ancient", Algorithm.Md5);

    [Fact]
    public async Task Each_listed_mode_verifies_and_a_weaker_one_after_a_stronger_is_a_downgrade()
    {
        var password = Simple("sesame");
        var capture = Of(password, Cryptographic(1, key: Md5), password, Extended(1), Cryptographic(2, key: Md5), Extended(1));

        var run = await Inspected.Json(capture, Changing);

        run.Gives("ok ok downgrade ok downgrade replayed");
        Assert.StartsWith("It is in `cryptographic` with MD5, and frame 4 of its sender was in `extended`", run.Hint(4));
    }

    [Fact]
    public async Task A_forged_packet_in_a_stronger_mode_makes_no_downgrade() =>
        (await Inspected.Json(Of(Extended(1, key: KeyOf("a guess")), Cryptographic(1, key: Md5)), Changing)).Gives("bad-digest ok");

    [Fact]
    public async Task Without_a_list_the_modes_are_judged_apart() =>
        (await Inspected.Json(Of(Extended(1), Cryptographic(1, key: Md5)), Chains)).Gives("ok ok");
}
