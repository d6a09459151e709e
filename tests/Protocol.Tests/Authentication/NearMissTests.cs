using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;
using static Pawl.Protocol.Tests.Authentication.Signing;

namespace Pawl.Protocol.Tests.Authentication;

public class NearMissTests
{
    private const AuthenticationMode Cryptographic = AuthenticationMode.Cryptographic;
    private const string FortyBytes = SecretText + "-0123456789-0123456789-01234567";

    /// <summary>This and the next two are recorded OSPFv3 Hellos from fe80::1, under HMAC-SHA-256. This has the short secret.</summary>
    private const string FromFrr844 =
        "030100240aff00010000000000000000000000030100041300010004000000000000000000010030000000070000000000000004"
        + "cd2e93dc0fc1f748543f8a818c8a202a248aebafbcf2f3c9c71535febc85f8da";

    private const string FromFrr844WithFortyBytes =
        "030100240aff00010000000000000000000000040100041300010004000000000000000000010030000000070000000000000002"
        + "46041ac05341bc7e40eb1a94d13b9f5284f9e2a3217d657985a00c61e5da15fc";

    private const string FromBird2012WithFortyBytes =
        "030100240aff00010000000200000000000000070100051300010004000000000000000000010030000000070000000000000001"
        + "bbfa85161878696a3669fa530101fe479f13e3ff03bd9efbed8efe25b599f956";

    private static readonly Key Long = KeyOf(Algorithm.HmacSha256, FortyBytes);
    private static readonly IpAddress LinkLocal = IpAddress.Parse("fe80::1");

    [Fact]
    public void The_other_key_preparation_is_named_in_either_direction()
    {
        var plain = Long with { Preparation = KeyPreparation.Rfc2104 };

        Assert.Equal(
            "The digest verifies with `key-preparation: rfc2104`, as BIRD and FRR compute it. Add that to key 7.",
            Explain(Sign(Cryptographic, plain), Long));
        AssertSays(Explain(Sign(Cryptographic, Long), plain), "`key-preparation: rfc5709`");
    }

    [Fact]
    public void The_secret_under_another_key_id_is_named_whether_or_not_that_id_is_known()
    {
        var packet = Sign(Cryptographic, Long with { Id = new(9) });

        AssertSays(Explain(packet, Long), "secret of key 7", "`id: 9`");
        AssertSays(Explain(packet, KeyOf(Algorithm.HmacSha256, "another", id: 9), Long), "secret of key 7", "`id: 9`");
    }

    [Theory]
    [InlineData(Algorithm.Md5, Algorithm.HmacSha256)]
    [InlineData(Algorithm.HmacSha512, Algorithm.Md5)]
    [InlineData(Algorithm.HmacSha1, Algorithm.HmacSha384)]
    public void The_secret_under_another_algorithm_is_named(Algorithm sent, Algorithm configured) =>
        AssertSays(Explain(Sign(Cryptographic, KeyOf(sent)), KeyOf(configured)), $"`algorithm: {sent.Name()}`");

    [Theory]
    [InlineData("\n", "newline.")]
    [InlineData("\r\n", "newline (CRLF).")]
    [InlineData("\r", "carriage return.")]
    [InlineData(" ", "space.")]
    public void A_trailing_character_is_named_with_the_end_that_has_it(string ending, string name)
    {
        foreach (var algorithm in new[] { Algorithm.Md5, Algorithm.HmacSha256 })
        {
            var (clean, trailing) = (KeyOf(algorithm), KeyOf(algorithm, SecretText + ending));

            AssertSays(Explain(Sign(Cryptographic, clean), trailing), $"without its trailing {name}", "the secret of key 7");
            AssertSays(Explain(Sign(Cryptographic, trailing), clean), $"a trailing {name[..^1]} after", "the sender's copy");
        }
    }

    [Theory]
    [InlineData(Algorithm.HmacSha256, 16)]
    [InlineData(Algorithm.Md5, 15)]
    public void A_secret_that_the_sender_cut_is_named(Algorithm algorithm, int length) => AssertSays(
        Explain(Sign(Cryptographic, KeyOf(algorithm, FortyBytes[..length])), KeyOf(algorithm, FortyBytes)), $"cut at {length} bytes");

    [Fact]
    public void Two_mistakes_are_both_named()
    {
        var sent = KeyOf(Algorithm.HmacSha256, FortyBytes + "\n") with { Preparation = KeyPreparation.Rfc2104 };

        AssertSays(Explain(Sign(Cryptographic, sent), Long), "`key-preparation: rfc2104`", "trailing newline");
    }

