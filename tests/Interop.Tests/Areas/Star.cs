namespace Pawl.Interop.Tests.Areas;

/// <summary>
/// A border router with a cable into each kind of area. Pawl is either the hub or every spoke, and the routes must be the same,
/// in both families.
/// </summary>
internal static class Star
{
    private const string Default = "0.0.0.0/0";
    private const string Range = "10.1.0.0/16";
    private const string Hidden = "10.2.0.1/32";
    private const string OfNssa = "172.21.0.0/24";
    private const string NssaRange = "172.22.0.0/16";

    /// <summary>They start at one address, so their LSAs need the IDs of RFC 2328 appendix E.</summary>
    private static readonly External[] Overlapping = [new("172.20.0.0/16", Type: 1, Metric: 5), new("172.20.0.0/24", Metric: 7)];

    private static readonly OspfArea[] Areas =
    [
        new("0.0.0.0"),
        new("0.0.0.1") { Ranges = [new(Range), new("10.2.0.0/16", Advertise: false)] },
        new("0.0.0.2", "stub") { DefaultCost = 5 },
        new("0.0.0.3", "stub") { Summaries = false },
        new("0.0.0.4", "nssa") { ExternalRanges = [new(NssaRange)] },
    ];

    public delegate Task<Router> Starter(Node node, Policy policy, params OspfInterface[] interfaces);

    /// <returns>The hub, and the spoke of each area.</returns>
    public static async Task<(Router Hub, Router[] Spokes)> Prove(
        Testbed bed, Keying keying, Starter startHub, Func<int, Starter> startSpoke)
    {
        var center = await bed.Node(9);
        List<(Node Node, OspfInterface Ospf)> ends = [];
        foreach (var (index, area) in Areas.Index())
        {
            var node = await bed.Node(index + 1);
            ends.Add((node, (await Testbed.Link(index + 1, center, node)).Ospf(keying) with { Area = area.Id }));
        }

        var (backbone, normal, stub, totallyStubby, nssa) = (ends[0].Node, ends[1].Node, ends[2].Node, ends[3].Node, ends[4].Node);
        // As a border router, BIRD finds no IDs for a range and a host at its first address.
        var inRange = startHub == Pawl ? "10.1.0.0/32" : "10.1.0.1/32";
        await backbone.Hosts(inRange);
        await normal.Hosts("10.1.7.1/32", Hidden);
        External[][] externals = [Overlapping, [], [], [], [new(OfNssa, Type: 1, Metric: 30), new("172.22.1.0/24", Metric: 40)]];
        var hub = await startHub(center, new() { Areas = Areas }, [.. ends.Select(end => end.Ospf)]);
        List<Router> spokes = [];
        foreach (var (index, (node, ospf)) in ends.Index())
        {
            var policy = new Policy { Areas = [Areas[index] with { Ranges = [], ExternalRanges = [] }], Externals = externals[index] };
            spokes.Add(await startSpoke(index)(node, policy, ospf));
        }

        // Under OSPFv3, FRR 8.4 gives its loopback's addresses a cost.
        await LearnedRoute.Appears(spokes[0], Range, "inter-area", 20, spokes[1] is Frr ? Protocols.V2 : null);
        await LearnedRoute.Appears(spokes[0], Range, "inter-area", spokes[1] is Frr ? 30 : 20, Protocols.V3);
        await LearnedRoute.Appears(spokes[0], OfNssa, "external-1", 50);
        await LearnedRoute.Appears(spokes[0], NssaRange, "external-2", 41);
        await LearnedRoute.Appears(spokes[2], Default, "inter-area", 15);
        await LearnedRoute.Appears(spokes[4], Default, "external-2", 1);
        foreach (var prefix in (string[])[.. Overlapping.Select(route => route.Prefix), OfNssa, stub.Loopback])
            await normal.Learns(prefix);
        foreach (var prefix in (string[])[Range, inRange])
            await stub.Learns(prefix);
        await totallyStubby.Pings(nssa);

        Assert.Empty((await Prefixes(backbone)).Intersect([Hidden, "10.1.7.1/32", "172.22.1.0/24", Default]));
        Assert.DoesNotContain(await Prefixes(stub), prefix => prefix.StartsWith("172.", StringComparison.Ordinal));
        Assert.DoesNotContain(Overlapping[0].Prefix, await Prefixes(nssa));
        Assert.Equal([Default, "10.0.4.0/24"], (await Prefixes(totallyStubby)).Except([totallyStubby.Loopback]).Distinct().Order());
        await Task.WhenAll(ends.Select(end => end.Node).Append(center).Select(node => node.RoutesBothFamiliesAlike()));
        return (hub, [.. spokes]);
    }

    public static async Task<Router> Pawl(Node node, Policy policy, params OspfInterface[] interfaces) =>
        await new PawlRouter(node).Write(policy, interfaces).Start();

    public static async Task<Router> Bird(Node node, Policy policy, params OspfInterface[] interfaces) =>
        await Rig.Bird.Start(node, policy, interfaces);

    public static async Task<Router> Frr(Node node, Policy policy, params OspfInterface[] interfaces) =>
        await Rig.Frr.Start(node, policy, interfaces);

    private static async Task<IEnumerable<string>> Prefixes(Node node) =>
        (await node.RoutesOf(IpFamily.Ipv4)).Select(route => route.Prefix);
}
