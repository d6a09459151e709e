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
        Assert.Equal(
            [(low.Id, "10.0.1.1", "eth1", "full"), (high.Id, "10.0.2.3", "eth2", "full")],
            (await pawl.Neighbors()).Select(row => (row.RouterId, row.Address, row.Interface, row.State)).Order());
        Assert.True(IsMaster(asMaster, middle));
        Assert.False(IsMaster(asSlave, middle));
        Assert.All([.. asMaster.From(middle), .. asSlave.From(middle)], (Packet packet) => Assert.True(packet.IsSignedWith(keying)));
    }

    private static bool IsMaster(Capture capture, Node node) =>
        capture.From(node).Select(packet => packet.Body).OfType<DatabaseDescription>().Last().Bits.HasFlag(DescriptionBits.Master);
}
