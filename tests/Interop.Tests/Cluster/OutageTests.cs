using Pawl.Interop.Tests.Replay;

namespace Pawl.Interop.Tests.Cluster;

public sealed class OutageTests : InteropTest
{
    [Fact]
    public async Task With_every_silo_gone_the_edge_falls_silent_after_its_lease_and_the_cluster_comes_back_without_apply()
    {
        var (near, far, link) = await Pair();
        var capture = await Capture.Start(near, link);
        var cluster = await PawlCluster.Prepare(Bed, silos: 2, [near], "--lease", "6");
        var redis = await cluster.NewRedis().Start();
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic()));
        await cluster.Heal();
        await cluster.Apply(PawlConfiguration.Text(near, link.Ospf(Keying.Cryptographic())));
        await near.Pings(far);

        await Task.WhenAll(cluster.Silos.Select(silo => silo.Process.Stop(Signal.Kill)));
        await capture.CatchUp();
        var spoken = capture.From(near).Length;

        await cluster.Edges[0].Process.Says("its lease has ended");
        await bird.Sees(near, "down");
        await far.Forgets(near.Loopback);
        await capture.CatchUp();
        Assert.InRange(capture.From(near).Length - spoken, 1, 6);
        Assert.Contains(await near.OspfRoutes(), route => route.Prefix == far.Loopback);

        await Task.WhenAll(redis.Process.Stop(Signal.Kill), cluster.Edges[0].Process.Stop(Signal.Kill));
        await redis.Restart();
        await cluster.Heal();
        await far.Tells(near);
        await near.Pings(far);
        await cluster.HasNoAlarm();
        Numbers.StrictlyIncrease(capture.From(near));
    }

    [Fact]
    public async Task A_redis_that_was_flushed_or_restored_raises_an_alarm_and_no_number_is_reused()
    {
        var (near, far, extended) = await Pair();
        var cryptographic = await Testbed.Link(2, near, far);
        Capture[] captures = [await Capture.Start(near, extended), await Capture.Start(near, cryptographic)];
        var cluster = await PawlCluster.Prepare(Bed, silos: 1, [near]);
        var redis = await cluster.NewRedis().Start();
        await cluster.Heal();
        await Apply("first");
        await Speaks();

        await redis.Ask("flushall");
        await IsAlarmed();
        await Apply("second");
        Assert.Empty(await cluster.Show<AlarmRow>("alarms"));

        // What the silo gave back to the flushed store is enough to start from. It is also the backup.
        await redis.Process.Stop(Signal.Terminate);
        await Child.Run("cp", "-r", $"{redis.Folder}/appendonlydir", $"{redis.Folder}/backup");
        await Restart();
        await redis.Process.Stop(Signal.Terminate);
        await Child.Run("sh", "-ec", """cd "$0"; rm -r appendonlydir; mv backup appendonlydir""", redis.Folder);
        await Restart();

        await IsAlarmed();
        Assert.All(captures, capture => Numbers.StrictlyIncrease(capture.From(near)));

        Task Apply(string secret) => cluster.Apply(PawlConfiguration.Text(
            near, extended.Ospf(Keying.Extended(new TestKey(Secret: secret))),
            cryptographic.Ospf(Keying.Cryptographic(new TestKey(Secret: secret)))));

        Task Speaks() => Task.WhenAll(captures.Select(capture => capture.Hellos(near, 2)));

        Task IsAlarmed() => Wait.Until(
            async () =>
            {
                await cluster.Heal();
                return await cluster.Show<AlarmRow>("alarms");
            },
            alarms => alarms.Any(alarm => alarm.Kind == "store-rolled-back"));

        async Task Restart()
        {
            await Task.WhenAll(cluster.Silos[0].Process.Stop(Signal.Kill), cluster.Edges[0].Process.Stop(Signal.Kill));
            await redis.Restart();
            await cluster.Heal();
            await Speaks();
        }
    }
}
