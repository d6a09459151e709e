using Pawl.Interop.Tests.Releases;

namespace Pawl.Interop.Tests.Cluster;

/// <summary>Alone, because the first test that needs the last release builds it.</summary>
[Collection(typeof(Alone))]
public sealed class MixedReleaseTests : InteropTest
{
    [Fact]
    public async Task A_silo_of_the_last_release_keeps_ospfv3_out_lists_an_unknown_alarm_and_goes_on_with_a_restored_membership_table()
    {
        var released = await ReleasedExecutable.Locate();
        var scene = await SmallScene.Start(Bed, silos: 2);
        var cluster = scene.Cluster;
        var old = cluster.Victim(cluster.Silos[0]);
        var current = cluster.Silos[1];
        await old.Process.Stop(Signal.Terminate);
        old.Executable = released;
        await cluster.Heal();
        await scene.IsUndisturbed();

        Assert.Contains($"Upgrade silo {old.Name} first", await cluster.RefusesOspfv3(scene.Near, current));
        var file = scene.Near.PathOf("trial.yaml");
        await File.WriteAllTextAsync(file, PawlConfiguration.Text(scene.Near, new Link(1).Ospf()), TestContext.Current.CancellationToken);
        Assert.Contains($"Upgrade silo {old.Name}", (await current.Command("apply", file, "--confirm-within", "1m")).Expect(2).Error);
        Assert.Contains("`max-paths`, which release 0.1.0 cannot read", await cluster.Refuses(scene.Near, current, new { MaxPaths = 2 }));
        var changing = new { Authentication = new { Mode = "none", AlsoAccept = new[] { new { Mode = "simple", Password = "sesame" } } } };
        Assert.Contains("`also-accept`, which release 0.1.0 cannot read", await cluster.Refuses(scene.Near, current, changing));

        await cluster.Cut(old, scene.Near);
        await cluster.Raises("failover-unavailable");
        Assert.Contains("no other could take over", (await Child.Try(released, "show", "alarms", "--state", old.State)).Expect(0).Output);
        await PawlCluster.Mend(old);
        await cluster.Heal();

        await scene.Redis.Ask("flushall");
        await cluster.Raises("store-rolled-back");
        await Wait.Until(() => scene.Redis.Ask("keys", "pawl/*"), Restored.HoldsARouter);

        // Its heartbeat is a script that edits its row, so this shows that the old release can both read and write the restored table.
        var restored = await Row();
        await Wait.Until(Row, row => row != restored);
        await scene.IsUndisturbed();
        await cluster.Victim(current).Process.Stop(Signal.Kill);
        await scene.IsUndisturbed();
        Assert.DoesNotContain("cannot go on", old.Process.Log);

        async Task<string> Row() => (await scene.Redis.Ask("hvals", "pawl/members/pawl")).Split('\n')
            .Single(row => row.StartsWith($"{{\"SiloAddress\":{{\"SiloAddress\":\"{old.Name}:", StringComparison.Ordinal)
                && row.Contains("\"Status\":3"));
    }
}
