namespace Pawl.Interop.Tests.Cluster;

/// <summary>A cluster that routes well, and could not fail over.</summary>
public sealed class ReadinessTests : InteropTest
{
    private const string Alarm = "failover-unavailable";

    [Fact]
    public async Task The_alarm_and_the_metric_tell_of_a_redis_that_takes_no_writes_an_edge_with_one_stream_and_a_last_silo()
    {
        var scene = await SmallScene.Start(Bed, silos: 2, "--http", "127.0.0.1:9100");
        var cluster = scene.Cluster;
        var (first, second) = (cluster.Silos[0], cluster.Silos[1]);
        await IsReady(first, true);

        await scene.Redis.Ask("config", "set", "min-replicas-to-write", "1");
        await IsReady(first, false);
        await cluster.Raises(Alarm, "NOREPLICAS");
        await scene.Redis.Ask("config", "set", "min-replicas-to-write", "0");
        await IsReady(first, true);
        await cluster.HasNoAlarm();

        await cluster.Cut(second, scene.Near);
        await cluster.Raises(Alarm, "The edge default has a stream to no other silo");
        await PawlCluster.Mend(second);
        await cluster.Heal();

        await second.Process.Stop(Signal.Kill);
        await cluster.Raises(Alarm, "No other silo is active");
        await IsReady(first, false);
        await cluster.Heal();
        await IsReady(first, true);
        await cluster.HasNoAlarm();
        await scene.IsUndisturbed();
    }

    [Fact]
    public async Task A_cluster_that_never_had_a_second_silo_shows_in_the_metric_and_raises_no_alarm()
    {
        var scene = await SmallScene.Start(Bed, silos: 1, "--http", "127.0.0.1:9100");

        await scene.Lasts(11);

        await IsReady(scene.Cluster.Silos[0], false);
        Assert.Empty(await scene.Cluster.Show<AlarmRow>("alarms"));
    }

    private static Task<string> IsReady(PawlProcess silo, bool isReady) => Wait.Until(
        () => Inside.Answers(silo.Node, "http://127.0.0.1:9100/metrics", 200),
        metrics => metrics.Split('\n').Any(line =>
            line.StartsWith("pawl_cluster_failover_ready", StringComparison.Ordinal) && line.Split(' ')[1] == (isReady ? "1" : "0")));
}
