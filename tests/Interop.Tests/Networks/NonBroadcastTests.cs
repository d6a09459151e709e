namespace Pawl.Interop.Tests.Networks;

public sealed class NonBroadcastTests : InteropTest
{
    [Fact]
    public async Task Pawl_is_designated_router_of_one_nbma_network_and_ineligible_on_another()
    {
        Bed.Protocols = Protocols.All;
        var (left, middle, right, late) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3), await Bed.Node(4));
        var (ours, theirs) = (await Bed.Lan(1, left, middle, late), await Testbed.Link(2, middle, right));
        var (calling, answering) = (await Capture.Start(middle, ours), await Capture.Start(middle, theirs));
        await Bird.Start(left, Nbma(ours, 0, new ListedNeighbor(ours.Address(middle), true)));
        await Bird.Start(right, Nbma(theirs, 1, new ListedNeighbor(theirs.Address(middle), false)));
        var pawl = await PawlRouter.Start(
            middle, Nbma(ours, 1, new(ours.Address(left), false), new(ours.Address(late), false)), Nbma(theirs, 0));

        await left.Pings(right);
        await LearnedRoute.Appears(pawl, right.Loopback, "intra-area", 10);
        await LearnedRoute.Appears(pawl, left.Loopback, "intra-area", 10);
        Assert.Equal("dr", (await pawl.Interface(ours)).State);
        await Wait.Until(pawl.Neighbors, rows => rows.Any(row => row is { Address: "10.0.1.4", State: "down", Hint: not null }));

        // An ineligible router calls nobody, so only a poll can find it.
        await Bird.Start(late, Nbma(ours, 0, new ListedNeighbor(ours.Address(middle), true)));
        await late.Learns(left.Loopback, ours.Address(left));
        await late.Pings(right);
        await Task.WhenAll(middle.RoutesBothFamiliesAlike(), late.RoutesBothFamiliesAlike());
        Assert.DoesNotContain([.. calling.From(middle), .. answering.From(middle)], (Packet packet) => packet.Destination.IsMulticast);
    }

    [Fact]
    public async Task Pawl_is_the_hub_of_one_point_to_multipoint_network_and_a_spoke_of_another()
    {
        Bed.Protocols = Protocols.All;
        var (a, b, middle, hub, far) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3), await Bed.Node(4), await Bed.Node(5));
        var (ours, theirs) = (await Bed.Lan(1, a, b, middle), await Bed.Lan(2, middle, hub, far));
        var bird = await Bird.Start(a, Multipoint(ours, middle));
        await Bird.Start(b, Multipoint(ours, middle));
        await Bird.Start(hub, Multipoint(theirs, middle, far));
        await Bird.Start(far, Multipoint(theirs, hub));
        var pawl = await PawlRouter.Start(middle, Multipoint(ours, a, b), Multipoint(theirs, hub));

        await a.Learns(b.Loopback, ours.Address(middle));
        await middle.Learns($"{theirs.Address(far)}/32", theirs.Address(hub));
        await far.Learns($"{ours.Address(middle)}/32", theirs.Address(hub));
        await a.Pings(far);
        await LearnedRoute.Appears(bird, far.Loopback, "intra-area", 30);
        await LearnedRoute.Appears(pawl, far.Loopback, "intra-area", 20);
    }

    [Fact]
    public async Task Point_to_multipoint_finds_frr_by_multicast()
    {
        var (low, middle, high) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var lan = await Bed.Lan(1, low, middle, high);
        await lan.Bridge!.Ip("link set port1 type bridge_slave isolated on", "link set port3 type bridge_slave isolated on");
        var ospf = lan.Ospf(Keying.Named("md5")) with { Options = new() { Type = "point-to-multipoint" } };

        // The spokes cannot reach each other, so the hub must not tell them to.
        await middle.Set("conf/all/send_redirects=0", $"conf/{lan.Name}/send_redirects=0");
        await Task.WhenAll(Frr.Start(low, ospf), Frr.Start(high, ospf));
        await PawlRouter.Start(middle, ospf);

        await low.Learns(high.Loopback, lan.Address(middle));
        await low.Pings(high);
    }

    private static OspfInterface Nbma(Link link, int priority, params ListedNeighbor[] neighbors) => link.Ospf(Keying.Cryptographic()) with
    {
        Priority = priority,
        Options = new() { Type = "nbma", Neighbors = neighbors is [] ? null : neighbors, PollInterval = 2 },
    };

    private static OspfInterface Multipoint(Link link, params Node[] neighbors) => link.Ospf(Keying.Cryptographic()) with
    {
        Options = new() { Type = "point-to-multipoint", Neighbors = [.. neighbors.Select(node => new ListedNeighbor(link.Address(node)))] },
    };
}
