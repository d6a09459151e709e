using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Capture = Pawl.Interop.Tests.Rig.Capture;

namespace Pawl.Interop.Tests.Telemetry;

public sealed partial class ClusterTelemetryTests : InteropTest
{
    private const string ToKernel = "pawl-silo router.forward > pawl-edge kernel.write";

    [Fact]
    public async Task Prometheus_and_a_collector_follow_a_cluster_through_changes_forgeries_and_a_failover()
    {
        var (near, far, link) = await Pair();
        var ospf = link.Ospf(Keying.Cryptographic(new TestKey { SendUntil = TestKey.In(3600) }));
        ospf = ospf with { Options = new() { Bfd = new(500, 20) } };
        var cluster = await PawlCluster.Prepare(Bed, silos: 2, [near]);
        var (store, edge) = (cluster.Store, cluster.Edges[0]);
        string Http(PawlProcess process) => $"{cluster.Lan.Address(process.Node)}:8080";
        await using var collector = await Collector.Start(store);
        foreach (var process in cluster.Silos.Append(edge))
        {
            process.Environment =
            [
                $"OTEL_EXPORTER_OTLP_ENDPOINT=http://{cluster.Lan.Address(store)}:{(process == edge ? 4318 : 4317)}",
                $"OTEL_EXPORTER_OTLP_PROTOCOL={(process == edge ? "http/protobuf" : "grpc")}",
                "OTEL_BSP_SCHEDULE_DELAY=200", "OTEL_BLRP_SCHEDULE_DELAY=200", "OTEL_METRIC_EXPORT_INTERVAL=2000", "no_proxy=*",
            ];
            await process.Launch("--http", Http(process));
        }

        // Without Redis each is alive, and none is ready.
        foreach (var process in cluster.Silos.Append(edge))
        {
            await Inside.Answers(store, $"http://{Http(process)}/healthz", 200);
            Assert.Equal(503, (await Inside.Get(store, $"http://{Http(process)}/readyz")).Status);
        }

        await cluster.NewRedis().Start();
        var prometheus = await Prometheus.Start(store, cluster.Silos.Append(edge).Select(Http));
        foreach (var process in cluster.Silos.Append(edge))
            await Inside.Answers(store, $"http://{Http(process)}/readyz", 200);
        Assert.Equal(404, (await Inside.Get(store, $"http://{Http(edge)}/api/v1/routes")).Status);

        await Bird.Start(far, ospf);
        await cluster.Apply(PawlConfiguration.Text(near, ospf));
        await near.Learns(far.Loopback);
        await FollowsChanges(collector, near, far);
        await CountsForgeriesAndTracesNone(collector, prometheus, far, link, ospf);

        await prometheus.Sees("""sum(pawl_neighbors{state="full", router="10.255.0.1", interface="eth1"}) == 1""");
        await prometheus.Sees("""sum(pawl_database_lsas{type="router", area="0.0.0.0"}) == 2""");
        await prometheus.Sees("""sum(pawl_bfd_sessions{state="up", interface="eth1"}) == 1""");
        await prometheus.Sees("sum(pawl_silo_interfaces) == 1");
        await prometheus.Sees("pawl_key_expiry_seconds > 3000 < 3600");
        await prometheus.Sees("""pawl_alarms{kind="key-expiring", router="10.255.0.1"} == 1""");
        await prometheus.Sees("""ALERTS{alertname="PawlKeyExpiresSoon", alertstate="firing"}""");
        await AnswersEveryShippedQuery(prometheus);
        var scrapes = cluster.Silos.Append(edge).Select(process => Inside.Answers(store, $"http://{Http(process)}/metrics", 200));
        await AreDocumentedAndPassPromtool(await Task.WhenAll(scrapes));

        Assert.All(cluster.Silos, silo => Assert.DoesNotContain("collector does not take", silo.Process.Log));

        var holder = (await cluster.Show<ClusterRow>("cluster")).Single(row => row is { Kind: "silo", Interfaces: 1 }).Name;
        var boots = Assert.Single(await prometheus.Query("max(pawl_interface_boots)"));
        await cluster.Silos.Single(silo => silo.Name == holder).Process.Stop(Signal.Terminate);
        await prometheus.Sees("""sum(pawl_failovers_total{grain="interface"}) == 1""");
        await prometheus.Sees($"pawl_interface_boots > {boots}");

        // What is gone must leave the metrics, or its alert would never end.
        cluster.Manager = cluster.Silos.Single(silo => silo.IsRunning);
        (await cluster.Manager.Command("delete", "router", near.Id)).Expect(0);
        await prometheus.Sees("""absent(pawl_neighbors) and absent(pawl_alarms{router!=""}) and on () pawl_silo_routers == 0""");
    }

