using Pawl.Interop.Tests.Cluster;

namespace Pawl.Interop.Tests.Areas;

[Collection(typeof(Alone))]
public sealed class FailoverTests : InteropTest
{
    [Fact]
    public async Task A_virtual_link_an_nssa_a_name_and_externals_of_each_source_outlast_the_silo_of_their_router()
    {
        var (edge, core, inner) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var transit = (await Testbed.Link(1, edge, core)).Ospf() with { Area = "0.0.0.1", IsBroadcast = true };
        var branch = (await Testbed.Link(2, edge, inner)).Ospf() with { Area = "0.0.0.2" };
        var (keying, nssa) = (Keying.Cryptographic(), new OspfArea(branch.Area, "nssa"));
        var backbone = (await Testbed.Link(3, core, await Bed.Node(4))).Ospf();
        var bird = await Bird.Start(core, new Policy { VirtualLinks = [VirtualLinkTests.To(edge, keying)] }, backbone, transit);
        await Bird.Start(inner, new Policy { Areas = [nssa], Externals = [new("172.20.1.0/24")] }, branch);
        await edge.Ip("route add blackhole 172.20.2.0/24");
        var cluster = await PawlCluster.Prepare(Bed, silos: 2, [edge]);
        await cluster.NewRedis().Start();
        await cluster.Heal();
        var policy = new Policy
        {
            Areas = [nssa],
            VirtualLinks = [VirtualLinkTests.To(core, keying)],
            ForPawl = new { Name = "remote", Redistribute = new { Kernel = new { } } },
        };
        await cluster.Apply(PawlConfiguration.Text(edge, policy, transit, branch));
        (await cluster.Manager.Command("announce", "172.20.3.0/24")).Expect(0);
        string[] externals = ["172.20.1.0/24", "172.20.2.0/24", "172.20.3.0/24"];
        await Task.WhenAll(externals.Select(prefix => core.Learns(prefix)));
        await LearnedRoute.Appears(bird, inner.Loopback, "inter-area", 20);
        await Wait.Until(() => cluster.Show<NeighborRow>("neighbors"), rows => rows.Count(row => row.State == "full") == 3);
        await inner.Tells(core);
        var (changes, monitor) = (await bird.StateChanges(edge), core.Start("ip", "-4", "monitor", "route"));

        var holder = (await cluster.Heal()).Single(row => row.Kind == "router").Silos![0];
        cluster.Manager = cluster.Silos.Single(silo => silo.Name != holder);
        await cluster.Silos.Single(silo => silo.Name == holder).Process.Stop(Signal.Kill);

        await inner.Tells(core);
        await edge.Ip("route add blackhole 172.20.4.0/24");
        await core.Learns("172.20.4.0/24");
        Assert.DoesNotContain("Deleted", monitor.Log);
        Assert.Equal(changes, await bird.StateChanges(edge));
        Assert.Contains("\"host-name\":\"remote\"", (await cluster.Manager.Command("show", "database", "--json")).Output);
        Assert.Contains(
            "Chosen: from 10.255.0.3, nssa-2", (await cluster.Manager.Command("show", "route", externals[0], "--explain")).Output);
    }
}
