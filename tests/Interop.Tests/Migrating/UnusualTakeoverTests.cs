namespace Pawl.Interop.Tests.Migrating;

/// <summary>The other ways of "Take over" in docs/migrating.md.</summary>
public sealed class UnusualTakeoverTests : InteropTest
{
    [Fact(Explicit = true)]
    public async Task A_zebra_that_goes_on_running_keeps_its_routes_until_it_removes_them_itself()
    {
        var scene = await BorderScene.Start(Bed, Keying.Named("md5"));
        var frr = await Frr.Start(scene.Middle, BorderScene.Graceful, scene.Interfaces);
        await frr.Configure("ospfd", "router ospf", "capability opaque", "graceful-restart grace-period 40");
        await frr.Configure("ospf6d", "router ospf6", "graceful-restart grace-period 40");
        scene.Pawl.Write(Policy.Plain with { ForPawl = new { Kernel = new { Protocol = 201, Metric = 19 } } }, scene.Interfaces);
        await scene.Settle("--with", "frr", "--socket", frr.Folder);
        var pinger = new Pinger(scene.Left, scene.Right, "0.02");

        await scene.AwaitReadiness();
        await frr.Ask("graceful-restart prepare ip ospf");
        await frr.Ask("graceful-restart prepare ipv6 ospf", "ospf6d");
        await frr.Stop(keepsZebra: true);
        await scene.AwaitCompletion();

        Assert.Equal(["ospf 20", "pawl 19"], await scene.KindsOfRoutes());
        await Wait.Until(scene.KindsOfRoutes, kinds => kinds is ["pawl 19"]);
        Assert.Equal(0, await pinger.Lost());
    }

    [Fact(Explicit = true)]
    public async Task After_a_daemon_that_is_killed_pawl_asks_for_the_grace_period_itself_and_keeps_its_interface_ids_over_a_crash()
    {
        var scene = await BorderScene.Start(Bed, Keying.Cryptographic(), dead: 20);
        var bird = await Bird.Start(scene.Middle, scene.Interfaces);
        scene.Pawl.Write(scene.Interfaces);
        await scene.Settle("--with", "bird", "--socket", bird.Socket);
        var pinger = new Pinger(scene.Left, scene.Right, "0.02");

        await scene.AwaitReadiness();
        await bird.Stop(Signal.Kill);
        await scene.Pawl.Process.Says("graceful restart has ended: completed");
        await scene.Left.Tells(scene.Right);
        var changes = await scene.Bird.StateChanges(scene.Middle);
        await scene.Pawl.Stop(Signal.Kill);
        Assert.Contains("bird 32", await scene.KindsOfRoutes());
        await scene.Pawl.Start();
        await scene.Pawl.Process.Says("The takeover is complete");

        Assert.Equal(["pawl 110"], await scene.KindsOfRoutes());
        Assert.Equal(changes, await scene.Bird.StateChanges(scene.Middle));
        Assert.Equal(0, await pinger.Lost());
    }

    [Fact(Explicit = true)]
    public async Task Bfd_that_is_slowed_and_blocked_is_turned_off_with_no_loss_and_comes_back_after_the_takeover()
    {
        var scene = await BorderScene.Start(Bed, Keying.Cryptographic(), bfd: new(300, Multiplier: 10));
        var bird = await Bird.Start(scene.Middle, BorderScene.Graceful, scene.Interfaces);
        await scene.Import(bird.Configuration);
        Assert.Contains("off before a takeover", (await scene.Settle("--with", "bird", "--socket", bird.Socket)).Output);
        await Wait.Until(bird.BfdSessionsUp, count => count == 4);
        var pinger = new Pinger(scene.Left, scene.Right, "0.02");

        await bird.Configure(BorderScene.Graceful, With(new(60_000, Multiplier: 10)));
        await Wait.Until(() => bird.Ask("show bfd sessions"), sessions => sessions.Split(" 60.000 ").Length == 5);
        await scene.Middle.Run("nft", """
            add table inet nobfd
            add chain inet nobfd in { type filter hook input priority 0; udp dport 3784 drop; }
            add chain inet nobfd out { type filter hook output priority 0; udp dport 3784 drop; }
            """);
        await bird.Configure(BorderScene.Graceful, With(null));
        await scene.Bird.Configure(BorderScene.OfLeft, With(null)[1]);
        await scene.Frr.Configure("ospfd", "interface eth2", "no ip ospf bfd");
        await scene.Frr.Configure("ospf6d", "interface eth2", "no ipv6 ospf6 bfd");
        await scene.Middle.Run("nft", "delete table inet nobfd");

        await scene.AwaitReadiness();
        await bird.StopGracefully();
        await scene.AwaitCompletion();
        await scene.Bird.Configure(BorderScene.OfLeft, scene.Interfaces[1]);
        await scene.Frr.Configure("ospfd", "interface eth2", "ip ospf bfd");
        await scene.Frr.Configure("ospf6d", "interface eth2", "ipv6 ospf6 bfd");
        await Wait.Until(scene.Pawl.BfdSessionsUp, count => count == 4);
        Assert.Equal(0, await pinger.Lost());

        OspfInterface[] With(BfdOptions? bfd) => Array.ConvertAll(scene.Interfaces, it => it with { Options = new() { Bfd = bfd } });
    }

