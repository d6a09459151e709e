using Pawl.Interop.Tests.Cluster;

namespace Pawl.Interop.Tests.Lifecycle;

public sealed class ConfirmTests : InteropTest
{
    [Fact]
    public async Task A_change_that_is_not_confirmed_is_undone_also_after_a_crash_and_although_the_file_has_it()
    {
        var (near, far, link) = await Pair();
        var ospf = link.Ospf(Keying.Cryptographic());
        await Bird.Start(far, ospf);
        var pawl = await PawlRouter.Start(near, ospf);
        await far.Pings(near);
        Assert.Contains("from 1s to 24h", (await Try(ospf, "soon")).Expect(2).Error);
        Assert.Contains("no change to confirm", (await pawl.Command("confirm")).Expect(1).Error);

        // A wrong key locks the operator out. Neither a crash nor a reload confirms it.
        var wrongKey = link.Ospf(Keying.Cryptographic(new TestKey(Secret: "mistyped-secret")));
        Assert.Contains("within 600 s", (await Try(wrongKey, "10m")).Expect(0).Output);
        await far.Forgets(near.Loopback);
        await Crash();
        Assert.Contains(pawl.Configuration, (await pawl.Raises("change-pending")).Message);
        await pawl.Drops(link, "bad-digest");
        pawl.Process.Send(Signal.Hangup);
        Assert.Contains("pawl confirm", (await pawl.Raises("reload-failed")).Message);
        Assert.Equal(1, (await Child.Try("grep", "-rqE", "sesame-1|mistyped-secret", pawl.State)).Status);

        // A second change has its own deadline, which the next process keeps. It goes back to before the first.
        (await Try(wrongKey with { Cost = 25 }, "6s")).Expect(0);
        Assert.DoesNotContain("change-undone", (await Crash()).Error);
        Assert.Contains("still has it", (await pawl.Raises("change-undone")).Message);
        await HasCost(10);
        await far.Pings(near);
        Assert.Contains("was not confirmed within 6 s", (await pawl.Command("confirm")).Expect(1).Error);

        // This deadline passes while no process runs.
        (await Try(ospf with { Cost = 30 }, "3s")).Expect(0);
        var deadline = DateTime.UtcNow.AddSeconds(3);
        await pawl.Stop(Signal.Kill);
        await Wait.Until(() => DateTime.UtcNow, now => now > deadline);
        await pawl.Start();
        Assert.Contains("within 3 s", (await pawl.Raises("change-undone")).Message);
        await HasCost(10);

        (await Try(ospf with { Cost = 40 }, "10m")).Expect(0);
        (await pawl.Command("confirm")).Expect(0);
        Assert.DoesNotContain(await pawl.Alarms(), alarm => alarm.Kind is "change-pending" or "change-undone" or "reload-failed");
        await Crash();
        await HasCost(40);
        Assert.DoesNotContain(await pawl.Alarms(), alarm => alarm.Kind is "change-pending" or "change-undone" or "reload-failed");

        Task<Outcome> Try(OspfInterface changed, string within) =>
            pawl.Write(changed).Command("apply", pawl.Configuration, "--confirm-within", within);

        Task HasCost(int cost) => Wait.Until(() => pawl.Route(far.Loopback), route => route?.Cost == cost);

        async Task<Outcome> Crash()
        {
            var killed = await pawl.Stop(Signal.Kill);
            await pawl.Start();
            return killed;
        }
    }

    [Fact]
    public async Task A_cluster_undoes_a_change_after_a_failover_and_without_its_store_and_deletes_a_new_router()
    {
        var scene = await SmallScene.Start(Bed, silos: 2);
        var cluster = scene.Cluster;
        var ospf = new Link(1).Ospf(Keying.Cryptographic());
        var file = scene.Near.PathOf("trial.yaml");
        await Try(PawlConfiguration.Text(scene.Near, ospf with { Cost = 20 }), "10m");
        (await cluster.Manager.Command("confirm")).Expect(0);

        var victim = cluster.Victim(await cluster.SiloOfTheRouter());
        await Try(PawlConfiguration.Text(scene.Near, ospf with { Cost = 30 }), "8s");
        await victim.Process.Stop(Signal.Kill);
        Assert.DoesNotContain("change-undone", victim.Process.Log);
        await cluster.Raises("change-undone", "within 8 s");
        await HasCost(20);

        await Try("{name: new, router-id: 10.9.9.9, kernel: {table: 9}, areas: {0: {interfaces: {lo: {passive: true}}}}}", "1s");
        await cluster.Manager.Process.Says("Router new did not exist before its trial");
        await Wait.Until(() => cluster.Manager.Command("confirm", "--router", "new"), told => told.Error.Contains("was undone"));

        await Try(PawlConfiguration.Text(scene.Near, ospf with { Cost = 40 }), "3s");
        Assert.DoesNotContain(await cluster.Show<ClusterRow>("cluster"), row => row.Name == "new");
        scene.Redis.Process.Send(Signal.Stop);
        await cluster.Manager.Process.Says("within 3 s, and was undone");
        await Wait.Until(() => scene.Bird.Ask("show ospf state"), state => state.Contains($"router {scene.Far.Id} metric 20"));
        scene.Redis.Process.Send(Signal.Continue);
        await scene.IsUndisturbed();

        async Task Try(string text, string within)
        {
            await File.WriteAllTextAsync(file, text);
            (await cluster.Manager.Command("apply", file, "--confirm-within", within)).Expect(0);
        }

        Task HasCost(int cost) =>
            Wait.Until(() => cluster.Show<RouteRow>("routes"), all => all.Any(it => it.Prefix == scene.Far.Loopback && it.Cost == cost));
    }
}
