namespace Pawl.Interop.Tests.Areas;

/// <summary>Under OSPFv3, where FRR is another program than under OSPFv2.</summary>
public sealed class FrrAreaTests : InteropTest
{
    private const string Default = "0.0.0.0/0";
    private const string OfBackbone = "172.20.0.0/24";
    private const string OfNssa = "172.21.0.0/24";

    private static readonly OspfArea[] Areas =
    [
        new("0.0.0.0"),
        new("0.0.0.1") { Ranges = [new("10.1.0.0/16")] },
        new("0.0.0.2", "stub"),
        new("0.0.0.3", "stub") { Summaries = false },
        new("0.0.0.4", "nssa"),
    ];

    [Fact]
    public Task Pawl_runs_inside_every_kind_of_area_behind_an_frr_border_router() => Prove(Star.Frr, Star.Pawl);

    [Fact]
    public Task Frr_runs_inside_every_kind_of_area_behind_a_pawl_border_router() => Prove(Star.Pawl, Star.Frr);

    private async Task Prove(Star.Starter startHub, Star.Starter startSpoke)
    {
        Bed.Protocols = Protocols.V3;
        var hub = await Bed.Node(9);
        List<(Node Node, OspfInterface Ospf)> ends = [];
        foreach (var (index, area) in Areas.Index())
        {
            var node = await Bed.Node(index + 1);
            ends.Add((node, (await Testbed.Link(index + 1, hub, node)).Ospf() with { Area = area.Id }));
        }

        var (backbone, normal, stub, totallyStubby, nssa) = (ends[0].Node, ends[1].Node, ends[2].Node, ends[3].Node, ends[4].Node);
        await normal.Hosts("10.1.7.1/32");
        await startHub(hub, new() { Areas = Areas }, [.. ends.Select(end => end.Ospf)]);
        External[][] externals = [[new(OfBackbone)], [], [], [], [new(OfNssa)]];
        foreach (var (index, (node, ospf)) in ends.Index())
            await startSpoke(node, new() { Areas = [Areas[index] with { Ranges = [] }], Externals = externals[index] }, ospf);

        string[] inside =
            ["10.1.0.0/16", hub.Loopback, .. ends.SelectMany(end => new[] { end.Node.Loopback, $"10.0.{end.Node.Number}.0/24" })];
        await HasExactly(backbone, [.. inside, OfNssa]);
        await HasExactly(normal, [.. inside[1..], OfBackbone, OfNssa]);
        await HasExactly(stub, [.. inside, Default]);
        await HasExactly(totallyStubby, Default);
        await HasExactly(nssa, startHub == Star.Pawl ? [.. inside, Default] : inside);
        await hub.Learns(OfNssa);
        await totallyStubby.Pings(nssa);
    }

    /// <summary>Through the hub, but for what is its own.</summary>
    private static async Task HasExactly(Node spoke, params string[] prefixes)
    {
        var expected = prefixes.Except([spoke.Loopback, new Link(spoke.Number).Subnet]).SelectMany(spoke.InEachFamily).ToHashSet();
        await Wait.Until(
            async () => (await spoke.OspfRoutes()).Where(route => route.Gateways.Count > 0).Select(route => route.Prefix),
            expected.SetEquals,
            what: $"node {spoke.Number} to have routes to exactly {string.Join(' ', expected)}");
    }
}
