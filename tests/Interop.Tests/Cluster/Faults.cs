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
        var addresses = string.Join(", ", cut.Select(Cluster.Lan.Address));
        await silo.Node.Run("nft", $$"""
            add table ip cut
            add chain ip cut input { type filter hook input priority 0; }
            add chain ip cut output { type filter hook output priority 0; }
            add rule ip cut input ip saddr { {{addresses}} } drop
            add rule ip cut output ip daddr { {{addresses}} } drop
            """);
        await Task.WhenAll(scene.Lasts(seconds), scene.Routes());
        await silo.Node.Run("nft", "delete table ip cut");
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

    public async Task RestartEdge(Signal signal)
    {
        await Cluster.Edges[0].Process.Stop(signal);
        await Cluster.Edges[0].Launch();
        await scene.Routes();
        await scene.IsUnharmed($"the edge was restarted by {signal}");
    }

    /// <summary>The interfaces that the silo hands over find an edge that has no memento of them.</summary>
    public async Task KillEdgeDuringHandOver(int index)
    {
        var silo = Victim(index);
        await Cluster.Edges[0].Process.Stop(Signal.Kill);
        await Task.WhenAll(silo.Process.Stop(Signal.Terminate), Cluster.Edges[0].Launch());
        await scene.Routes();
        await scene.IsUnharmed($"the edge was killed while silo {silo.Name} handed over");
    }

    private PawlProcess Victim(int index)
    {
        Cluster.Manager = Cluster.Silos[(index + 1) % Cluster.Silos.Count];
        return Cluster.Silos[index];
    }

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
