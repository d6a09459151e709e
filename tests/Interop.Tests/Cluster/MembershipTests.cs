using System.Diagnostics;

namespace Pawl.Interop.Tests.Cluster;

public sealed class MembershipTests : InteropTest
{
    [Fact]
    public async Task A_silo_that_is_killed_while_redis_is_away_for_14_seconds_fails_over_inside_the_lease()
    {
        var scene = await SmallScene.Start(Bed);
        for (var round = 0; round < LongRun.Setting("PAWL_OUTAGE_ROUNDS", 1); round++)
        {
            var silo = scene.Cluster.Victim(await scene.Cluster.SiloOfTheRouter());
            await scene.IsUndisturbed();
            await scene.Redis.Process.Stop(Signal.Kill);
            await silo.Process.Stop(Signal.Kill);
            var learning = scene.Far.Tells(scene.Near);
            await scene.Lasts(14);
            await scene.Redis.Restart();
            var clock = Stopwatch.StartNew();

            await learning;
            LongRun.Say($"A route was learned {clock.Elapsed.TotalSeconds:0.0} s after Redis's return.");
            await scene.IsUndisturbed();
        }
    }

    [Fact]
    public async Task Of_two_silos_that_cannot_reach_each_other_one_leaves_and_it_rejoins_when_the_cut_is_mended()
    {
        var scene = await SmallScene.Start(Bed);
        var cluster = scene.Cluster;
        var router = await cluster.SiloOfTheRouter();
        var interfaces = (await cluster.Show<InterfaceRow>("interfaces")).Select(row => row.Silo).ToList();
        var other = cluster.Silos.Where(silo => silo != router).MaxBy(silo => interfaces.Contains(silo.Name))!;
        cluster.Manager = cluster.Silos.Single(silo => silo != router && silo != other);
        var logged = cluster.Manager.Process.Log.Length;

        await cluster.Cut(router, other.Node);
        await Wait.Until(() => router.Process.Log + other.Process.Log, log => log.Contains("is alive, and does not answer this one"));
        await scene.IsUndisturbed();
        await Wait.Until(() => router.Process.Log + other.Process.Log, log => log.Contains("Waiting to join the cluster"));

        // The grain directory would wait for a joining silo that it cannot reach, and the failover with it.
        Assert.DoesNotContain("is joining", cluster.Manager.Process.Log[logged..]);
        await PawlCluster.Mend(router);

        await cluster.Heal();
        await scene.IsUndisturbed();
        Assert.DoesNotContain("cannot go on", cluster.Manager.Process.Log);
    }

    [Fact]
    public async Task A_silo_that_returns_takes_its_share_of_the_routers()
    {
        var scene = await SmallScene.Start(Bed, silos: 2);
        var cluster = scene.Cluster;
        for (var number = 1; number <= 5; number++)
        {
            await cluster.Apply($$"""
                name: idle-{{number}}
                router-id: 10.255.1.{{number}}
                kernel: {table: {{100 + number}} }
                authentication: {mode: none}
                areas: {0: {interfaces: {absent{{number}}: {} } } }
                """);
        }

        await cluster.Victim(cluster.Silos[0]).Process.Stop(Signal.Terminate);

        await Wait.Until(cluster.Heal, rows => rows.Where(row => row.Kind == "silo").All(row => row.Routers?.Length == 3));
        await scene.IsUndisturbed();
    }
}
