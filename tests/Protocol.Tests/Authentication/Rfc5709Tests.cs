using System.Security.Cryptography;
using System.Text;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Configuration;
using static Pawl.Protocol.Tests.Authentication.Signing;

namespace Pawl.Protocol.Tests.Authentication;

/// <summary>The requirements of RFC 5709 that concern one packet, by section.</summary>
public class Rfc5709Tests
{
    private const AuthenticationMode Mode = AuthenticationMode.Cryptographic;

    public static TheoryData<Algorithm> Hmacs => [Algorithm.HmacSha1, Algorithm.HmacSha256, Algorithm.HmacSha384, Algorithm.HmacSha512];

    public static TheoryData<Algorithm> All => [.. Enum.GetValues<Algorithm>().Where(algorithm => algorithm != Algorithm.None)];

    [Theory]
    [MemberData(nameof(All))]
    public void Section_3_every_algorithm_is_supported_with_any_key_id(Algorithm algorithm)
    {
        for (var id = 0u; id <= byte.MaxValue; id++)
        {
            var key = KeyOf(algorithm, id: id);
            Assert.Equal(Verdict.Ok, Judge(Mode, Sign(Mode, key), key));
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Section_3_any_algorithm_can_be_configured_with_any_key_id(Algorithm algorithm)
    {
        var ids = Enumerable.Range(0, 256).ToArray();
        var keys = ids.Select(id => $"{{id: {id}, algorithm: {algorithm.Name()}, secret: s{id}}}");

        var chain = Sample.Read(Sample.WithKeys("cryptographic", [.. keys])).Clean().Settings("eth0").Authentication.Chain;

        Assert.Equal(ids.Select(id => KeyOf(algorithm, $"s{id}", (uint)id)), chain.Keys);
    }

    [Theory]
    [InlineData(Algorithm.Md5, 16)]
    [InlineData(Algorithm.HmacSha1, 20)]
    [InlineData(Algorithm.HmacSha256, 32)]
    [InlineData(Algorithm.HmacSha384, 48)]
    [InlineData(Algorithm.HmacSha512, 64)]
    public void Section_3_1_the_header_holds_autype_2_the_key_id_the_digest_length_and_the_number(Algorithm algorithm, byte length)
    {
        var packet = Sign(Mode, KeyOf(algorithm, id: 200), sequence: 0x01020304);

        Assert.Equal([0, 0, 0, 2, 0, 0, 200, length, 1, 2, 3, 4], packet[12..24]);
    }

    /// <summary>Packets above 1,536 bytes take another way into the hash.</summary>
    [Theory]
    [InlineData(75)]
    [InlineData(76)]
    [InlineData(3000)]
    public void Section_3_3_the_digest_covers_a_packet_of_any_size(int headers)
    {
        var key = KeyOf(Algorithm.HmacSha256);
        using var authenticator = AuthenticatorOf(Mode, key);
        var packet = authenticator.Sign(new LinkStateAck([.. new LsaHeader[headers]]), Signing.Sender, key, new(42));

        byte[] padded = [.. packet[..^32], .. Convert.FromHexString(string.Concat(Enumerable.Repeat("878FE1F3", 8)))];
        Assert.Equal(HMACSHA256.HashData(Encoding.UTF8.GetBytes(SecretText), padded), packet[^32..]);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Section_3_2_neither_the_key_nor_the_algorithm_is_sent(Algorithm algorithm)
    {
        var packet = Sign(Mode, KeyOf(algorithm));
        var other = Sign(Mode, KeyOf(Algorithm.HmacSha1, "another"));
        other[19] = packet[19];

        Assert.Equal(other[..48], packet[..48]);
        Assert.Equal(-1, packet.IndexOf(Encoding.UTF8.GetBytes(SecretText)));
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(-1, 0)]
    public void Section_3_2_a_key_is_refused_outside_its_accept_lifetime(int fromHours, int untilHours)
    {
        var key = KeyOf(Algorithm.HmacSha256) with { Accept = new(Now.AddHours(fromHours), Now.AddHours(untilHours)) };

        Assert.Equal(Verdict.KeyNotValid, Judge(Mode, Sign(Mode, key), key, KeyOf(Algorithm.HmacSha256, "next", id: 8)));
    }

    [Fact]
    public void Section_3_2_when_the_last_key_expires_it_still_verifies_and_unauthenticated_packets_do_not()
    {
        var past = new Lifetime(null, Now.AddDays(-1));
        var key = KeyOf(Algorithm.HmacSha256) with { Accept = past, Send = past };

        Assert.Equal(Verdict.Ok, Judge(Mode, Sign(Mode, key), key));
        Assert.Equal(Verdict.AuthTypeMismatch, Judge(Mode, Sign(AuthenticationMode.None, null), key));
    }

    [Theory]
    [MemberData(nameof(Hmacs))]
    public void Section_3_3_the_digest_is_the_two_hashes_over_packet_and_apad_for_every_length_of_key(Algorithm algorithm)
    {
        for (var length = 1; length <= algorithm.BlockLength + 1; length++)
        {
            var key = KeyOf(algorithm, new string('k', length));
            var packet = Sign(Mode, key);

            Assert.Equal(ByTheBook(algorithm, key.Secret.Reveal().ToArray(), [.. packet[..48], .. Apad(algorithm)]), packet[48..]);
        }
    }

    [Theory]
    [MemberData(nameof(Hmacs))]
    public void Section_3_3_plain_hmac_differs_only_for_keys_between_the_digest_and_the_block_length(Algorithm algorithm)
    {
        for (var length = 1; length <= algorithm.BlockLength + 1; length++)
        {
            var key = KeyOf(algorithm, new string('k', length));
            var differs = length > algorithm.DigestLength && length <= algorithm.BlockLength;

            var verdict = Judge(Mode, Sign(Mode, key with { Preparation = KeyPreparation.Rfc2104 }), key);

            Assert.Equal(differs ? Verdict.BadDigest : Verdict.Ok, verdict);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Section_3_3_the_trailer_is_outside_the_ospf_length(Algorithm algorithm)
    {
        var packet = Sign(Mode, KeyOf(algorithm));

        Assert.Equal(packet.Length - algorithm.DigestLength, packet.U16(2));
    }

    [Fact]
    public void Section_3_4_the_key_id_and_not_the_digest_length_decides_the_algorithm() =>
        Assert.Equal(Verdict.BadDigest, Judge(Mode, Sign(Mode, KeyOf(Algorithm.HmacSha1)), KeyOf(Algorithm.HmacSha256)));

    [Fact]
    public void Section_3_5_each_key_of_a_chain_verifies_its_own_key_id_and_no_other_key_is_tried()
    {
        Key[] keys = [KeyOf(Algorithm.Md5, "old", id: 1), KeyOf(Algorithm.HmacSha256, "new", id: 2)];

        Assert.All(keys, key => Assert.Equal(Verdict.Ok, Judge(Mode, Sign(Mode, key), keys)));
        Assert.Equal(Verdict.BadDigest, Judge(Mode, Sign(Mode, keys[1] with { Id = new(1) }), keys));
        Assert.Equal(Verdict.UnknownKey, Judge(Mode, Sign(Mode, keys[1] with { Id = new(3) }), keys));
    }

    internal static byte[] Apad(Algorithm algorithm) =>
        Convert.FromHexString(string.Concat(Enumerable.Repeat("878FE1F3", algorithm.DigestLength / 4)));

    /// <summary>The steps of §3.3 with nothing but the bare hash.</summary>
    internal static byte[] ByTheBook(Algorithm algorithm, byte[] key, byte[] text)
    {
        byte[] Hash(byte[] bytes) => CryptographicOperations.HashData(algorithm.Hash, bytes);

        var ko = key.Length > algorithm.DigestLength ? Hash(key) : key;
        Array.Resize(ref ko, algorithm.BlockLength);
        var first = Hash([.. ko.Select(octet => (byte)(octet ^ 0x36)), .. text]);
        return Hash([.. ko.Select(octet => (byte)(octet ^ 0x5C)), .. first]);
    }
}
