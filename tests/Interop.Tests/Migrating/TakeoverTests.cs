using System.Text.RegularExpressions;

namespace Pawl.Interop.Tests.Migrating;

/// <summary>The steps are those of "Take over" in docs/migrating.md, from the import of the old router's own files.</summary>
public sealed class TakeoverTests : InteropTest
{
    private static readonly Policy Exporting = BorderScene.Graceful with { Externals = [new("172.20.2.0/24")] };

    [Fact]
    public async Task Pawl_replaces_frr_on_a_border_router_with_no_ping_lost()
    {
        var (scene, _, _) = await ReplaceFrr();

        // OSPFv3 runs under FRR's interface IDs, which the file does not have.
        Assert.DoesNotContain("drop", (await scene.Pawl.Command("apply", scene.Pawl.Configuration, "--dry-run")).Expect(0).Output);
        var foretold = await scene.Pawl.Command("what-if", "--config", scene.Pawl.Configuration);
        Assert.Contains("No route would change", foretold.Expect(0).Output);
    }

    [Fact]
    public Task Pawl_replaces_bird_on_a_border_router_with_no_ping_lost() => ReplaceBird();

    [Fact(Explicit = true)]
    public async Task Frr_comes_back_within_its_grace_period_with_no_ping_lost_in_ipv4()
    {
        var (scene, frr, pinger) = await ReplaceFrr();

        await PrepareToGoBack(scene.Pawl);
        await Wait.Until(scene.KindsOfRoutes, kinds => kinds is ["pawl 110"]);

        // FRR numbers its packets from the clock, and the neighbors take none that is below Pawl's last.
        var last = (await scene.Pawl.Interfaces()).Max(row => row.Sequence ?? 0);
        (await scene.Pawl.Stop(Signal.Terminate)).Expect(0);
        await Wait.Until(() => DateTimeOffset.UtcNow.ToUnixTimeSeconds(), now => now > last + 5, Wait.Deadline * 2);

        // FRR 8.4's ospf6d does not get out of a graceful restart as a DR, so it starts afresh, and IPv6 sees that.
        File.Delete(Path.Combine(frr.Folder, "ospf6d-gr.json"));
        await frr.StartAgain();
        foreach (var family in scene.Middle.Families)
        {
            await Wait.Until(
                () => scene.Middle.Ip($"{family.Flag} -o route show proto ospf"),
                routes => new[] { scene.Left, scene.Right }
                    .All(end => Regex.IsMatch(routes, $@"(?m)^{family.Twin(end.Id)} nhid \d{{1,9}} ")));
        }

        await scene.Middle.Ip("nexthop flush protocol 188");
        await scene.Right.Tells(scene.Left);
        Assert.Equal(["ospf 20"], await scene.KindsOfRoutes());
        Assert.Equal(0, await pinger.Lost(IpFamily.Ipv4));
        await scene.Left.Pings(scene.Right);
    }

    [Fact(Explicit = true)]
    public async Task Bird_comes_back_by_an_ordinary_start()
    {
        var scene = await ReplaceBird();

        (await scene.Pawl.Stop(Signal.Interrupt)).Expect(0);
        await Bird.Start(scene.Middle, Exporting, scene.Interfaces);

        await Task.WhenAll(scene.Left.Tells(scene.Right), scene.Right.Tells(scene.Left));
        Assert.Equal(["bird 32"], await scene.KindsOfRoutes());
    }

    [Fact]
    public async Task Pawl_is_not_ready_while_bfd_is_up_and_says_so_when_bird_ends_with_a_goodbye()
    {
        Bed.Protocols = Protocols.DualStack;
        var (near, far, link) = await Pair();
        var watched = link.Ospf() with { Options = new() { Bfd = new(300) } };
        var old = await Bird.Start(near, watched);
        var neighbor = await Bird.Start(far, watched);
        var pawl = new PawlRouter(near) { Options = ["--take-over"] }.Write(watched);

        await (await pawl.Launch()).Says($"BFD is up with {far.Id} on eth1, {far.Id} on eth1 (ospfv3)");
        await neighbor.Configure([link.Ospf()]);
        await Wait.Until(
            pawl.Alarms, alarms => alarms.Any(alarm => alarm.Message.Contains($"Ready to take over, with {far.Id} on eth1, {far.Id}")));

        // It lacks `graceful restart on`.
        await old.StopGracefully();
        await pawl.Process.Says("has said goodbye to its neighbors");
    }

    private static async Task PrepareToGoBack(PawlRouter pawl)
    {
        var rest = Regex.Replace(await File.ReadAllTextAsync(pawl.Configuration), @"(?m)^(kernel|graceful-restart):.*\n( .*\n)*", "");
        await File.WriteAllTextAsync(pawl.Configuration, $"{rest}\nkernel: {{metric: 110}}\ngraceful-restart: {{on-stop: true}}\n");
        (await pawl.Command("apply", pawl.Configuration)).Expect(0);
    }

    private async Task<(BorderScene Scene, Frr Frr, Pinger Pinger)> ReplaceFrr()
    {
        var scene = await BorderScene.Start(Bed, Keying.Named("md5"));
        var frr = await Frr.Start(scene.Middle, Exporting with { IsGraceful = false }, scene.Interfaces);
        await frr.Configure("ospfd", "router ospf", "capability opaque", "graceful-restart grace-period 1800");
        await frr.Configure("ospf6d", "router ospf6", "graceful-restart grace-period 1800");
        await scene.Import(Path.Combine(frr.Folder, "ospfd.conf"), Path.Combine(frr.Folder, "ospf6d.conf"));
        await scene.Compare("--with", "frr", "--socket", frr.Folder);
        var pinger = new Pinger(scene.Left, scene.Right, "0.02");

        await scene.AwaitReadiness();
        await frr.Ask("graceful-restart prepare ip ospf");
        await frr.Ask("graceful-restart prepare ipv6 ospf", "ospf6d");
        await frr.Stop();
        await scene.AwaitCompletion();

        Assert.Equal(0, await pinger.Lost());
        Assert.Equal(["pawl 20"], await scene.KindsOfRoutes());
        return (scene, frr, pinger);
    }

    private async Task<BorderScene> ReplaceBird()
    {
        var scene = await BorderScene.Start(Bed, Keying.Cryptographic());
        var bird = await Bird.Start(scene.Middle, Exporting, scene.Interfaces);
        await scene.Import(bird.Configuration);
        await scene.Compare("--with", "bird", "--socket", bird.Socket);
        var pinger = new Pinger(scene.Left, scene.Right, "0.02");

        await scene.AwaitReadiness();
        await bird.StopGracefully();

        // As if BGP had made it.
        await scene.Middle.Ip("route add 198.51.100.0/24 via 10.0.1.1 proto bird metric 32");
        await scene.AwaitCompletion();

        Assert.Equal(0, await pinger.Lost());
        await scene.Pawl.Process.Says("1 routes of BIRD stay in table 254");
        await scene.Middle.Ip("route delete 198.51.100.0/24 proto bird");
        Assert.Equal(["pawl 32"], await scene.KindsOfRoutes());
        return scene;
    }
}
