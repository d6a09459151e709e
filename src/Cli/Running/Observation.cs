using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using Pawl.Edge;
using Pawl.Edge.Telemetry;
using Pawl.Edge.Uplink;
using Pawl.Interfaces.Edges;
using Pawl.Silo.Hosting;
using Pawl.Silo.Telemetry;

namespace Pawl.Cli.Running;

/// <summary>How a process is watched: always by its log, and by telemetry and <c>--http</c> only if they were asked for.</summary>
internal sealed class Observation : IAsyncDisposable
{
    private readonly Exporters? _exporters;
    private readonly EdgeMetrics? _edges;
    private readonly CollectorWatch? _collector;
    private readonly CancellationToken _stopping;
    private SiloMetrics? _silo;
    private HttpPort? _port;

    private Observation(Exporters? exporters, bool hasCollector, LogLevel usual, CancellationToken stopping)
    {
        Logs = Running.Logs.Open(usual, exporters is null ? null : exporters.AddLogs);
        _exporters = exporters;
        _edges = exporters is null ? null : new();
        _stopping = stopping;
        _collector = hasCollector ? new(Logs.CreateLogger("Pawl"), TimeProvider.System) : null;
    }

    public ILoggerFactory Logs { get; }

    /// <summary>Null without <c>--http</c>.</summary>
    public string? Url => _port?.Url;

    /// <param name="service">With <paramref name="instance"/>, how a collector knows this process.</param>
    /// <param name="usual">The log level unless the environment sets one.</param>
    public static async Task<Observation> Open(
        string service, string instance, HttpSettings? http, Signals signals, LogLevel usual = LogLevel.Information)
    {
        var otlp = ReadOtlp();
        var exporters = otlp.Any || http is not null ? new Exporters(service, instance, otlp, isScraped: http is not null) : null;
        var observation = new Observation(exporters, otlp.Any, usual, signals.Stopping);
        if (http is null)
            return observation;

        try
        {
            observation._port = await HttpPort.Open(http.EndPoint, http.Token ?? (() => null), exporters!, observation.Logs);
        }
        catch (StartException)
        {
            await observation.DisposeAsync();
            throw;
        }

        var logger = observation.Logs.CreateLogger("Pawl");
        logger.Serving(observation._port.Url);
        return observation;
    }

    /// <summary>Wraps the edge to collect its metrics. With telemetry off, returns the edge itself.</summary>
    public IEdge Watch(string name, LocalEdge edge) => _edges?.Watch(name, edge) ?? edge;

    /// <summary>Call once the silo has started: adds its metrics, its API and its readiness.</summary>
    /// <param name="more">Routes beyond the API and the page.</param>
    public void Follow(SiloHost host, Action<IEndpointRouteBuilder>? more = null)
    {
        if (_exporters is null)
            return;
        _silo = new(host);
        _exporters.BeforeScrape = _silo.Refresh;
        _port?.Serve(host, more);
        ReadyUnless(() => host.Failed.IsCompleted ? "The cluster has declared it dead." : null);
    }

    /// <summary>Call once the edge has started: adds its streams' metrics and its readiness.</summary>
    public void Follow(Uplinks uplinks)
    {
        _edges?.Watch(uplinks);
        ReadyUnless(() => uplinks.Connected == 0 ? "No silo has accepted this edge." : null);
    }

    public async ValueTask DisposeAsync()
    {
        if (_port is not null)
            await _port.DisposeAsync();
        _collector?.Dispose();
        _silo?.Dispose();
        _edges?.Dispose();
        if (_exporters is null)
            Logs.Dispose();
        else
            await _exporters.Close(Logs);
    }

    private static OtlpSettings ReadOtlp()
    {
        try
        {
            return OtlpSettings.Read(Environment.GetEnvironmentVariable);
        }
        catch (FormatException failure)
        {
            throw new CommandException(failure.Message, ExitStatus.Usage);
        }
    }

    private void ReadyUnless(Func<string?> trouble) =>
        _port?.Follow(() => _stopping.IsCancellationRequested ? "It is stopping." : trouble());
}
