using static Pawl.Interop.Tests.Rig.LongRun;

namespace Pawl.Interop.Tests.Cluster;

[Collection(typeof(Alone))]
public sealed class NonStopTests : InteropTest
{
    [Fact]
    public async Task No_neighbor_notices_a_dead_frozen_or_partitioned_silo_a_lost_redis_or_a_killed_edge()
    {
        await using var scene = new Scene();
        await scene.Start(Bed);
        var faults = new Faults(scene);

        var recording = await scene.Record();
        for (var silo = 0; silo < 3; silo++)
            await faults.KillSilo(silo);
        await scene.Refuses(recording);
        for (var silo = 0; silo < 3; silo++)
            await faults.RestartSilo(silo);
        await faults.FreezeSilo(await SiloOfTheRouter(scene), seconds: 15);
        await faults.PartitionSilo(await SiloOfTheRouter(scene), seconds: 6, Partition.Everything);
        await scene.HasNothingToMove();
        await faults.StopRedis(seconds: 30);
        await faults.FailRedisOver();
        await faults.RestartEdge(Signal.Kill);
        var busy = (await scene.Cluster.Heal()).First(row => row is { Kind: "silo", Interfaces: > 0 });
        await faults.KillEdgeDuringHandOver(scene.Cluster.Silos.FindIndex(silo => silo.Name == busy.Name));

        await scene.Refuses(await scene.Record());
        await scene.HoldsItsInvariants();
        await scene.Cluster.HasNoAlarm();
    }

    /// <summary>docs/cluster.md gives the command for the long run.</summary>
    [Fact(Explicit = true)]
    public async Task Chaos_costs_no_adjacency_and_breaks_no_invariant()
    {
        var seed = Setting("PAWL_CHAOS_SEED", 1);
        var count = Setting("PAWL_CHAOS_FAULTS", 4);
        var only = Environment.GetEnvironmentVariable("PAWL_CHAOS_ONLY") ?? "";
        var random = new Random(seed);
        await using var scene = new Scene();
        await scene.Start(Bed);
        var faults = new Faults(scene);
        (string Name, int Weight, Func<int, Task> Inflict)[] kinds =
        [
            ("kill silo", 6, silo => faults.KillSilo(silo, restartAtOnce: random.Next(2) == 0)),
            ("restart silo", 3, faults.RestartSilo),
            ("freeze silo", 3, silo => faults.FreezeSilo(silo, random.Next(1, 13))),
            ("partition silo", 3, silo => faults.PartitionSilo(silo, random.Next(1, 7), (Partition)random.Next(3))),
            ("stop redis", 1, _ => faults.StopRedis(random.Next(1, 5))),
            ("fail redis over", 1, _ => faults.FailRedisOver()),
            ("flush redis and kill silo", 1, faults.FlushRedis),
            ("stop redis and kill silo", 1, silo => faults.KillSiloWhileRedisIsAway(silo, random.Next(1, 15))),
            ("kill edge during hand-over", 1, faults.KillEdgeDuringHandOver),
            ("restart edge", 3, _ => faults.RestartEdge(random.Next(2) == 0 ? Signal.Kill : Signal.Terminate)),
        ];
        var urn = kinds.Where(kind => kind.Name.Contains(only)).SelectMany(kind => Enumerable.Repeat(kind, kind.Weight)).ToArray();

        List<string> done = [];
        while (done.Count < count)
        {
            var (name, _, inflict) = urn[random.Next(urn.Length)];
            Say($"{DateTime.UtcNow:HH:mm:ss} seed {seed}, fault {done.Count + 1}: {name}");
            await inflict(random.Next(3));
            done.Add(name);
        }

        await scene.Refuses(await scene.Record());
        await scene.HoldsItsInvariants();
        string[] expected = done.Contains("flush redis and kill silo") ? ["store-rolled-back"] : [];
        await Wait.Until(() => scene.Cluster.Show<AlarmRow>("alarms"), alarms => alarms.Select(row => row.Kind).SequenceEqual(expected));
        var seconds = scene.Recoveries.Select(time => time.TotalSeconds).Order().DefaultIfEmpty().ToList();
        Say($"{string.Join(", ", done.CountBy(name => name).Select(kind => $"{kind.Value} {kind.Key}"))}.");
        Say($"{scene.Pings} pings, {scene.RouteChanges} route changes, {scene.PacketsSent} packets from the edge.");
        Say($"From kill -9 to a new route in the kernel: median {seconds[seconds.Count / 2]:0.0} s, longest {seconds[^1]:0.0} s.");
    }

    private static async Task<int> SiloOfTheRouter(Scene scene) => scene.Cluster.Silos.IndexOf(await scene.Cluster.SiloOfTheRouter());
}
