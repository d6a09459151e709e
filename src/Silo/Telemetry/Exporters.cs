using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Pawl.Interfaces;
using Pawl.Management;
using Pawl.Telemetry;
using Pawl.Transport.Wire;

namespace Pawl.Silo.Telemetry;

/// <summary>
/// The OpenTelemetry SDK. A process that nobody watches never makes one, and so never loads it. Each exporter has a thread and a
/// bounded queue of its own, so a dead collector holds up nothing.
/// </summary>
public sealed class Exporters
{
    private static readonly TimeSpan FlushTimeout = TimeSpan.FromSeconds(1);

    private readonly OtlpSettings _otlp;
    private readonly ResourceBuilder _resource;
    private readonly MeterProvider? _metrics;
    private readonly TracerProvider? _traces;

    /// <param name="service">The default for OTEL_SERVICE_NAME.</param>
    /// <param name="instance">Tells this process from others of its service.</param>
    public Exporters(string service, string instance, OtlpSettings otlp, bool isScraped)
    {
        _otlp = otlp;
        _resource = ResourceBuilder.CreateEmpty()
            .AddService(service, serviceVersion: Release.Version, serviceInstanceId: instance)
            .AddAttributes([new("host.name", Dns.GetHostName())])
            .AddTelemetrySdk()
            .AddEnvironmentVariableDetector();
        if (isScraped || otlp.Metrics is not null)
        {
            var metrics = Sdk.CreateMeterProviderBuilder().SetResourceBuilder(_resource).AddChosenMetrics();
            if (isScraped)
                metrics.AddPrometheusExporter(prometheus => prometheus.ScopeInfoEnabled = false);
            if (otlp.Metrics is { } target)
                metrics.AddOtlpExporter("metrics", options => Aim(options, target));
            _metrics = metrics.Build();

            // The counter starts at zero, because Prometheus sees no increase in the first sample of a series.
            StreamMetrics.Overflows.Add(0);
            RequestLimit.Refusals.Add(0, Instruments.Label("status", "400"));
        }

        if (otlp.Traces is { } traces)
        {
            _traces = Sdk.CreateTracerProviderBuilder().SetResourceBuilder(_resource).AddSource(Spans.SourceName)
                .AddOtlpExporter("traces", options => Aim(options, traces))
                .Build();
        }
    }

    /// <summary>Awaited before a scrape, so that no thread of the pool has to wait for grains.</summary>
    public Func<Task> BeforeScrape { get; set; } = () => Task.CompletedTask;

    public void AddLogs(ILoggingBuilder logging)
    {
        if (_otlp.Logs is not { } target)
            return;
        logging.AddOpenTelemetry(logs =>
        {
            logs.IncludeFormattedMessage = true;
            logs.SetResourceBuilder(_resource).AddOtlpExporter("logs", options => Aim(options, target));
        });
    }

    /// <summary>Sends what is left, and gives up on a collector that does not take it at once.</summary>
    /// <param name="logs">The factory that <see cref="AddLogs"/> went into. Disposing it is what sends its last records.</param>
    public async Task Close(ILoggerFactory logs)
    {
        var closing = new IDisposable?[] { _metrics, _traces, logs }.OfType<IDisposable>().Select(part =>
            Task.Factory.StartNew(part.Dispose, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        await Task.WhenAll(closing).WaitAsync(FlushTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    internal RequestDelegate ScrapeEndpoint(IServiceProvider services)
    {
        // OTEL_SDK_DISABLED leaves a provider without readers.
        if (OtlpSettings.IsDisabled(Environment.GetEnvironmentVariable))
            return http => Results.Text("OTEL_SDK_DISABLED has turned the metrics off.\n", statusCode: 404).ExecuteAsync(http);

        var scrape = new ApplicationBuilder(services)
            .UseOpenTelemetryPrometheusScrapingEndpoint(_metrics, _ => true, path: null, configureBranchedPipeline: null, optionsName: null)
            .Build();
        return async http =>
        {
            await BeforeScrape();
            await scrape(http);
        };
    }

    /// <summary>Beside one exporter for each signal, the SDK reads only the variables that all signals share.</summary>
    private static void Aim(OtlpExporterOptions options, OtlpTarget target)
    {
        if (target.IsGrpc is { } isGrpc)
            options.Protocol = isGrpc ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
        if (target.Endpoint is { } endpoint)
            options.Endpoint = endpoint;
        options.Headers = target.Headers ?? options.Headers;
    }
}
