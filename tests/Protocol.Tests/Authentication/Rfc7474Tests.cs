using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Configuration;
using static Pawl.Protocol.Tests.Authentication.Signing;

namespace Pawl.Protocol.Tests.Authentication;

/// <summary>What RFC 7474 requires of one packet, by section. Received numbers are in <see cref="ReplayMarksTests"/>.</summary>
public class Rfc7474Tests
{
    private const AuthenticationMode Mode = AuthenticationMode.Extended;

    private static readonly Key Key = KeyOf(Algorithm.HmacSha256);

    [Fact]
    public void Section_2_the_boot_count_and_the_counter_follow_the_packet_outside_its_length()
    {
        var packet = Sign(Mode, Key, SequenceNumber.Of(bootCount: 7, counter: 42).Value);

        Assert.Equal(48, packet.U16(2));
        Assert.Equal([0, 0, 0, 7, 0, 0, 0, 42], packet[48..56]);
    }

    [Theory]
    [InlineData(51)]
    [InlineData(55)]
    public void Section_2_the_sequence_number_is_included_in_the_digest(int at)
    {
        var packet = Sign(Mode, Key);
        packet[at]++;

        Assert.Equal(Verdict.BadDigest, Judge(Mode, packet, Key));
    }

    [Fact]
    public void Section_2_a_new_boot_count_is_above_every_counter_of_the_last() =>
        Assert.True(SequenceNumber.Of(8, 0) > SequenceNumber.Of(7, uint.MaxValue));

    [Fact]
    public void Section_3_the_header_holds_autype_3_the_length_of_number_and_digest_and_a_32_bit_key_id()
    {
        var key = Key with { Id = new(0xF1020304) };
        var packet = Sign(Mode, key);

        Assert.Equal([0, 0, 0, 3, 0, 0, 0, 8 + 32, 0xF1, 2, 3, 4], packet[12..24]);
        Assert.Equal(Verdict.Ok, Judge(Mode, packet, key));
    }

    [Fact]
    public void Section_4_a_key_is_refused_before_its_accept_lifetime() =>
        Assert.Equal(Verdict.KeyNotValid, Judge(Mode, Sign(Mode, Key), Key with { Accept = new(Now.AddSeconds(1), null) }));

    [Fact]
    public void Section_4_a_key_verifies_only_under_its_own_algorithm() =>
        Assert.Equal(Verdict.BadDigest, Judge(Mode, Sign(Mode, Key with { Algorithm = Algorithm.HmacSha1 }), Key));

    [Fact]
    public void Sections_4_1_to_4_3_an_interface_sends_and_accepts_with_its_own_chain_only()
    {
        var router = Sample.Read("""
            router-id: 10.255.0.1
            key-chains:
              left: [{id: 7, algorithm: hmac-sha-256, secret: one}]
              right: [{id: 7, algorithm: hmac-sha-256, secret: another}]
            areas:
              0:
                interfaces:
                  eth0: {authentication: {mode: extended, key-chain: left}}
                  eth1: {type: point-to-point, unnumbered: true, authentication: {mode: extended, key-chain: right}}
            """).Clean();
        using Authenticator left = new(router.Settings("eth0").Authentication), right = new(router.Settings("eth1").Authentication);

        byte[] SentBy(Authenticator sender) => sender.Sign(Signing.Hello, Signing.Sender, sender.Settings.Chain.SendKey(Now), new(1));

        Assert.Equal((Verdict.Ok, Verdict.BadDigest), (left.Judge(SentBy(left)), left.Judge(SentBy(right))));
        Assert.Equal((Verdict.BadDigest, Verdict.Ok), (right.Judge(SentBy(left)), right.Judge(SentBy(right))));
    }

    [Theory]
    [InlineData(KeyDirection.In, Verdict.Ok)]
    [InlineData(KeyDirection.Both, Verdict.Ok)]
    [InlineData(KeyDirection.Out, Verdict.KeyNotValid)]
    public void Section_4_3_only_a_key_whose_direction_is_in_or_both_receives(KeyDirection direction, Verdict verdict) =>
        Assert.Equal(verdict, Judge(Mode, Sign(Mode, Key), Key with { Direction = direction }));

    [Fact]
    public void Section_4_3_all_32_bits_of_the_key_id_select_the_key() =>
        Assert.Equal(Verdict.UnknownKey, Judge(Mode, Sign(Mode, Key with { Id = new(0x01000007) }), Key));

    [Fact]
    public void Section_5_a_packet_from_another_source_address_is_refused()
    {
        using var authenticator = AuthenticatorOf(Mode, Key);
        var packet = Sign(Mode, Key);

        Assert.Equal(Verdict.BadDigest, authenticator.Judge(packet, Ipv4Address.Parse("192.0.2.9")));
        Assert.Equal(Verdict.Ok, authenticator.Judge(packet));
    }

    [Theory]
    [MemberData(nameof(Rfc5709Tests.Hmacs), MemberType = typeof(Rfc5709Tests))]
    public void Sections_5_and_6_apad_begins_with_the_source_and_the_protocol_id_follows_a_key_of_any_length(Algorithm algorithm)
    {
        for (var length = 1; length <= algorithm.BlockLength + 1; length++)
        {
            var key = KeyOf(algorithm, new string('k', length));
            var packet = Sign(Mode, key);

            byte[] text = [.. packet[..56], 192, 0, 2, 1, .. Rfc5709Tests.Apad(algorithm)[4..]];
            Assert.Equal(Rfc5709Tests.ByTheBook(algorithm, [.. key.Secret.Reveal(), 0, 3], text), packet[56..]);
        }
    }

    [Fact]
    public void Section_7_a_packet_of_any_other_autype_is_dropped()
    {
        var modes = Enum.GetValues<AuthenticationMode>();
        foreach (var (sent, expected) in modes.SelectMany(sent => modes.Select(expected => (sent, expected))))
            Assert.Equal(sent == expected ? Verdict.Ok : Verdict.AuthTypeMismatch, Judge(expected, Sign(sent, Key), Key));
    }
}
