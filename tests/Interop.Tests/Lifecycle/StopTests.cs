namespace Pawl.Interop.Tests.Lifecycle;

public sealed class StopTests : InteropTest
{
    [Fact]
    public async Task Sigterm_withdraws_pawl_from_its_peer_and_from_the_kernel()
    {
        var (near, far, link) = await Pair();

        // Far beyond any deadline here: only a withdrawal can take the route from the peer.
        var ospf = link.Ospf(Keying.Cryptographic()) with { Dead = 1000 };
        var bird = await Bird.Start(far, ospf);
        var pawl = await PawlRouter.Start(near, ospf);
        await near.Pings(far);

        (await pawl.Stop(Signal.Terminate)).Expect(0);

        Assert.Empty(await near.OspfRoutes());
        Assert.Empty(await near.Ip("nexthop show"));
        await far.Forgets(near.Loopback);
        await Wait.Until(() => bird.StateOf(near), state => state != "full");
        Assert.False(HasStackTrace((await pawl.Command("show", "neighbors")).Expect(1).Text));
    }
}
