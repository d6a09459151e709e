namespace Pawl.Interop.Tests.Adjacencies;

/// <summary>Pawl between a peer with a lower router ID and one with a higher: master of one exchange, and slave of the other.</summary>
internal static class BothRoles
{
    public static async Task Prove(Testbed bed, Keying keying, Func<Node, OspfInterface, Task<Router>> startPeer)
    {
        var (low, middle, high) = (await bed.Node(1), await bed.Node(2), await bed.Node(3));
        var (left, right) = (await Testbed.Link(1, low, middle), await Testbed.Link(2, middle, high));
        var (asMaster, asSlave) = (await Capture.Start(middle, left), await Capture.Start(middle, right));
        Router[] peers = [await startPeer(low, left.Ospf(keying)), await startPeer(high, right.Ospf(keying))];
        var pawl = await PawlRouter.Start(middle, left.Ospf(keying), right.Ospf(keying));

        await low.Pings(high);

        foreach (var peer in peers)
            await peer.Sees(middle, "full");
        var rows = await pawl.Neighbors();
        Assert.Equal(2 * bed.Protocols.Length, rows.Length);
        foreach (var protocol in bed.Protocols)
        {
            var (lower, higher) = (protocol.Transport.OnLink(left.Address(low)), protocol.Transport.OnLink(right.Address(high)));
            Assert.Equal(
                [(low.Id, $"{lower}", "eth1", "full"), (high.Id, $"{higher}", "eth2", "full")],
                rows.Where(row => row.Protocol == protocol.Name())
                    .Select(row => (row.RouterId, row.Address, row.Interface, row.State)).Order());
            var (down, up) = (Sent(asMaster, protocol), Sent(asSlave, protocol));
            Assert.True(IsMaster(down));
            Assert.False(IsMaster(up));
            Assert.All([.. down, .. up], (Packet packet) => Assert.True(packet.IsSignedWith(left.Ospf(keying).Under(protocol).Keying)));
        }

        if (peers[0] is Bird bird)
            await LearnedRoute.Appears(bird, high.Loopback, "intra-area", 20);

        Packet[] Sent(Capture capture, RoutingProtocol protocol) => [.. capture.From(middle).Where(packet => packet.IsOf(protocol))];
    }

    private static bool IsMaster(Packet[] sent) =>
        sent.Select(packet => packet.Body).OfType<DatabaseDescription>().Last().Bits.HasFlag(DescriptionBits.Master);
}
