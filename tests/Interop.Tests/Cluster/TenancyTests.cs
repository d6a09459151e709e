namespace Pawl.Interop.Tests.Cluster;

public sealed class TenancyTests : InteropTest
{
    [Fact]
    public async Task Routers_share_an_edge_but_no_link_table_or_route_and_a_deleted_one_keeps_its_boot_count()
    {
        var (near, far, red) = await Pair();
        var other = await Bed.Node(3);
        var blue = await Testbed.Link(2, near, other);
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near]);
        await cluster.NewRedis().Start();
        var (redBird, blueBird) = (await Bird.Start(far, red.Ospf()), await Bird.Start(other, blue.Ospf()));
        await cluster.Heal();

        await cluster.Apply(Text("red", near.Id, red.Name, 254));
        Assert.Contains("table 254", (await cluster.TryApply(Text("blue", "10.255.1.1", blue.Name, 254))).Expect(2).Error);
        Assert.Contains("overlaps", (await cluster.TryApply(Text("blue", "10.255.1.1", "e*", 100))).Expect(2).Error);
        await cluster.Apply(Text("blue", "10.255.1.1", blue.Name, 100));

        await near.Learns(far.Loopback);
        await Wait.Until(Table100, routes => routes.Contains(other.Id));
        Assert.DoesNotContain(await near.OspfRoutes(), route => route.Prefix == other.Loopback);
        Assert.DoesNotContain(await cluster.Show<RouteRow>("routes", "blue"), route => route.Prefix == far.Loopback);
        Assert.Contains("blue, red", (await cluster.Manager.Command("clear", "neighbor", far.Id)).Expect(2).Error);

        var (bootCount, changes) = (await BootCount(), await redBird.StateChanges(near));
        (await cluster.Manager.Command("delete", "router", "blue")).Expect(0);
        Assert.Empty(await Table100());
        await Wait.Until(() => blueBird.Ask("show ospf neighbors"), table => !table.Contains("Full"));
        await cluster.Silos[0].Process.Stop(Signal.Terminate);
        await cluster.Heal();
        Assert.Contains("no router blue", (await cluster.Manager.Command("show", "routes", "--router", "blue")).Expect(1).Error);

        await cluster.Apply(Text("blue", "10.255.1.1", blue.Name, 100));
        await Wait.Until(Table100, routes => routes.Contains(other.Id));
        Assert.True(await BootCount() > bootCount);
        Assert.Equal(changes, await redBird.StateChanges(near));

        // The kernel has no such table until it has a route.
        async Task<string> Table100() => (await near.Try("ip", "route", "show", "table", "100")).Output;

        async Task<uint?> BootCount() => (await cluster.Show<InterfaceRow>("interfaces", "blue")).Single().BootCount;

        static string Text(string name, string id, string link, int table) => $$"""
            name: {{name}}
            router-id: {{id}}
            kernel: {table: {{table}} }
            authentication: {mode: none}
            areas: {0: {interfaces: {"{{link}}": {type: point-to-point, hello-interval: 1, retransmit-interval: 2} } } }
            """;
    }

    [Fact]
    public async Task One_router_spans_two_edges_and_traffic_crosses_the_fabric()
    {
        var (west, left, westLink) = await Pair();
        var (east, right) = (await Bed.Node(3), await Bed.Node(4));
        var eastLink = await Testbed.Link(2, east, right);
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [west, east]);
        await cluster.NewRedis().Start();
        await Bird.Start(left, westLink.Ospf());
        await Bird.Start(right, eastLink.Ospf());
        await cluster.Heal();

        await cluster.Apply("""
            router-id: 10.255.0.1
            edges:
              default: {fabric-address: 10.0.9.1}
              edge-3: {fabric-address: 10.0.9.3}
            authentication: {mode: none}
            areas:
              0:
                interfaces:
                  eth1: &link {type: point-to-point, hello-interval: 1, retransmit-interval: 2}
                  edge-3/eth2: *link
            """);

        await left.Pings(right);
        await west.Learns(right.Loopback, cluster.Lan.Address(east));
        await east.Learns(right.Loopback, eastLink.Address(right));
    }
}
