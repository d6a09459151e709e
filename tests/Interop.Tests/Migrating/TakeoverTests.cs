using System.Text.RegularExpressions;

namespace Pawl.Interop.Tests.Migrating;

/// <summary>The steps are those of "Take over" in docs/migrating.md. Pawl has the old daemon's kernel metric, as after an import.</summary>
public sealed class TakeoverTests : InteropTest
{
    private static readonly Policy Exporting = BorderScene.Graceful with { Externals = [new("172.20.2.0/24")] };

    [Fact]
    public async Task Pawl_replaces_frr_on_a_border_router_with_no_ping_lost_and_frr_comes_back_with_none_lost_in_ipv4()
    {
        var scene = await BorderScene.Start(Bed, Keying.Named("md5"));
        var frr = await Frr.Start(scene.Middle, Exporting, scene.Interfaces);
        await frr.Configure("ospfd", "router ospf", "capability opaque", "graceful-restart grace-period 1800");
        await frr.Configure("ospf6d", "router ospf6", "graceful-restart grace-period 1800");
        await scene.Compare(ForPawl(kernelMetric: 20, externalMetric: 20), "--with", "frr", "--socket", frr.Folder);
        var pinger = new Pinger(scene.Left, scene.Right, "0.02");

        await scene.AwaitReadiness();
        await frr.Ask("graceful-restart prepare ip ospf");
        await frr.Ask("graceful-restart prepare ipv6 ospf", "ospf6d");
        await frr.Stop();
        await scene.AwaitCompletion();
        Assert.Equal(0, await pinger.Lost());
        Assert.Equal(["pawl 20"], await scene.KindsOfRoutes());

        await scene.Pawl.Apply(ForPawl(kernelMetric: 110, externalMetric: 20), scene.Interfaces);
        await Wait.Until(scene.KindsOfRoutes, kinds => kinds is ["pawl 110"]);

        // FRR numbers its packets from the clock, and the neighbors take none that is below Pawl's last.
        var last = (await scene.Pawl.Interfaces()).Max(row => row.Sequence ?? 0);
        (await scene.Pawl.Stop(Signal.Terminate)).Expect(0);
        await Wait.Until(() => DateTimeOffset.UtcNow.ToUnixTimeSeconds(), now => now > last + 5);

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

    [Fact]
    public async Task Pawl_replaces_bird_on_a_border_router_with_no_ping_lost_and_bird_comes_back()
    {
        var scene = await BorderScene.Start(Bed, Keying.Cryptographic());
        var bird = await Bird.Start(scene.Middle, Exporting, scene.Interfaces);
        await scene.Middle.Ip([.. scene.Middle.InEachFamily("172.20.2.0/24").Select(prefix => $"route add {prefix} dev lo")]);
        await scene.Compare(ForPawl(kernelMetric: 32, externalMetric: 100), "--with", "bird", "--socket", bird.Socket);
        var pinger = new Pinger(scene.Left, scene.Right, "0.02");

        await scene.AwaitReadiness();
        await bird.StopGracefully();

        // As if BGP had made it.
        await scene.Middle.Ip("route add 198.51.100.0/24 via 10.0.1.1 proto bird metric 32");
        await scene.AwaitCompletion();
        Assert.Equal(0, await pinger.Lost());
        Assert.Contains("1 routes of BIRD stay in table 254", scene.Pawl.Process.Log);
        await scene.Middle.Ip("route delete 198.51.100.0/24 proto bird");
        Assert.Equal(["pawl 32"], await scene.KindsOfRoutes());

        // BIRD 2.0.12 hangs in a graceful restart of its own if it is a DR, so the way back is seen.
        (await scene.Pawl.Stop(Signal.Interrupt)).Expect(0);
        await Bird.Start(scene.Middle, Exporting, scene.Interfaces);
        await Task.WhenAll(scene.Left.Tells(scene.Right), scene.Right.Tells(scene.Left));
        Assert.Equal(["bird 32"], await scene.KindsOfRoutes());
    }

    private static Policy ForPawl(int kernelMetric, int externalMetric) => BorderScene.Graceful with
    {
        ForPawl = new { Kernel = new { Metric = kernelMetric }, Redistribute = new { Kernel = new { Metric = externalMetric } } },
    };
}
