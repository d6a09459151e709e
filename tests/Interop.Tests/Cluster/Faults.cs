namespace Pawl.Interop.Tests.Cluster;

/// <summary>What can be done to a <see cref="Scene"/>. Each fault ends with a check that nobody noticed.</summary>
public sealed class Faults(Scene scene)
{
    private PawlCluster Cluster => scene.Cluster;

    /// <param name="restartAtOnce">As a supervisor would, before the others have declared it dead.</param>
    public async Task KillSilo(int index, bool restartAtOnce = false)
    {
        var silo = Victim(index);
        await silo.Process.Stop(Signal.Kill);
        if (restartAtOnce)
            await silo.Launch();
        await scene.Routes(timed: true);
        await scene.IsUnharmed($"kill -9 of silo {silo.Name}");
    }

    public async Task RestartSilo(int index)
    {
        var silo = Victim(index);
        (await silo.Process.Stop(Signal.Terminate)).Expect(0);
        await scene.Routes();
        await scene.IsUnharmed($"a restart of silo {silo.Name}");
    }

    public async Task FreezeSilo(int index, int seconds)
    {
        var silo = Victim(index);
        silo.Process.Send(Signal.Stop);
        await scene.Lasts(seconds);
        silo.Process.Send(Signal.Continue);
        await scene.IsUnharmed($"silo {silo.Name} was frozen for {seconds} s");
    }

    /// <param name="from">Who is cut off from it.</param>
    public async Task PartitionSilo(int index, int seconds, Partition from)
    {
        var silo = Victim(index);
        var others = Cluster.Silos.Where(other => other != silo).Select(other => other.Node);
        var cut = from switch
        {
            Partition.Silos => others,
            Partition.Edge => [Cluster.Edges[0].Node],
            _ => [.. others, Cluster.Edges[0].Node, Cluster.Store],
        };
        await Cluster.Cut(silo, cut);
        await Task.WhenAll(scene.Lasts(seconds), scene.Routes());
        await PawlCluster.Mend(silo);
        await scene.IsUnharmed($"silo {silo.Name} was cut off from {from} for {seconds} s");
    }

    public async Task StopRedis(int seconds)
    {
        var master = await scene.Master();
        var replica = scene.Redis.Single(server => server != master);
        await Task.WhenAll(replica.Process.Stop(Signal.Kill), master.Process.Stop(Signal.Kill));
        await Task.WhenAll(scene.Lasts(seconds), scene.Routes());
        await master.Restart();
        await RestartAsReplica(replica, master);
        await StoreIsBack();
        await scene.IsUnharmed($"Redis was down for {seconds} s");
    }

    public async Task KillSiloWhileRedisIsAway(int index, int seconds)
    {
        var silo = Victim(index);
        await scene.HasNothingToMove();
        var master = await scene.Master();
        var replica = scene.Redis.Single(server => server != master);
        await Task.WhenAll(replica.Process.Stop(Signal.Kill), master.Process.Stop(Signal.Kill), silo.Process.Stop(Signal.Kill));
        await scene.Lasts(seconds);
        await master.Restart();
        await Task.WhenAll(RestartAsReplica(replica, master), scene.Routes());
        await StoreIsBack();
        await scene.IsUnharmed($"silo {silo.Name} was killed, with Redis down for {seconds} s");
    }

    /// <summary>Ends when the silos have given Redis back what a failover needs, and then kills one to prove it.</summary>
    public async Task FlushRedis(int index)
    {
        var master = await scene.Master();
        await master.Ask("flushall");
        await Wait.Until(() => master.Ask("keys", "pawl/*"), Restored.HoldsARouter);
        await Cluster.Raises("store-rolled-back");
        await scene.Routes();
        await KillSilo(index);
    }

    public async Task FailRedisOver()
    {
        var master = await scene.Master();
        var replica = scene.Redis.Single(server => server != master);
        await master.Process.Stop(Signal.Kill);
        await Task.WhenAll(scene.Promoted(replica), scene.Routes());
        await RestartAsReplica(master, replica);
        await StoreIsBack();
        await scene.IsUnharmed("a Sentinel failover");
    }

    /// <summary>With no interface on the move: <see cref="KillEdgeDuringHandOver"/> is for that.</summary>
    public async Task RestartEdge(Signal signal)
    {
        await scene.HasNothingToMove();
        await Cluster.Edges[0].Process.Stop(signal);
        await Cluster.Edges[0].Launch();
        await scene.Routes();
        await scene.IsUnharmed($"the edge was restarted by {signal}");
    }

    /// <summary>The interfaces that the silo hands over find an edge that has no checkpoint of them.</summary>
    public async Task KillEdgeDuringHandOver(int index)
    {
        var silo = Victim(index);
        await Cluster.Edges[0].Process.Stop(Signal.Kill);
        await Task.WhenAll(silo.Process.Stop(Signal.Terminate), Cluster.Edges[0].Launch());
        await scene.Routes();
        await scene.IsUnharmed($"the edge was killed while silo {silo.Name} handed over");
    }

    private PawlProcess Victim(int index) => Cluster.Victim(Cluster.Silos[index]);

    private async Task RestartAsReplica(RedisServer server, RedisServer master) =>
        await server.Restart("--replicaof", $"{Cluster.Lan.Address(Cluster.Store)}", $"{master.Port}");

    private async Task StoreIsBack()
    {
        await Wait.Until(() => Cluster.Show<AlarmRow>("alarms"), alarms => alarms.All(alarm => alarm.Kind != "store-unavailable"));
        await scene.Routes();
    }
}

public enum Partition
{
    Everything,
    Silos,
    Edge,
}