    private static async Task FollowsChanges(Collector collector, Node near, Node far)
    {
        await far.Tells(near);
        await Traced("pawl-silo adjacency.form > pawl-silo adjacency.exchange");
        await Traced($"pawl-edge edge.receive > pawl-silo neighbor.update > pawl-silo router.install > pawl-silo router.spf > {ToKernel}");

        // An address of the edge's own takes the place of the route that BIRD has just given it.
        await near.Ip("address add 10.254.2.1/32 dev lo");
        await Wait.Until(
            collector.Lineages,
            all => all.Any(one => one.StartsWith("pawl-edge edge.links > ", StringComparison.Ordinal)
                && one.EndsWith(ToKernel, StringComparison.Ordinal)));

        var full = await Wait.Until(() => collector.Logs.FirstOrDefault(line => line.Text.Contains("-> full")), line => line is not null);
        Assert.Contains(collector.Spans, span => span.Name == "adjacency.form" && span.Trace == full!.Trace);
        Assert.Contains(near.Bed.Children, child => child.Log.Contains($"{full!.Text} trace={full.Trace}"));
        await Wait.Until(() => collector.Metrics.Keys, names =>
            names.Contains("pawl-silo pawl.neighbors") && names.Contains("pawl-edge pawl.kernel.write.duration"));

        Task Traced(string lineage) => Wait.Until(collector.Lineages, all => all.Contains(lineage), what: lineage);
    }

    private static async Task CountsForgeriesAndTracesNone(
        Collector collector, Prometheus prometheus, Node far, Link link, OspfInterface ospf)
    {
        const int Forgeries = 5;
        var capture = await Capture.Start(far, link);
        var forger = new ScriptedNeighbor(far, link, ospf with { Keying = Keying.Cryptographic(new TestKey(Secret: "a-guess")) });
        var before = await Wait.Until(
            async () =>
            {
                var count = collector.Spans.Count;
                await capture.Hellos(far, 2);
                return collector.Spans.Count == count ? count : -1;
            },
            count => count >= 0,
            what: "two Hellos with no span");

        for (var sent = 0; sent < Forgeries; sent++)
            forger.Send(forger.Sign(new LinkStateUpdate([])));
        await prometheus.Sees($$"""sum(pawl_packets_received_total{verdict="bad-digest"}) == {{Forgeries}}""");
        await capture.Hellos(far, 2);
        Assert.Equal(before, collector.Spans.Count);
    }

    private static async Task AnswersEveryShippedQuery(Prometheus prometheus)
    {
        var (dashboard, rules) = (await File.ReadAllTextAsync(Prometheus.Shipped("dashboard.json")), Prometheus.Shipped("alerts.yaml"));
        var named = MetricName().Matches(dashboard + await File.ReadAllTextAsync(rules)).Select(name => name.Value).Distinct();
        Assert.Empty(named.Except(await prometheus.Names()));

        var queries = JsonNode.Parse(dashboard)!["panels"]!.AsArray().SelectMany(panel => panel!["targets"]?.AsArray() ?? []).ToList();
        Assert.NotEmpty(queries);
        foreach (var query in queries)
            await prometheus.Sees(((string)query!["expr"]!).Replace("$router", ".*").Replace("$__rate_interval", "1m"));
    }

    private async Task AreDocumentedAndPassPromtool(string[] scrapes)
    {
        foreach (var scrape in scrapes)
        {
            var file = Path.Combine(Bed.Folder, "scrape.txt");
            await File.WriteAllTextAsync(file, scrape);
            await Child.Run("sh", "-c", """exec "$0" check metrics < "$1" """, Prerequisites.Program("promtool"), file);
        }

        // The reference is what tracks each name, type and label: users' queries depend on them.
        var all = string.Concat(scrapes);
        var served = Declaration().Matches(all).Select(metric => metric.Groups).Select(metric =>
        {
            var labels = Regex.Matches(all, $@"(?<=^{metric[1]}(_sum)?{{([^}}]*"",)?)\w+(?==)", RegexOptions.Multiline);
            return $"{metric[1]} {metric[2]} {string.Join(", ", labels.Select(label => label.Value).Distinct().Order())}";
        });
        var reference = await File.ReadAllTextAsync(Path.Combine(PawlExecutable.Repository, "docs", "observability.md"));
        Assert.Equal(
            ReferenceRow().Matches(reference).Select(row => row.Result("$1 $2 $3").Replace("`", "")).Order(), served.Distinct().Order());
    }

    [GeneratedRegex(@"\b(pawl|orleans|dotnet)_\w+")]
    private static partial Regex MetricName();

    [GeneratedRegex(@"^# TYPE (pawl_\w+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^\| `(pawl_\w+)` \| (\w+) \| ([^|]*?) ?\|", RegexOptions.Multiline)]
    private static partial Regex ReferenceRow();
}
