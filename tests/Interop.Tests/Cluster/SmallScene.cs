using Pawl.Interop.Tests.Replay;
using Capture = Pawl.Interop.Tests.Rig.Capture;

namespace Pawl.Interop.Tests.Cluster;

/// <summary>Silos on one Redis, and an edge with a Full adjacency to BIRD. Lighter than <see cref="Scene"/>.</summary>
internal sealed record SmallScene(PawlCluster Cluster, RedisServer Redis, Node Near, Node Far, Capture Capture, Bird Bird, int Changes)
{
    public static async Task<SmallScene> Start(Testbed bed, int silos = 3, params string[] options)
    {
        var near = await bed.Node(1);
        var far = await bed.Node(2);
        var link = await Testbed.Link(1, near, far);
        var capture = await Capture.Start(near, link);
        var cluster = await PawlCluster.Prepare(bed, silos, [near], options);
        var redis = await cluster.NewRedis().Start();
        var ospf = link.Ospf(Keying.Cryptographic());
        var bird = await Bird.Start(far, ospf);
        await cluster.Heal();
        await cluster.Apply(PawlConfiguration.Text(near, ospf));
        await bird.Sees(near, "full");
        await near.Pings(far);
        Assert.DoesNotContain(cluster.Silos, silo => silo.Process.Log.Contains("was flushed"));
        return new(cluster, redis, near, far, capture, bird, await bird.StateChanges(near));
    }

    /// <summary>Lets so many seconds pass, by BIRD's Hellos.</summary>
    public Task Lasts(int seconds) => Capture.Hellos(Far, seconds);

    /// <summary>A new route crosses in each direction, BIRD has seen no change of state, and no number was sent twice.</summary>
    public async Task IsUndisturbed()
    {
        await Task.WhenAll(Far.Tells(Near), Near.Tells(Far));
        Assert.Equal(Changes, await Bird.StateChanges(Near));
        Numbers.StrictlyIncrease(Capture.From(Near));
    }

    public async Task<PawlProcess> KillSiloOfTheRouter()
    {
        var silo = Cluster.Victim(await Cluster.SiloOfTheRouter());
        await silo.Process.Stop(Signal.Kill);
        return silo;
    }
}
