using CsCheck;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Authentication;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Packets;

public class PacketTests
{
    public static TheoryData<PacketType> Types => [.. Enum.GetValues<PacketType>()];

    [Theory]
    [MemberData(nameof(Types))]
    public void A_body_reads_back_as_it_was_written(PacketType type) => Arbitrary.Body(type).ForAll(body =>
    {
        var bytes = new byte[V2Packets.Codec.SizeOf(body)];
        V2Packets.Codec.WriteBody(body, bytes);

        var read = V2Packets.Codec.ReadBody(type, bytes);

        if (body is LinkStateUpdate update)
            Assert.Equal(update.Lsas.Select(Arbitrary.Bytes), Assert.IsType<LinkStateUpdate>(read).Lsas.Select(Arbitrary.Bytes));
        else
            Assert.Equal(body, read);
    });

    [Fact]
    public void A_header_reads_back_as_it_was_written() => Gen
        .Select(Gen.Enum<PacketType>(), Gen.UShort[24, 200], Arbitrary.Router, Arbitrary.Word, Gen.Byte, Gen.Enum<AuthenticationMode>())
        .ForAll(fields =>
        {
            var header = new PacketHeader(fields.Item1, fields.Item2, fields.Item3, new(fields.Item4), fields.Item5, fields.Item6);
            var packet = new byte[200];
            V2Packets.Codec.WriteHeader(header, packet);

            Assert.True(PacketHeader.TryRead(packet, out var read));
            Assert.Equal(header, read);
        });

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 0)]
    [InlineData(1, 6)]
    [InlineData(3, 23)]
    [InlineData(3, 49)]
    public void A_header_with_a_wrong_version_type_or_length_is_refused(int at, byte value)
    {
        var packet = Signing.Sign(AuthenticationMode.None, null);
        Assert.True(PacketHeader.TryRead(packet, out _));

        packet[at] = value;

        Assert.False(V2Packets.Codec.TryReadHeader(packet, out _));
    }

    [Theory]
    [InlineData(PacketType.Hello, 16)]
    [InlineData(PacketType.Hello, 22)]
    [InlineData(PacketType.DatabaseDescription, 7)]
    [InlineData(PacketType.DatabaseDescription, 27)]
    [InlineData(PacketType.LinkStateRequest, 13)]
    [InlineData(PacketType.LinkStateUpdate, 3)]
    [InlineData(PacketType.LinkStateAck, 19)]
    public void A_body_that_ends_inside_an_item_is_malformed(PacketType type, int size) =>
        Assert.Null(V2Packets.Codec.ReadBody(type, new byte[size]));

    [Theory]
    [InlineData(uint.MaxValue, 20)]
    [InlineData(2u, 24)]
    [InlineData(1u, 0)]
    [InlineData(1u, 19)]
    [InlineData(1u, 41)]
    public void An_update_whose_count_or_lsa_length_overruns_it_is_malformed(uint count, int length)
    {
        var body = new byte[44];
        body.Put32(0, count);
        body.Put16(22, length);

        Assert.Null(V2Packets.Codec.ReadBody(PacketType.LinkStateUpdate, body));
    }

    [Fact]
    public void A_requested_type_above_255_does_not_pass_for_its_low_byte()
    {
        var request = (LinkStateRequest?)V2Packets.Codec.ReadBody(
            PacketType.LinkStateRequest, Convert.FromHexString("000001010a0000010a000001"));

        Assert.False(Enum.IsDefined(Assert.Single(request!.Keys).Type));
    }

    [Fact]
    public void The_checksum_is_the_complement_of_the_sum_without_the_authentication_field() => Gen.Byte.Array[24, 99].ForAll(packet =>
    {
        V2Packets.Codec.FillChecksum(packet, default, default);

        var sum = packet.Select((octet, at) => at is >= 16 and < 24 ? 0 : at % 2 == 0 ? octet << 8 : octet).Sum();
        Assert.Equal(0, sum % 0xFFFF);
        Assert.True(V2Packets.Codec.ChecksumHolds(packet, default, default));
    });

    [Theory]
    [MemberData(nameof(Types))]
    public void A_packet_cut_anywhere_is_never_accepted(PacketType type) => Arbitrary.Body(type).ForAll(
        body =>
        {
            var key = Signing.KeyOf(Algorithm.HmacSha256);
            using var authenticator = Signing.AuthenticatorOf(AuthenticationMode.Extended, key);
            var packet = authenticator.Sign(body, Signing.Sender, key, new(1));

            for (var length = 0; length < packet.Length; length++)
                Assert.Equal(Verdict.Malformed, authenticator.Judge(packet.AsSpan(0, length)));
        },
        cases: 20);

    [Theory]
    [MemberData(nameof(Types))]
    public void A_damaged_or_cut_body_is_refused_or_read_within_its_bytes(PacketType type) => Gen
        .Select(Arbitrary.Body(type), Gen.Select(Gen.Int[0, 9999], Gen.Byte).Array[0, 6], Gen.Int[0, 24])
        .ForAll(
            sample =>
            {
                var (body, changes, cut) = sample;
                var bytes = new byte[V2Packets.Codec.SizeOf(body)];
                V2Packets.Codec.WriteBody(body, bytes);
                foreach (var (at, value) in bytes.Length == 0 ? [] : changes)
                    bytes[at % bytes.Length] = value;
                bytes = bytes[..Math.Max(0, bytes.Length - cut)];

                var read = V2Packets.Codec.ReadBody(type, bytes);

                Assert.InRange(read is null ? 0 : V2Packets.Codec.SizeOf(read), 0, bytes.Length);
                foreach (var lsa in (read as LinkStateUpdate)?.Lsas ?? [])
                    Assert.Contains(lsa.Check(), new[] { Verdict.Ok, Verdict.BadLsaChecksum, Verdict.MalformedLsa });
            },
            cases: 3000);

    [Theory]
    [InlineData(AuthenticationMode.Simple)]
    [InlineData(AuthenticationMode.Cryptographic)]
    [InlineData(AuthenticationMode.Extended)]
    public void Random_bytes_behind_a_plausible_header_are_refused_and_never_explained(AuthenticationMode mode)
    {
        var key = Signing.KeyOf(Algorithm.HmacSha1);
        using var authenticator = Signing.AuthenticatorOf(mode, key);
        Gen.Select(Gen.Byte.Array[24, 160], Gen.Byte[24, 60], Gen.Byte[0, 32]).ForAll(
            sample =>
            {
                var (packet, length, trailer) = sample;
                (packet[0], packet[1], packet[2], packet[3], packet[15]) = (2, 1, 0, length, (byte)mode);
                (packet[18], packet[19]) = ((byte)key.Id.Value, trailer);

                Assert.NotEqual(Verdict.Ok, authenticator.Judge(packet));
                if (PacketHeader.TryRead(packet, out var header))
                    Assert.Null(NearMisses.Explain(packet, header, Signing.Sender.Address, [key]));
            },
            cases: 1000);
    }

    [Fact]
    public void An_update_carries_each_lsa_at_its_present_age()
    {
        var lsa = Lsa.Create(LsaKey.OfRouter(new(1)), OspfOptions.None, LsaSequence.Initial, RouterLsa.Body(RouterBits.None, []));
        var update = new LinkStateUpdate([lsa.AgedBy(300)]);
        var bytes = new byte[V2Packets.Codec.SizeOf(update)];

        V2Packets.Codec.WriteBody(update, bytes);

        Assert.Equal(300, bytes.U16(4));
        Assert.Equal(0, lsa.Age);
    }
}
