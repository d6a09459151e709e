namespace Pawl.Interop.Tests.Networks;

public sealed class AddressingTests : InteropTest
{
    [Fact]
    public async Task Traffic_crosses_unnumbered_links_to_frr_and_under_extended_to_pawl()
    {
        var (left, middle, right) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var (toFrr, toPawl) = (await Testbed.Link(1, left, middle), await Testbed.Link(2, middle, right));
        await left.Readdress(toFrr, left.Loopback);
        await middle.Readdress(toFrr);
        await middle.Readdress(toPawl);
        await right.Readdress(toPawl);
        var md5 = toFrr.Ospf(Keying.Named("md5")) with { Options = new() { Unnumbered = true } };
        var extended = toPawl.Ospf(Keying.Extended()) with { Options = new() { Unnumbered = true, TtlSecurity = true } };

        await Task.WhenAll(Frr.Start(left, md5), PawlRouter.Start(middle, md5, extended), PawlRouter.Start(right, extended));

        await left.Pings(right);
        Assert.Matches($"via {left.Id} dev eth1 .*onlink", await middle.Ip($"route show {left.Loopback}"));
        Assert.Equal([left.Loopback, middle.Loopback], (await right.OspfRoutes()).Select(route => route.Prefix).Order());
    }

    [Fact]
    public async Task Bird_is_reached_over_a_31_a_peer_address_and_a_chosen_secondary()
    {
        var (near, a, b, c) = (await Bed.Node(2), await Bed.Node(1), await Bed.Node(3), await Bed.Node(4));
        var (slim, peered, shared) = (await Testbed.Link(1, near, a), await Testbed.Link(2, near, b), await Testbed.Link(3, near, c));
        await near.Readdress(slim, "10.1.0.0/31");
        await a.Readdress(slim, "10.1.0.1/31");
        await near.Readdress(peered, "10.2.0.1 peer 10.22.0.1/32");
        await b.Readdress(peered, "10.22.0.1 peer 10.2.0.1/32");
        await near.Readdress(shared, "10.3.0.1/24", "10.0.3.2/24");
        var keying = Keying.Cryptographic();

        // Both programs turn a broadcast interface with a peer address into a point-to-point one.
        OspfInterface[] links = [slim.Ospf(keying), peered.Ospf(keying) with { IsBroadcast = true }];
        var lan = shared.Ospf(keying) with { IsBroadcast = true };
        await Task.WhenAll(Bird.Start(a, links[0]), Bird.Start(b, links[1]), Bird.Start(c, lan));
        var pawl = await PawlRouter.Start(near, [.. links, lan]);

        await a.Pings(b);
        await near.Learns(b.Loopback, Ipv4Address.Parse("10.22.0.1"));
        await b.Learns("10.1.0.0/31");
        await Wait.Until(() => pawl.Neighbor(c), row => row?.Hint?.Contains("not in 10.3.0.0/24") == true);

        await pawl.Apply([.. links, lan with { Options = new() { Address = "10.0.3.2" } }]);
        await c.Learns("10.3.0.0/24", shared.Address(near));
        await c.Pings(a);
    }
}
