namespace Pawl.Interop.Tests.Routing;

public sealed class PathTests : InteropTest
{
    [Fact]
    public async Task A_ping_crosses_pawl_and_crosses_again_after_a_link_is_cut()
    {
        Bed.Protocols = Protocols.DualStack;
        var (left, middle, right) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var access = await Testbed.Link(1, left, middle);
        var (main, spare) = (await Testbed.Link(2, middle, right), await Testbed.Link(3, middle, right));
        var keying = Keying.Named("md5");
        await Bird.Start(left, access.Ospf(keying));
        await Frr.Start(right, main.Ospf(keying), spare.Ospf(keying) with { Cost = 50 });
        await PawlRouter.Start(middle, access.Ospf(keying), main.Ospf(keying), spare.Ospf(keying) with { Cost = 50 });
        await middle.Learns(right.Loopback, main.Address(right));
        await left.Pings(right);

        await right.Ip($"link set {main.Name} down");

        await middle.Learns(right.Loopback, spare.Address(right));
        await left.Pings(right);
    }

    [Fact]
    public async Task Equal_cost_paths_become_one_kernel_route_with_both_gateways()
    {
        Bed.Protocols = Protocols.DualStack;
        var (near, far, first) = await Pair();
        var second = await Testbed.Link(2, near, far);
        var bird = await Bird.Start(far, first.Ospf(), second.Ospf());
        var pawl = await PawlRouter.Start(near, first.Ospf(), second.Ospf());

        await near.Learns(far.Loopback, first.Address(far), second.Address(far));
        await near.Pings(far);
        var route = await pawl.Route(far.Loopback);
        Assert.Equal(("intra-area", 10), (route?.Type, route?.Cost));
        Assert.Equal([new("eth1", "10.0.1.2"), new NextHopRow("eth2", "10.0.2.2")], route!.NextHops.OrderBy(hop => hop.Interface));

        await bird.Configure([second.Ospf()]);
        await near.Learns(far.Loopback, second.Address(far));
    }

    [Fact]
    public async Task Routes_of_another_area_come_through_a_bird_border_router()
    {
        var (near, border, backbone) = await Pair();
        var far = await Bed.Node(3);
        var branch = await Testbed.Link(2, border, far);
        var inBranch = branch.Ospf() with { Area = "0.0.0.1", Cost = 7 };
        await Bird.Start(border, backbone.Ospf(), inBranch);
        await Bird.Start(far, [inBranch], [new("172.20.1.0/24", Type: 1, Metric: 100)]);
        var pawl = await PawlRouter.Start(near, backbone.Ospf());

        await near.Pings(far);
        await near.Learns("172.20.1.0/24", backbone.Address(border));

        var routes = (await pawl.Routes()).ToDictionary(route => route.Prefix, route => (route.Type, route.Cost));
        Assert.Equal(("inter-area", 17), routes[far.Loopback]);
        Assert.Equal(("external-1", 117), routes["172.20.1.0/24"]);
    }
}