    [Fact]
    public void Three_departures_from_rfc_7474_are_all_named_and_their_shared_remedy_once()
    {
        var packet = Sign(AuthenticationMode.Extended, Long);
        using var digester = new Digester(new(Long.Algorithm, Long.Secret, KeyPreparation.Rfc2104, ProtocolId: 1, SourceInApad.Repeated));
        digester.Compute(packet.AsSpan(0, 56), Signing.Sender.Address, packet.AsSpan(56));

        var hint = Explain(packet, Long);

        AssertSays(hint, "rfc2104", "protocol ID 1", "repeated through Apad");
        Assert.Equal(2, hint!.Split("Update the sender").Length);
    }

    [Fact]
    public void A_setting_that_made_no_difference_is_not_named()
    {
        var sent = KeyOf(Algorithm.HmacSha256, SecretText + " ") with { Preparation = KeyPreparation.Rfc2104 };

        Assert.DoesNotContain(
            "key-preparation", Explain(Sign(Cryptographic, sent), KeyOf(Algorithm.HmacSha256))!, StringComparison.Ordinal);
    }

    [Fact]
    public void Another_secret_gets_no_hint() => Assert.Null(Explain(Sign(Cryptographic, KeyOf(Algorithm.HmacSha256, "another")), Long));

    [Fact]
    public void The_search_is_bounded_and_tries_the_named_key_first()
    {
        var crowd = Enumerable.Range(100, NearMisses.MaxDigests)
            .Select(id => KeyOf(Algorithm.HmacSha256, $"other {id}", (uint)id)).ToArray();

        AssertSays(Explain(Sign(Cryptographic, Long with { Preparation = KeyPreparation.Rfc2104 }), [.. crowd, Long]), "rfc2104");
        Assert.Null(Explain(Sign(Cryptographic, Long with { Id = new(9) }), [.. crowd, Long]));
    }

    [Fact]
    public void Under_ospfv3_frr_8_swaps_the_protocol_id_and_only_bird_prepares_keys_as_plain_hmac()
    {
        const string Swapped = "the protocol ID's two bytes swapped, as FRR before 9.1 computes it. Upgrade FRR";
        var plain = Long with { Preparation = KeyPreparation.Rfc2104 };

        AssertSays(Explain(Convert.FromHexString(FromFrr844), KeyOf(Algorithm.HmacSha256)), $"The digest verifies with {Swapped}");
        AssertSays(Explain(Convert.FromHexString(FromFrr844WithFortyBytes), Long), $"The digest verifies with {Swapped}");
        AssertSays(Explain(Convert.FromHexString(FromFrr844WithFortyBytes), plain), "rfc5709`, as the RFC and FRR compute it", Swapped);
        Assert.Equal(
            "The digest verifies with `key-preparation: rfc2104`, as BIRD computes it. Add that to key 7.",
            Explain(Convert.FromHexString(FromBird2012WithFortyBytes), Long));
        Assert.Null(Explain(Convert.FromHexString(FromFrr844), KeyOf(Algorithm.HmacSha256, "another")));
    }

    [Theory]
    [InlineData(null, SourceInApad.First, "no protocol ID after the secret, where RFC 7166 has 1")]
    [InlineData(3, SourceInApad.First, "protocol ID 3 (OSPFv2's), where RFC 7166 has 1")]
    [InlineData(1, SourceInApad.Absent, "no source address in Apad, where RFC 7166 has one")]
    [InlineData(1, SourceInApad.Repeated, "the source address repeated through Apad, where RFC 7166 has it once")]
    public void A_departure_from_rfc_7166_is_named_and_no_other_mode_is_offered(int? protocolId, SourceInApad source, string finding)
    {
        var packet = Convert.FromHexString(FromFrr844);
        using var digester = new Digester(new(Long.Algorithm, Long.Secret, Long.Preparation, (ushort?)protocolId, source));
        digester.Compute(packet.AsSpan(..^32), LinkLocal, packet.AsSpan(^32..));

        Assert.Equal($"The digest verifies with {finding}. Update the sender: no setting here makes up for it.", Explain(packet, Long));
    }

    private static void AssertSays(string? hint, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.Contains(phrase, hint, StringComparison.Ordinal));

    /// <summary>Also checks what holds of every near miss: it is refused, and its hint holds no secret.</summary>
    private static string? Explain(byte[] packet, params Key[] keys)
    {
        Assert.True(PacketHeader.TryRead(packet, out var header));
        var source = header.Protocol == RoutingProtocol.Ospfv2 ? Signing.Sender.Address : LinkLocal;
        using var authenticator = new Authenticator(new(header.Mode, new("chain", [.. keys])), header.Protocol);
        Assert.Contains(authenticator.Verify(packet, header, source, Now, out _), new[] { Verdict.BadDigest, Verdict.UnknownKey });

        var hint = NearMisses.Explain(packet, header, source, keys);

        Assert.DoesNotContain(SecretText, hint ?? "", StringComparison.Ordinal);
        return hint;
    }
}
