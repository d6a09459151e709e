namespace Pawl.Interop.Tests.Cluster;

public sealed class AlarmListTests : InteropTest
{
    [Fact]
    public async Task With_redis_stopped_and_the_catalog_dead_the_alarms_of_the_living_show_and_what_is_missing_is_named()
    {
        var (near, _, link) = await Pair();
        var cluster = await PawlCluster.Prepare(Bed, silos: 3, [near]);
        var redis = await cluster.NewRedis().Start();

        // The catalog and the router are on the first silo, because they start while it is the only one.
        var first = cluster.Silos[0];
        await first.Launch();
        await Wait.Until(() => cluster.TryApply(PawlConfiguration.Text(near, link.Ospf(Keying.Cryptographic()))), done => done.Status == 0);
        await cluster.Heal();
        var asked = cluster.Silos[1];
        await Wait.Until(() => Alarms(asked), alarms => alarms is []);

        // Each silo notices by itself that Redis is gone. Without Redis nobody can be declared dead, so nothing fails over.
        await redis.Process.Stop(Signal.Kill);
        await first.Process.Stop(Signal.Kill);

        foreach (var silo in cluster.Silos[1..])
        {
            var alarms = await Alarms(silo);
            Assert.Contains(new Row("silo-unavailable", Silo: first.Name), alarms);
            Assert.Contains(alarms, alarm => alarm.Kind == "catalog-unavailable");
        }

        Assert.Contains(await Alarms(asked), alarm => alarm is { Kind: "router-unavailable", Router: not null });
        await Wait.Until(
            () => Alarms(asked),
            alarms => cluster.Silos[1..].All(silo => alarms.Contains(new Row("failover-unavailable", Silo: silo.Name))),
            what: "each living silo to say that it cannot fail over");
        var text = (await asked.Command("show", "alarms", "--router", "any")).Expect(0).Output;
        Assert.Contains($"Silo {first.Name} does not answer", text);

        await redis.Restart();
        cluster.Manager = asked;
        await cluster.Heal();
        await Wait.Until(() => Alarms(asked), alarms => alarms is []);
    }

    private static async Task<Row[]> Alarms(PawlProcess silo) =>
        Json.Rows<Row>((await ManagementSocket.Show(silo.State, "alarms")).Expect(0).Output);

    private sealed record Row(string Kind, string? Router = null, string? Silo = null);
}
