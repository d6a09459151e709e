using System.Text.Json;
using CsCheck;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Tests.Packets;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Lsas;

public class LsaDetailsTests
{
    [Fact]
    public void A_router_lsa_gives_back_its_bits_and_links() => Gen.Select(Gen.Byte, Arbitrary.Link.Array[0, 20]).ForAll(sample =>
    {
        var details = Of(LsaType.Router, RouterLsa.Body((RouterBits)sample.Item1, sample.Item2));

        Assert.Equal(sample.Item1 & 0x17, details.Bits!.Value.Sum(bit => (int)bit));
        Assert.Equal(sample.Item2, details.Links!.Value);
    });

    [Fact]
    public void A_network_lsa_gives_back_its_mask_and_routers() => Gen.Select(
        Arbitrary.Address, Arbitrary.Router.Array[1, 20]).ForAll(sample =>
    {
        var (mask, routers) = sample;

        var details = Of(LsaType.Network, NetworkLsa.Body(mask, routers));

        Assert.Equal(mask, details.Mask);
        Assert.Equal(routers, details.AttachedRouters!.Value);
    });

    [Fact]
    public void A_summary_lsa_gives_back_its_mask_and_metric() => Gen.Select(Arbitrary.Address, Arbitrary.Metric).ForAll(sample =>
    {
        var details = Of(LsaType.Summary, SummaryLsa.Body(sample.Item1, sample.Item2));

        Assert.Equal(sample, (details.Mask!.Value, details.Metric!.Value));
    });

    [Theory]
    [InlineData(LsaType.External)]
    [InlineData(LsaType.Nssa)]
    public void An_external_lsa_gives_back_every_field(LsaType type) =>
        Gen.Select(Arbitrary.Address, Gen.Bool, Arbitrary.Metric, Arbitrary.Address, Arbitrary.Word).ForAll(sample =>
        {
            var (mask, type2, metric, via, tag) = sample;

            var details = Of(type, ExternalLsa.Body(mask, type2, metric, via, tag));

            LsaDetails expected = new() { Mask = mask, MetricType = type2 ? 2 : 1, Metric = metric, ForwardingAddress = via, Tag = tag };
            Assert.Equal(expected, details with { Prefix = null });
        });

    [Theory]
    [InlineData(LsaType.Router, "10.0.34.3", "03000000", "area-border as-boundary, no links")]
    [InlineData(LsaType.Router, "10.0.34.3", "000000010a0000010a0000020200000a", "transit 10.0.0.1 (10.0.0.2) cost 10")]
    [InlineData(LsaType.Network, "10.0.0.1", "ffffff000101010102020202", "10.0.0.0/24, routers 1.1.1.1 2.2.2.2")]
    [InlineData(LsaType.Summary, "10.1.0.0", "ffff000000ffffff", "10.1.0.0/16, unreachable")]
    [InlineData(LsaType.Summary, "10.1.0.0", "ff00ff0000000005", "mask 255.0.255.0, metric 5")]
    [InlineData(LsaType.AsbrSummary, "1.1.1.1", "0000000000000007", "metric 7")]
    [InlineData(LsaType.External, "0.0.0.0", "00000000000000010000000000000000", "0.0.0.0/0, type 1, metric 1")]
    [InlineData(LsaType.Nssa, "10.0.0.0", "ff000000800000140a00000900000004", "10.0.0.0/8, type 2, metric 20, via 10.0.0.9, tag 4")]
    [InlineData(LsaType.OpaqueArea, "3.0.1.0", "0001000400000028", "opaque type 3, id 256")]
    [InlineData(
        LsaType.OpaqueLink,
        "3.0.0.0",
        "0001000400000028" + "0002000102000000" + "000300040a000001",
        "opaque type 3, id 0, grace period 40 s, reason software-upgrade, interface 10.0.0.1")]
    [InlineData(LsaType.OpaqueLink, "3.0.0.0", "0001000400000028" + "0003ffff0a000001", "opaque type 3, id 0, grace period 40 s")]
    public void Each_type_reads_as_one_line(LsaType type, string id, string body, string line) =>
        Assert.Equal(line, LsaDetails.Of(LsaTests.Create(type, Convert.FromHexString(body), id)).ToString());

    [Fact]
    public void Details_survive_json() => Arbitrary.AnyLsa.Select(LsaDetails.Of).ForAll(
        details => Assert.Equal(details, JsonSerializer.Deserialize<LsaDetails>(JsonSerializer.Serialize(details))));

    private static LsaDetails Of(LsaType type, byte[] body) => LsaDetails.Of(LsaTests.Create(type, body));
}
