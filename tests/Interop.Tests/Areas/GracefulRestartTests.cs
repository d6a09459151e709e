using Capture = Pawl.Interop.Tests.Rig.Capture;

namespace Pawl.Interop.Tests.Areas;

/// <summary>Pawl stands between BIRD on a cable and FRR on a LAN, of which it is the designated router.</summary>
public sealed class GracefulRestartTests : InteropTest
{
    [Fact]
    public async Task Opaque_lsas_cross_pawl_and_no_route_goes_while_it_restarts_or_helps_bird_to()
    {
        Bed.Protocols = Protocols.DualStack;
        var (left, middle, right) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var (cable, lan) = (await Testbed.Link(1, left, middle), await Bed.Lan(2, middle, right));
        OspfInterface[] own = [cable.Ospf(Keying.Cryptographic()), lan.Ospf(Keying.Named("md5")) with { Priority = 9 }];
        var graceful = new Policy { IsGraceful = true };
        var pawl = await new PawlRouter(middle).Write(graceful with { ForPawl = new { Name = "core-1" } }, own).Start();
        var bird = await Bird.Start(left, graceful, own[0]);
        var frr = await Frr.Start(right, graceful, own[1] with { Priority = 1 });
        await left.Pings(right);
        await Wait.Until(() => bird.Ask("show ospf lsadb global ospf1"), table => table.Contains(right.Id));
        await Wait.Until(() => frr.Ask("show ip ospf database opaque-area"), table => table.Contains($"Advertising Router: {middle.Id}"));
        Assert.Contains("name core-1", (await pawl.Command("show", "database")).Output);
        var capture = await Capture.Start(left, cable);
        await capture.Hellos(middle, 6);
        var monitors = new[] { left, right }.Select(node => node.Start("ip", "monitor", "route")).ToList();

        (await pawl.Stop(Signal.Terminate)).Expect(0);
        await capture.Hellos(left, own[0].Dead + 1);
        await pawl.Start();

        await EachProtocolSays("graceful restart has ended: completed");
        await Task.WhenAll(bird.Sees(middle, "full"), frr.Sees(middle, "full"));
        await pawl.Becomes(lan, "dr");

        // An external, since FRR's ospf6d deletes and adds again all routes of an intra-area-prefix-LSA that changes.
        await bird.Configure(graceful with { Externals = [new("172.20.1.0/24")] }, own[0]);
        await Task.WhenAll(right.Learns("172.20.1.0/24"), right.Tells(left));
        Assert.All(monitors, monitor => Assert.DoesNotContain("Deleted", monitor.Log));
        await left.Pings(right);
        await Wait.Until(() => pawl.Command("show", "neighbors", "--json"), shown => !shown.Output.Contains("\"retransmissions\":1"));

        await bird.StopGracefully();
        await EachProtocolSays("through its restart: began");
        await capture.Hellos(middle, own[0].Dead + 1);
        Assert.Contains("restarting gracefully", (await pawl.Neighbor(left))?.Hint);
        Assert.DoesNotContain("Deleted", monitors[1].Log);

        // BIRD 2.0.12 may flush its own router-LSA as it recovers, so its routes are not watched any further.
        await bird.Recover();
        await EachProtocolSays("through its restart: completed");
        await left.Tells(right);

        (await pawl.Stop(Signal.Interrupt)).Expect(0);
        Assert.Empty(await middle.OspfRoutes());

        Task EachProtocolSays(string text) => Wait.Until(
            () => pawl.Process.Log, log => log.Split(text).Length > Bed.Protocols.Length, what: $"each protocol to say \"{text}\"");
    }
}
