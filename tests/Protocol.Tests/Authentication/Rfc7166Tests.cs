using System.Security.Cryptography;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Authentication;

/// <summary>The expected bytes are put together here from the RFC's figures, with the platform's HMAC.</summary>
public sealed class Rfc7166Tests
{
    private const string Header = "03010028" + "0aff0001" + "00000000" + "0000" + "0000";
    private const string HelloWithAtBit = "00000005" + "01000513" + "000a0028" + "00000000" + "00000000" + "0aff0002";

    private static readonly IpAddress Source = IpAddress.Parse("fe80::1");
    private static readonly IpAddress AllSpfRouters = IpAddress.Parse("ff02::5");
    private static readonly Sender Sender = Signing.Sender with { Address = Source };
    private static readonly Hello Hello = Signing.Hello with { Mask = default, InterfaceId = 5 };
    private static readonly Key Sha256 = Signing.KeyOf(Algorithm.HmacSha256, "secret", id: 0x1234);

    [Theory]
    [InlineData(Algorithm.HmacSha1, AuthenticationMode.Cryptographic)]
    [InlineData(Algorithm.HmacSha256, AuthenticationMode.Cryptographic)]
    [InlineData(Algorithm.HmacSha256, AuthenticationMode.Extended)]
    [InlineData(Algorithm.HmacSha384, AuthenticationMode.Extended)]
    [InlineData(Algorithm.HmacSha512, AuthenticationMode.Extended)]
    public void Both_modes_send_the_at_bit_no_checksum_and_a_trailer_that_covers_the_source(Algorithm algorithm, AuthenticationMode mode)
    {
        var key = Sha256 with { Algorithm = algorithm };

        Assert.Equal(Expected(key, Header + HelloWithAtBit), Sign(mode, key, Hello));
    }

    [Fact]
    public void A_packet_from_another_source_or_with_any_changed_byte_is_refused()
    {
        var packet = Expected(Sha256, Header + HelloWithAtBit);

        Assert.Equal(Verdict.Ok, Judge(AuthenticationMode.Cryptographic, packet));
        Assert.Equal(Verdict.BadDigest, Judge(AuthenticationMode.Cryptographic, packet, IpAddress.Parse("fe80::1:0:0:1")));
        Assert.All(Enumerable.Range(0, packet.Length), at =>
        {
            byte[] changed = [.. packet];
            changed[at] ^= 0x01;
            Assert.NotEqual(Verdict.Ok, Judge(AuthenticationMode.Cryptographic, changed));
            Assert.NotEqual(Verdict.Ok, Judge(AuthenticationMode.Cryptographic, packet[..at]));
        });
    }

    [Fact]
    public void The_trailer_follows_an_lls_block_and_covers_it()
    {
        var packet = Expected(Sha256, Header + HelloWithAtBit.Replace("01000513", "01000713") + "00000003" + "00010004" + "00000001");

        Assert.Equal(Verdict.Ok, Judge(AuthenticationMode.Extended, packet));
        packet[51] ^= 0x02;
        Assert.Equal(Verdict.BadDigest, Judge(AuthenticationMode.Extended, packet));
        packet[42] = 0xFF;
        Assert.Equal(Verdict.Malformed, Judge(AuthenticationMode.Extended, packet));
    }

    [Fact]
    public void A_link_takes_either_only_packets_with_a_trailer_or_only_those_without()
    {
        foreach (var body in (PacketBody[])[Hello, new LinkStateAck([])])
        {
            Assert.Equal(Verdict.AuthTypeMismatch, Judge(AuthenticationMode.None, Sign(AuthenticationMode.Extended, Sha256, body)));
            Assert.Equal(Verdict.AuthTypeMismatch, Judge(AuthenticationMode.Extended, Sign(AuthenticationMode.None, null, body)));
        }

        var withoutAtBit = Expected(Sha256, Header + HelloWithAtBit.Replace("01000513", "01000113"));
        Assert.Equal(Verdict.AuthTypeMismatch, Judge(AuthenticationMode.Extended, withoutAtBit));
    }

    [Fact]
    public void Without_a_trailer_the_checksum_covers_the_addresses()
    {
        var packet = Sign(AuthenticationMode.None, null, Hello);

        Assert.Equal(Verdict.Ok, Judge(AuthenticationMode.None, packet));
        Assert.Equal(Verdict.BadChecksum, Judge(AuthenticationMode.None, packet, IpAddress.Parse("fe80::2")));
    }

    private static byte[] Expected(Key key, string packet)
    {
        var length = key.Algorithm.DigestLength;
        var signed = Convert.FromHexString($"{packet}0001{16 + length:x4}0000{key.Id.Value:x4}0000000700000009");
        byte[] apad = [.. Source.ToBytes(), .. Convert.FromHexString(string.Concat(Enumerable.Repeat("878FE1F3", (length - 16) / 4)))];
        return [.. signed, .. CryptographicOperations.HmacData(key.Algorithm.Hash, [.. key.Secret.Reveal(), 0, 1], [.. signed, .. apad])];
    }

    private static Authenticator AuthenticatorOf(AuthenticationMode mode, Key? key) =>
        new(new(mode, new("chain", key is null ? [] : [key])), RoutingProtocol.Ospfv3);

    private static byte[] Sign(AuthenticationMode mode, Key? key, PacketBody body)
    {
        using var authenticator = AuthenticatorOf(mode, key);
        return authenticator.Sign(body, Sender, key, SequenceNumber.Of(7, 9), AllSpfRouters);
    }

    private static Verdict Judge(AuthenticationMode mode, byte[] packet, IpAddress? source = null)
    {
        using var authenticator = AuthenticatorOf(mode, Sha256);
        return RoutingProtocol.Ospfv3.Dialect.Packets.TryReadHeader(packet, out var header)
            ? authenticator.Verify(packet, header, source ?? Source, Signing.Now, out _, AllSpfRouters)
            : Verdict.Malformed;
    }
}
