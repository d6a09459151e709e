namespace Pawl.Interop.Tests.Cluster;

/// <summary>Redis loses data under running silos.</summary>
public sealed class LostStoreTests : InteropTest
{
    [Fact]
    public async Task After_a_flush_a_silo_that_starts_at_once_joins_the_others_and_a_killed_one_fails_over()
    {
        var scene = await SmallScene.Start(Bed);
        var cluster = scene.Cluster;
        var holder = await cluster.SiloOfTheRouter();
        var late = cluster.Victim(cluster.Silos.First(silo => silo != holder));
        await late.Process.Stop(Signal.Terminate);

        await scene.Redis.Ask("flushall");
        await cluster.Heal();
        await cluster.Raises("store-rolled-back");
        await scene.IsUndisturbed();
        await Wait.Until(() => scene.Redis.Ask("keys", "pawl/*"), Restored.HoldsARouter);
        await scene.KillSiloOfTheRouter();

        await scene.IsUndisturbed();
        await cluster.Raises("store-rolled-back");
        Assert.DoesNotContain(cluster.Silos, silo => silo.Process.Log.Contains("cannot go on"));
    }

    [Fact]
    public async Task A_silo_that_founded_a_cluster_on_the_flushed_redis_gives_way_to_the_running_one()
    {
        var scene = await SmallScene.Start(Bed);
        var cluster = scene.Cluster;
        var holder = await cluster.SiloOfTheRouter();
        var late = cluster.Victim(cluster.Silos.First(silo => silo != holder));
        var running = cluster.Silos.FindAll(silo => silo != late);
        await late.Process.Stop(Signal.Terminate);
        await scene.IsUndisturbed();

        await Task.WhenAll(running.Select(silo => cluster.Cut(silo, cluster.Store)));
        await scene.Redis.Ask("flushall");
        await (await late.Launch()).Says("is ready");
        await Task.WhenAll(running.Select(PawlCluster.Mend));

        await late.Process.Says("starts again");
        Assert.Contains(await cluster.Heal(), row => row is { Kind: "router", State: "running" });
        await scene.IsUndisturbed();
        Assert.DoesNotContain(running, silo => silo.Process.Log.Contains("cannot go on"));
    }

    [Fact]
    public async Task After_a_backup_is_restored_whose_silos_are_long_gone_a_killed_silo_fails_over()
    {
        var scene = await SmallScene.Start(Bed);
        var cluster = scene.Cluster;
        await scene.Redis.BackUp();
        foreach (var silo in cluster.Silos)
        {
            await cluster.Victim(silo).Process.Stop(Signal.Terminate);
            await cluster.Heal();
        }

        await scene.IsUndisturbed();
        await scene.Redis.Restore();
        await cluster.Raises("store-rolled-back");
        await scene.IsUndisturbed();
        await scene.KillSiloOfTheRouter();

        await scene.IsUndisturbed();
        await cluster.Raises("store-rolled-back");
        Assert.DoesNotContain(cluster.Silos, silo => silo.Process.Log.Contains("cannot go on"));
        await cluster.Heal();
    }
}