    [Fact(Explicit = true)]
    public async Task A_wrong_key_is_found_while_the_old_router_runs_and_giving_up_leaves_nothing_behind()
    {
        var scene = await BorderScene.Start(Bed, Keying.Named("md5"));
        await Frr.Start(scene.Middle, scene.Interfaces);
        await scene.Left.Pings(scene.Right);
        var wrong = Keying.Cryptographic(new TestKey(7, Algorithm.Md5, "mistyped"));
        scene.Pawl.Write(scene.Interfaces[0], scene.Interfaces[1] with { Keying = wrong }).Options = ["--take-over"];

        await (await scene.Pawl.Launch()).Says("On eth1 its packets fail Pawl's authentication: bad-digest");
        await scene.Pawl.Raises("takeover-pending");
        Assert.Equal(["ospf 20", "pawl 111"], await scene.KindsOfRoutes());
        (await scene.Pawl.Stop(Signal.Interrupt)).Expect(0);

        Assert.Equal(["ospf 20"], await scene.KindsOfRoutes());
    }

    [Theory(Explicit = true)]
    [InlineData(true, "= ospfv2 advertisement virtual link to 10.255.0.1")]
    [InlineData(false, "= ospfv3-ipv4 route 10.255.0.3/32: eth2")]
    public async Task Bird_is_compared_and_replaced_at_the_end_of_a_virtual_link_or_with_ipv4_under_ospfv3(bool isVirtual, string row)
    {
        Bed.Protocols = isVirtual ? Protocols.V2 : Protocols.BothOfV3;
        var (left, middle, right) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));

        // BIRD brings a virtual link up only if the last hop to its far end is a LAN.
        var transit = (await Bed.Lan(1, left, middle)).Ospf(Keying.Cryptographic()) with { Area = isVirtual ? "0.0.0.1" : "0.0.0.0" };
        var beyond = (await Bed.Lan(2, middle, right)).Ospf() with { Area = "0.0.0.2" };
        var backbone = (await Testbed.Link(3, left, await Bed.Node(4))).Ospf();
        await new PawlRouter(left).Write(VirtualTo(middle), backbone, transit).Start();
        await Bird.Start(right, beyond);
        var bird = await Bird.Start(middle, VirtualTo(left), transit, beyond);
        var pawl = new PawlRouter(middle).Write(VirtualTo(left), transit, beyond);
        await right.Learns(IpFamily.Ipv4, left.Loopback);
        string[] compare =
            [await PawlExecutable.Locate(), "compare", pawl.Configuration, "--with", "bird", "--socket", bird.Socket, "--all"];
        var agreed = await Wait.Until(() => middle.Try(compare), compared => compared.Status == 0);
        Assert.Contains(row, agreed.Output);

        pawl.Options = ["--take-over"];
        await (await pawl.Launch()).Says(isVirtual ? "10.255.0.1 on vlink:" : "Ready to take over");
        await bird.StopGracefully();
        await pawl.Process.Says("The takeover is complete");
        Assert.Equal(Bed.Protocols.Length, pawl.Process.Log.Split("graceful restart has ended: completed").Length - 1);

        Policy VirtualTo(Node end) =>
            BorderScene.Graceful with { VirtualLinks = isVirtual ? [transit with { Name = end.Id }] : [] };
    }

    [Theory(Explicit = true)]
    [InlineData("frr")]
    [InlineData("bird")]
    public async Task Where_there_is_another_way_a_drained_router_is_replaced_and_comes_back_with_no_help_and_no_loss(string daemon)
    {
        var (left, middle, right) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var md5 = Keying.Named("md5");
        var (near, far) = (await Testbed.Link(1, left, middle), await Testbed.Link(2, middle, right));
        var detour = await Testbed.Link(3, left, right);
        OspfInterface[] own = [near.Ospf(md5), far.Ospf(md5)];
        await Bird.Start(left, own[0], detour.Ospf() with { Cost = 100 });
        await Bird.Start(right, own[1], detour.Ospf() with { Cost = 100 });
        var old = await StartOld();
        await Use(near, far, middle, middle);
        var pinger = new Pinger(left, right, "0.02");

        await (old is Frr frr
            ? frr.Configure("ospfd", "router ospf", "max-metric router-lsa administrative")
            : ((Bird)old).Configure(new Policy { IsStubRouter = true }, own));
        await Use(detour, detour, right, left);
        await (old is Frr ? ((Frr)old).Stop() : ((Bird)old).Stop(Signal.Terminate));
        var pawl = await new PawlRouter(middle).Write(new Policy { ForPawl = new { StubRouter = new { OnStart = 15 } } }, own).Start();
        await Use(near, far, middle, middle);
        Assert.Equal(0, await pinger.Lost());

        (await pawl.Command("drain")).Expect(0);
        await Use(detour, detour, right, left);
        (await pawl.Stop(Signal.Interrupt)).Expect(0);
        old = await StartOld(isStubRouter: true);
        await middle.Pings(left);
        await middle.Pings(right);
        await (old is Frr back
            ? back.Configure("ospfd", "router ospf", "no max-metric router-lsa administrative")
            : ((Bird)old).Configure(Policy.Plain, own));
        await Use(near, far, middle, middle);
        Assert.Equal(0, await pinger.Lost());

        async Task<Router> StartOld(bool isStubRouter = false)
        {
            var policy = new Policy { IsStubRouter = isStubRouter };
            return daemon == "frr" ? await Frr.Start(middle, policy, own) : await Bird.Start(middle, policy, own);
        }

        Task Use(Link ofLeft, Link ofRight, Node afterLeft, Node afterRight) =>
            Task.WhenAll(left.Learns(right.Loopback, ofLeft.Address(afterLeft)), right.Learns(left.Loopback, ofRight.Address(afterRight)));
    }
}
