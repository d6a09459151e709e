namespace Pawl.Interop.Tests.Adjacencies;

public sealed class InterfaceEventTests : InteropTest
{
    [Theory]
    [InlineData("eth1")]
    [InlineData("eth*")]
    public async Task An_interface_may_appear_vanish_and_come_back(string configured)
    {
        var (near, far) = (await Bed.Node(1), await Bed.Node(2));
        var ospf = new OspfInterface(configured, IsBroadcast: false, Keying.Cryptographic());
        var bird = await Bird.Start(far, ospf);
        var pawl = await PawlRouter.Start(near, ospf);

        var link = await Testbed.Link(1, near, far);
        await near.Pings(far);

        await near.Ip($"link delete {link.Name}");
        await pawl.Sees(far, "down");
        await Wait.Until(() => pawl.Route(far.Loopback), route => route is null);

        await Testbed.Link(1, near, far);
        await near.PingsAgain(bird);
    }

    [Fact]
    public async Task Routes_return_after_an_interface_flaps()
    {
        var (near, far, link) = await Pair();
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic()));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic()));
        await near.Pings(far);

        await far.Ip($"link set {link.Name} down");
        await pawl.Becomes(link, "down");
        await near.Forgets(far.Loopback);
        await far.Ip($"link set {link.Name} up");
        await near.PingsAgain(bird);

        // The kernel drops the routes at once, even if the flap is over before Pawl hears of it.
        var flaps = near.PathOf("flaps");
        await File.WriteAllLinesAsync(
            flaps, Enumerable.Repeat($"link set {link.Name} down\nlink set {link.Name} up", 10), TestContext.Current.CancellationToken);
        await near.Run("ip", "-batch", flaps);
        await Task.WhenAll(near.Tells(far), far.Tells(near));
        await near.Pings(far);
    }

    [Fact]
    public async Task A_renumbered_link_carries_routes_under_its_new_addresses()
    {
        var (near, far, link) = await Pair();
        var renumbered = link with { Number = 9 };
        await Bird.Start(far, link.Ospf(Keying.Cryptographic()));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic()));
        await near.Pings(far);

        foreach (var node in new[] { near, far })
            await node.Ip($"address add {renumbered.Address(node)}/24 dev eth1", $"address delete {link.Address(node)}/24 dev eth1");

        await near.Learns(far.Loopback, renumbered.Address(far));
        await far.Learns(near.Loopback, renumbered.Address(near));
        await near.Pings(far);
        await Wait.Until(pawl.Neighbors, rows => rows is [{ Address: "10.0.9.2", State: "full" }]);
        await Wait.Until(() => pawl.Route(link.Subnet), route => route is null);
    }
}
