using System.Text.Json;
using CsCheck;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Packets;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Lsas;

public class LsaTests
{
    private static readonly RouterId Router = RouterId.Parse("10.0.34.3");

    [Fact]
    public void The_checksum_is_the_one_that_another_router_computed()
    {
        // The fields and the checksum of a router-LSA in tcpdump's test capture ospf-nssa-bitnt.pcap.
        RouterLink[] links =
        [
            new(RouterLinkType.PointToPoint, Ipv4Address.Parse("10.0.34.4"), Ipv4Address.Parse("10.0.34.3"), 1),
            RouterLink.Stub(Prefix.Parse("10.0.34.0/24"), 1),
        ];

        var lsa = Lsa.Create(
            LsaKey.OfRouter(Router), (OspfOptions)0x28, new(unchecked((int)0x80000004)), RouterLsa.Body((RouterBits)0x13, links));

        Assert.Equal(0x51CB, lsa.Header.Checksum);
    }

    [Fact]
    public void Every_created_lsa_passes_its_check_at_any_age_and_has_no_zero_checksum_byte() => Arbitrary.AnyLsa.ForAll(
        lsa =>
        {
            var bytes = lsa.Bytes();
            Assert.Equal(Verdict.Ok, new Lsa(bytes).Check());
            Assert.Equal(lsa.Header, new Lsa(bytes).Header);
            Assert.DoesNotContain((byte)0, bytes[16..18]);
        },
        cases: 3000);

    [Fact]
    public void Any_changed_bit_outside_the_age_fails_the_checksum() => Arbitrary.AnyLsa.ForAll(
        lsa =>
        {
            for (var bit = 16; bit < 8 * lsa.Length; bit++)
            {
                var bytes = lsa.Bytes();
                bytes[bit / 8] ^= (byte)(1 << (bit % 8));
                Assert.Equal(Verdict.BadLsaChecksum, new Lsa(bytes).Check());
            }
        },
        cases: 50);

    [Fact]
    public void The_largest_router_lsa_has_a_sound_checksum()
    {
        var link = new RouterLink(RouterLinkType.Virtual, new(0xFEFEFEFE), new(0xFEFEFEFE), 0xFEFE);

        var lsa = Create(LsaType.Router, RouterLsa.Body(RouterBits.None, [.. Enumerable.Repeat(link, RouterLsa.MaxLinks)]));

        Assert.Equal(Verdict.Ok, lsa.Check());
    }

    [Fact]
    public void An_lsa_of_zeros_does_not_pass_for_checksummed() => Assert.Equal(Verdict.BadLsaChecksum, new Lsa(new byte[24]).Check());

    [Theory]
    [InlineData(LsaType.Router, "")]
    [InlineData(LsaType.Router, "00000001")]
    [InlineData(LsaType.Router, "00000000" + "0a000000ffffff0003000001")]
    [InlineData(LsaType.Router, "00000001" + "0a000000ffffff0003010001")]
    [InlineData(LsaType.Network, "")]
    [InlineData(LsaType.Summary, "ffffff00")]
    [InlineData(LsaType.External, "ffffff00" + "0000000100000000")]
    [InlineData(LsaType.Nssa, "ffffff00" + "000000010000000000000000" + "00000000")]
    [InlineData(LsaType.OpaqueArea, "0001")]
    public void A_body_of_the_wrong_shape_is_malformed(LsaType type, string body) =>
        Assert.Equal(Verdict.MalformedLsa, Create(type, Convert.FromHexString(body)).Check());

    [Fact]
    public void A_router_lsa_under_another_routers_id_is_malformed() => Assert.Equal(
        Verdict.MalformedLsa,
        Lsa.Create(
            new(LsaType.Router, new(1), Router), OspfOptions.None, LsaSequence.Initial, RouterLsa.Body(RouterBits.None, [])).Check());

    [Fact]
    public void The_reserved_sequence_number_is_malformed() => Assert.Equal(
        Verdict.MalformedLsa,
        Lsa.Create(LsaKey.OfRouter(Router), OspfOptions.None, LsaSequence.Reserved, RouterLsa.Body(RouterBits.None, [])).Check());

    [Fact]
    public void Metrics_for_other_types_of_service_are_stepped_over()
    {
        var lsa = Create(
            LsaType.Router, Convert.FromHexString("00000002" + "0a000000ffffff0003010001" + "02000063" + "0a000100ffffff0003000002"));

        Assert.Equal(Verdict.Ok, lsa.Check());
        Assert.Equal("stub 10.0.0.0/24 cost 1, stub 10.0.1.0/24 cost 2", LsaDetails.Of(lsa).ToString());
    }

    [Fact]
    public void Whatever_random_body_passes_the_check_can_be_decoded()
    {
        var decoded = new HashSet<LsaType>();
        Gen.Select(
            Arbitrary.V2Type,
            Gen.Int[0, 8].SelectMany(words => Gen.OneOf(Gen.Byte[0, 1], Gen.Byte[0, 4]).Array[4 * words])).ForAll(
            sample =>
            {
                var lsa = Create(sample.Item1, sample.Item2);
                if (lsa.Check() == Verdict.Ok && LsaDetails.Of(lsa).ToString().Length > 0)
                    decoded.Add(lsa.Key.Type);
            },
            cases: 30_000);

        Assert.Equal(Arbitrary.V2Types, decoded.Order());
    }

    [Theory]
    [InlineData(0x8005, 5)]
    [InlineData(3601, 3600)]
    [InlineData(0xFFFF, 3600)]
    public void An_age_is_read_without_the_do_not_age_bit_and_never_above_max_age(int field, int age)
    {
        var bytes = Create(LsaType.OpaqueAs, []).Bytes();
        bytes.Put16(0, field);

        Assert.Equal(age, new Lsa(bytes).Age);
    }

    [Fact]
    public void Aging_stops_at_max_age() => Assert.Equal(LsaHeader.MaxAge, Create(LsaType.OpaqueAs, []).AgedBy(1L << 40).Age);

    [Fact]
    public void Only_options_body_and_max_age_make_an_lsa_say_something_else()
    {
        var lsa = Create(LsaType.Summary, SummaryLsa.Body(default, 1));

        Assert.True(lsa.SaysTheSameAs(Lsa.Create(lsa.Key, lsa.Options, LsaSequence.Max, lsa.Body).AgedBy(3599)));
        Assert.False(lsa.SaysTheSameAs(lsa.AgedBy(3600)));
        Assert.False(lsa.SaysTheSameAs(Lsa.Create(lsa.Key, OspfOptions.Nssa, LsaSequence.Initial, lsa.Body)));
        Assert.False(lsa.SaysTheSameAs(Create(LsaType.Summary, SummaryLsa.Body(default, 2))));
    }

    [Fact]
    public void An_lsa_and_its_header_survive_json() => Arbitrary.AnyLsa.ForAll(lsa =>
    {
        Assert.Equal(lsa.Bytes(), JsonSerializer.Deserialize<Lsa>(JsonSerializer.Serialize(lsa)).Bytes());
        Assert.Equal(lsa.Header, JsonSerializer.Deserialize<LsaHeader>(JsonSerializer.Serialize(lsa.Header)));
    });

    internal static Lsa Create(LsaType type, byte[] body, string id = "10.0.34.3") =>
        Lsa.Create(new(type, Ipv4Address.Parse(id), Router), OspfOptions.External, LsaSequence.Initial, body);
}
