using System.Globalization;
using System.Text.Json.Nodes;

namespace Pawl.Interop.Tests.Telemetry;

/// <summary>Prometheus on a node, scraping every second, with the shipped alert rules.</summary>
internal sealed class Prometheus(Node node)
{
    private const string Api = "http://127.0.0.1:9090/api/v1";

    public static string Shipped(string file) => Path.Combine(PawlExecutable.Repository, "monitoring", file);

    public static async Task<Prometheus> Start(Node node, IEnumerable<string> targets)
    {
        var configuration = node.PathOf("prometheus.yaml");
        await File.WriteAllTextAsync(configuration, $$"""
            global: {scrape_interval: 1s, scrape_timeout: 1s, evaluation_interval: 1s}
            rule_files: ['{{Shipped("alerts.yaml")}}']
            scrape_configs: [{job_name: pawl, static_configs: [{targets: ['{{string.Join("', '", targets)}}']}]}]
            """);
        var process = node.Start(
            "prometheus", "--config.file", configuration, "--storage.tsdb.path", node.PathOf("tsdb"),
            "--web.listen-address=127.0.0.1:9090");
        await process.Says("Server is ready");
        return new(node);
    }

    public async Task<double[]> Query(string expression)
    {
        var reply = await Inside.Get(node, $"{Api}/query?query={Uri.EscapeDataString(expression)}");
        Assert.True(reply.Status == 200, $"{expression}: {reply.Text}");
        return [.. JsonNode.Parse(reply.Text)!["data"]!["result"]!.AsArray().Select(series =>
            double.Parse((string)series!["value"]![1]!, CultureInfo.InvariantCulture))];
    }

    /// <summary>Waits until the expression selects something. A comparison selects only what it holds for.</summary>
    public Task Sees(string expression) => Wait.Until(() => Query(expression), values => values.Length > 0, what: expression);

    public async Task<string[]> Names() =>
        [.. JsonNode.Parse((await Inside.Get(node, $"{Api}/label/__name__/values")).Text)!["data"]!.AsArray()
            .Select(name => (string)name!)];
}
