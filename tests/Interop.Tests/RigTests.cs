namespace Pawl.Interop.Tests;

/// <summary>The rig without Pawl. If one of these fails, the fault is in the rig or the machine.</summary>
public sealed class RigTests : InteropTest
{
    [Fact]
    public async Task Bird_and_frr_route_both_families_over_a_lan_and_their_logs_show_a_disturbance()
    {
        Bed.Protocols = Protocols.DualStack;
        var (near, far) = (await Bed.Node(1), await Bed.Node(2));
        var lan = await Bed.Lan(1, near, far);
        var ospf = lan.Ospf(Keying.Named("md5"));
        var capture = await Capture.Start(near, lan);
        var (bird, frr) = (await Bird.Start(near, ospf), await Frr.Start(far, ospf));

        var adjacency = await Adjacency.Between(bird, frr);
        await near.Pings(far);
        await adjacency.IsUndisturbed();
        Assert.All(capture.From(far), packet => Assert.True(packet.IsSignedWith(ospf.Under(packet.Header!.Value.Protocol).Keying)));

        var before = (Bird: await bird.StateChanges(far), Frr: await frr.StateChanges(near));
        await far.Lose(100);
        await Wait.Until(() => frr.StateChanges(near), changes => changes > before.Frr);
        await Wait.Until(() => bird.StateChanges(far), changes => changes > before.Bird);
        Assert.NotEqual(0, await far.StopLosing());
    }

    [Theory]
    [InlineData(RoutingProtocol.Ospfv2)]
    [InlineData(RoutingProtocol.Ospfv3)]
    [InlineData(RoutingProtocol.Ospfv3Ipv4)]
    public async Task Bird_hears_a_scripted_neighbor(RoutingProtocol protocol)
    {
        Bed.Protocols = [protocol];
        var (near, far, link) = await Pair();
        var ospf = link.Ospf(Keying.Cryptographic()) with { Dead = 60 };
        var capture = await Capture.Start(near, link);
        var bird = await Bird.Start(near, ospf);
        var neighbor = new ScriptedNeighbor(far, link, ospf);
        await capture.Hellos(near, 1);

        neighbor.Send(neighbor.Hello(0, 41));

        await bird.Sees(far, "init");
        await capture.CatchUp();
        Assert.Equal(41u, Assert.Single(capture.From(far)).Sequence.Counter);
    }

    [Fact]
    public async Task A_testbed_leaves_no_process_namespace_or_file()
    {
        string[] traces;
        await using (var bed = new Testbed())
        {
            var node = await bed.Node(1);
            traces = [$"/proc/{node.Start("sleep", "infinity").Id}", $"/run/netns/{node.Namespace}", bed.Folder];
            Assert.All(traces, path => Assert.True(Path.Exists(path)));
        }

        Assert.DoesNotContain(traces, Path.Exists);
    }
}
