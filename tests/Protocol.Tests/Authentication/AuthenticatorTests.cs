using System.Text.Json;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Packets;
using Pawl.Protocol.V2;
using static Pawl.Protocol.Tests.Authentication.Signing;

namespace Pawl.Protocol.Tests.Authentication;

public class AuthenticatorTests
{
    public static TheoryData<AuthenticationMode, Algorithm> Digests => new()
    {
        { AuthenticationMode.Cryptographic, Algorithm.Md5 },
        { AuthenticationMode.Cryptographic, Algorithm.HmacSha1 },
        { AuthenticationMode.Cryptographic, Algorithm.HmacSha256 },
        { AuthenticationMode.Cryptographic, Algorithm.HmacSha384 },
        { AuthenticationMode.Cryptographic, Algorithm.HmacSha512 },
        { AuthenticationMode.Extended, Algorithm.HmacSha1 },
        { AuthenticationMode.Extended, Algorithm.HmacSha256 },
        { AuthenticationMode.Extended, Algorithm.HmacSha384 },
        { AuthenticationMode.Extended, Algorithm.HmacSha512 },
    };

    [Theory]
    [MemberData(nameof(Digests))]
    [InlineData(AuthenticationMode.Simple, Algorithm.None)]
    public void Any_changed_bit_of_an_authenticated_packet_is_refused(AuthenticationMode mode, Algorithm algorithm)
    {
        var key = KeyOf(algorithm);
        using var authenticator = AuthenticatorOf(mode, key);
        foreach (var type in Enum.GetValues<PacketType>())
        {
            Arbitrary.Body(type).ForAll(
                body =>
                {
                    var packet = authenticator.Sign(body, Signing.Sender, key, new(42));
                    for (var bit = 0; bit < 8 * packet.Length; bit++)
                    {
                        packet[bit / 8] ^= (byte)(1 << (bit % 8));
                        Assert.NotEqual(Verdict.Ok, authenticator.Judge(packet));
                        packet[bit / 8] ^= (byte)(1 << (bit % 8));
                    }

                    Assert.Equal(Verdict.Ok, authenticator.Judge(packet));
                },
                cases: 3);
        }
    }

    [Theory]
    [MemberData(nameof(Digests))]
    public void Bytes_after_the_digest_cause_no_drop(AuthenticationMode mode, Algorithm algorithm) =>
        Assert.Equal(Verdict.Ok, Judge(mode, [.. Sign(mode, KeyOf(algorithm)), 0xFF, 0xF6, 0, 3, 1], KeyOf(algorithm)));

    [Theory]
    [MemberData(nameof(Digests))]
    [InlineData(AuthenticationMode.Simple, Algorithm.None)]
    [InlineData(AuthenticationMode.None, Algorithm.None)]
    public void Verifying_allocates_nothing_for_a_genuine_packet_or_a_forged_one(AuthenticationMode mode, Algorithm algorithm)
    {
        using var authenticator = AuthenticatorOf(mode, KeyOf(algorithm));
        var genuine = Sign(mode, KeyOf(algorithm));
        byte[] forged = [.. genuine[..^1], (byte)~genuine[^1]];
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            var verdicts = (authenticator.Judge(genuine), authenticator.Judge(forged));
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(verdicts is (Verdict.Ok, not Verdict.Ok));
            return allocated;
        }

        // The first call compiles the code.
        Allocated();

        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void A_failed_digest_proves_nothing()
    {
        using var authenticator = AuthenticatorOf(AuthenticationMode.Extended, KeyOf(Algorithm.HmacSha256));
        var forged = Sign(AuthenticationMode.Extended, KeyOf(Algorithm.HmacSha256, "guess"), ulong.MaxValue);
        Assert.True(PacketHeader.TryRead(forged, out var header));

        Assert.Equal(Verdict.BadDigest, authenticator.Verify(forged, header, Signing.Sender.Address, Now, out var proof));
        Assert.Equal(default, proof);
    }

    [Fact]
    public void An_md5_secret_is_cut_at_16_bytes()
    {
        var packet = Sign(AuthenticationMode.Cryptographic, KeyOf(Algorithm.Md5, "0123456789abcdef"));

        Assert.Equal(Verdict.Ok, Judge(AuthenticationMode.Cryptographic, packet, KeyOf(Algorithm.Md5, "0123456789abcdefghij")));
        Assert.Equal(Verdict.BadDigest, Judge(AuthenticationMode.Cryptographic, packet, KeyOf(Algorithm.Md5, "0123456789abcde")));
    }

    [Fact]
    public void A_password_is_padded_with_zeros_and_must_match_in_full()
    {
        var packet = Sign(AuthenticationMode.Simple, KeyOf(Algorithm.None, "pawl"));

        Assert.Equal("pawl\0\0\0\0"u8, packet.AsSpan(16, 8));
        Assert.Equal(Verdict.BadPassword, Judge(AuthenticationMode.Simple, packet, KeyOf(Algorithm.None, "paw")));
    }

    [Fact]
    public void Without_authentication_the_checksum_counts_and_the_authentication_field_does_not()
    {
        var packet = Sign(AuthenticationMode.None, null);
        packet[16] = 0xFF;
        Assert.Equal(Verdict.Ok, Judge(AuthenticationMode.None, packet));

        packet[^1]++;
        Assert.Equal(Verdict.BadChecksum, Judge(AuthenticationMode.None, packet));
    }

    [Fact]
    public void An_authenticated_interface_never_signs_without_a_key() =>
        Assert.Throws<ArgumentNullException>(() => Sign(AuthenticationMode.Extended, null));

    [Theory]
    [InlineData(AuthenticationMode.Simple, 0)]
    [InlineData(AuthenticationMode.Cryptographic, 64)]
    [InlineData(AuthenticationMode.Extended, 72)]
    public void Packets_leave_room_for_the_longest_trailer_of_the_chain(AuthenticationMode mode, int room)
    {
        var chain = new KeyChain("mixed", [KeyOf(Algorithm.HmacSha1, id: 1), KeyOf(Algorithm.HmacSha512, id: 2)]);

        Assert.Equal(room, new AuthenticationSettings(mode, chain).TrailerSize(V2Packets.Codec));
    }

    [Fact]
    public void A_secret_shows_in_no_text_and_no_json()
    {
        var key = KeyOf(Algorithm.HmacSha256);
        var bytes = key.Secret.Reveal().ToArray();
        var settings = new AuthenticationSettings(AuthenticationMode.Extended, new("chain", [key]));
        object[] holders = [key.Secret, key, settings, V2Packets.Codec.RecipeFor(settings.Mode, key)];

        var shown = string.Concat(holders.Select(holder => $"{holder} {JsonSerializer.Serialize(holder)}"));

        Assert.Contains("(secret)", shown, StringComparison.Ordinal);
        foreach (var form in new[] { SecretText, Convert.ToHexString(bytes), Convert.ToBase64String(bytes), string.Join(',', bytes) })
            Assert.DoesNotContain(form, shown, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Secrets_and_their_fingerprints_compare_by_content()
    {
        var (secret, same, other) = (Secret.FromText("ab"), new Secret("ab"u8), Secret.FromText("ac"));

        Assert.Equal((secret, secret.Fingerprint()), (same, same.Fingerprint()));
        Assert.NotEqual(secret, other);
        Assert.NotEqual(secret.Fingerprint(), other.Fingerprint());
    }
}
