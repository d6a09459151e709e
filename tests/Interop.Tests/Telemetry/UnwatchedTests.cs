using System.Net;

namespace Pawl.Interop.Tests.Telemetry;

public sealed class UnwatchedTests : InteropTest
{
    [Fact]
    public async Task A_dead_collector_costs_routing_nothing_and_a_router_that_nobody_watches_loads_no_telemetry()
    {
        var (near, far, link) = await Pair();
        var ospf = link.Ospf(Keying.Extended());

        // Traces and metrics go to a port that takes connections and never answers; logs to one that refuses them.
        using var stalled = Inside.Socket(near);
        stalled.Bind(new IPEndPoint(IPAddress.Loopback, 4317));
        stalled.Listen();
        var watched = new PawlRouter(near)
        {
            Wrapper =
            [
                "env", "OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:4317",
                "OTEL_EXPORTER_OTLP_LOGS_ENDPOINT=http://user:sesame@127.0.0.1:4318",
                "OTEL_BSP_SCHEDULE_DELAY=50", "OTEL_BLRP_SCHEDULE_DELAY=50", "OTEL_METRIC_EXPORT_INTERVAL=100", "no_proxy=*",
            ],
        };
        var both = await Task.WhenAll(watched.Write(ospf).Start(), PawlRouter.Start(far, ospf));
        await (await Adjacency.Between(watched, both[1])).IsUndisturbed();

        await watched.Process.Says("The OTLP collector does not take what is sent");
        Assert.Contains("OpenTelemetry", await Mapped(watched));
        Assert.DoesNotContain("OpenTelemetry", await Mapped(both[1]));

        // The exporters alone would wait five seconds each.
        watched.Process.Send(Signal.Terminate);
        await watched.Process.Says("Stopping");
        var log = (await watched.Process.Exit(TimeSpan.FromSeconds(9))).Expect(0).Error;
        Assert.Single(log.Split('\n'), line => line.Contains("OTLP"));
        Assert.DoesNotContain("sesame", log);
    }

    [Fact]
    public async Task Every_alert_rule_has_a_promtool_test_that_passes()
    {
        var (rules, tests) = (Prometheus.Shipped("alerts.yaml"), Prometheus.Shipped("alerts.test.yaml"));
        await Child.Run("promtool", "check", "rules", rules);
        await Child.Run("promtool", "test", "rules", tests);
        Assert.Equal(After("- alert: ", rules), After("- alertname: ", tests));

        static IEnumerable<string> After(string start, string file) =>
            File.ReadLines(file).Where(line => line.Contains(start)).Select(line => line.Split(start)[1]);
    }

    private static Task<string> Mapped(PawlRouter router) => File.ReadAllTextAsync($"/proc/{router.Process.Id}/maps");
}
