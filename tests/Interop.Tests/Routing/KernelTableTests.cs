namespace Pawl.Interop.Tests.Routing;

public sealed class KernelTableTests : InteropTest
{
    [Fact]
    public async Task Foreign_routes_and_next_hops_are_never_touched()
    {
        var (near, far, link) = await Pair();
        await near.Ip(
            "nexthop add id 1 via 10.0.1.77 dev eth1 proto static",
            "route add 172.20.9.0/24 nhid 1 proto static",
            "route add 172.20.1.0/24 via 10.0.1.77 proto static",
            "route add 172.20.2.0/24 via 10.0.1.77 proto static metric 20",
            "route add 172.20.3.0/24 via 10.0.1.77 proto ospf table 100");
        var before = await Everything(near);
        await Bird.Start(far, [link.Ospf()], [new("172.20.1.0/24"), new("172.20.2.0/24"), new("172.20.3.0/24")]);
        var pawl = await PawlRouter.Start(near, link.Ospf());

        await near.Learns("172.20.3.0/24", link.Address(far));
        Assert.Superset(before, await Everything(near));
        Assert.Contains("via 10.0.1.77", await near.Ip("route get 172.20.1.1"));
        Assert.Contains("via 10.0.1.77", await near.Ip("route get 172.20.2.1"));

        (await pawl.Stop(Signal.Terminate)).Expect(0);
        Assert.Equal(before, await Everything(near));
    }

    [Fact]
    public async Task Routes_outlive_a_kill_and_a_restart_and_stale_ones_go_later()
    {
        var (near, far, link) = await Pair();
        var (kept, stale) = (new External("172.20.1.0/24"), new External("172.20.2.0/24"));
        var bird = await Bird.Start(far, [link.Ospf()], [kept, stale]);
        var pawl = await PawlRouter.Start(near, link.Ospf());
        await near.Learns(kept.Prefix);
        await near.Learns(stale.Prefix);
        var monitor = near.Start("ip", "-4", "monitor", "route");
        await CatchUp(near, monitor, "172.21.1.0/24");

        await pawl.Stop(Signal.Kill);
        await bird.Configure([link.Ospf()], kept);
        await bird.Sees(near, "down");
        Assert.Equal(3, (await near.OspfRoutes()).Length);
        await pawl.Launch();

        // The kernel announces no deletion for a route that goes with its next hop, so the table is watched as well.
        await Wait.Until(near.OspfRoutes, routes =>
        {
            Assert.Superset(new HashSet<string> { kept.Prefix, far.Loopback }, routes.Select(route => route.Prefix).ToHashSet());
            return routes.All(route => route.Prefix != stale.Prefix);
        });
        await near.Pings(far);
        await CatchUp(near, monitor, "172.21.2.0/24");
        foreach (var destination in new[] { kept.Prefix, far.Id })
        {
            // A route is replaced by adding the new one before deleting the old.
            var present = 1;
            foreach (var line in monitor.Log.Split('\n').Where(line => line.Contains($"{destination} ")))
                Assert.True((present += line.StartsWith("Deleted", StringComparison.Ordinal) ? -1 : 1) > 0, monitor.Log);
        }
    }

    private static async Task<HashSet<string>> Everything(Node node) =>
        [.. (await node.Ip("-4 route show table all") + await node.Ip("nexthop show")).Replace(" linkdown", "").Split('\n')];

    private static Task<string> CatchUp(Node node, Child monitor, string marker) => Wait.Until(
        async () => await node.Ip($"route add blackhole {marker}", $"route delete {marker}") + monitor.Log, log => log.Contains(marker));
}
