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
    /// <summary>Starting a web server takes CPU, which the first Hello after a takeover needs more.</summary>
    private static readonly TimeSpan PortDelay = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan PortPoll = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan PortTimeout = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource _closing = new();
    private readonly Exporters? _exporters;
    private readonly EdgeMetrics? _edges;
    private readonly CollectorWatch? _collector;
    private readonly CancellationToken _stopping;
    private SiloMetrics? _silo;
    private HttpPort? _port;
    private Func<string?>? _whyNotReady;
    private Task _listening = Task.CompletedTask;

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
    /// <param name="listensLater">Leave the port to <see cref="ListenWhenFree"/>.</param>
    public static async Task<Observation> Open(
        string service, string instance, HttpSettings? http, Signals signals, LogLevel usual = LogLevel.Information,
        bool listensLater = false)
    {
        var otlp = ReadOtlp();
        var exporters = otlp.Any || http is not null ? new Exporters(service, instance, otlp, isScraped: http is not null) : null;
        var observation = new Observation(exporters, otlp.Any, usual, signals.Stopping);
        if (http is null || listensLater)
            return observation;

        try
        {
            await observation.Listen(http);
        }
        catch (StartException)
        {
            await observation.DisposeAsync();
            throw;
        }

        return observation;
    }

    /// <summary>For a process that takes over from another, which keeps the port for a moment after it has let go of all else.</summary>
    public void ListenWhenFree(HttpSettings http) => _listening = Task.Run(async () =>
    {
        var began = TimeProvider.System.GetTimestamp();
        var hasWarned = false;
        for (var pause = PortDelay; ; pause = PortPoll)
        {
            await Task.Delay(pause, _closing.Token);
            try
            {
                HttpPort.RequireFree(http.EndPoint);
                await Listen(http);
                return;
            }
            catch (StartException failure)
            {
                if (hasWarned || TimeProvider.System.GetElapsedTime(began) < PortTimeout)
                    continue;
                Logs.CreateLogger("Pawl").StillNoPort(failure.Message);
                hasWarned = true;
            }
        }
    });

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
        await _closing.CancelAsync();
        await _listening.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _closing.Dispose();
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

    private async Task Listen(HttpSettings http)
    {
        _port = await HttpPort.Open(http.EndPoint, http.Token ?? (() => null), _exporters!, Logs);
        if (_whyNotReady is not null)
            _port.Follow(_whyNotReady);
        var logger = Logs.CreateLogger("Pawl");
        logger.Serving(_port.Url);
    }

    private void ReadyUnless(Func<string?> trouble)
    {
        _whyNotReady = () => _stopping.IsCancellationRequested ? "It is stopping." : trouble();
        _port?.Follow(_whyNotReady);
    }
}
