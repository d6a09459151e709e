using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;

namespace Pawl.Silo.Telemetry;

/// <summary>Which instruments are exported, and how. One that is dropped is never enabled, and costs its library nothing.</summary>
internal static class ChosenMetrics
{
    private const string Kestrel = "Microsoft.AspNetCore.Server.Kestrel";

    /// <summary>Enough for 2,000 interfaces on one silo. The SDK sets aside about 100 bytes for each, in advance.</summary>
    private const int SeriesOfInterfaces = 20_000;

    /// <summary>
    /// The Orleans instruments to export, with descriptions. Orleans has over a hundred, many counted for each message, and describes none.
    /// </summary>
    private static readonly Dictionary<string, string> Orleans = new()
    {
        ["orleans-catalog-activations"] = "Grain activations on this silo.",
        ["orleans-catalog-activation-created"] = "Grain activations begun.",
        ["orleans-messaging-processing-dispatcher-received"] = "Messages for grains on this silo.",
        ["orleans-app-requests-timedout"] = "Grain calls that got no answer in time.",
        ["orleans-messaging-rejected"] = "Messages that this silo turned away.",
        ["orleans-messaging-sent-failed"] = "Messages that could not be sent to another silo.",
        ["orleans-messaging-pings-reply-missed"] = "Probes that another silo did not answer.",
        ["orleans-scheduler-long-running-turns"] = "Turns of a grain that held a thread for too long.",
    };

    public static MeterProviderBuilder AddChosenMetrics(this MeterProviderBuilder metrics) =>
        metrics.AddMeter("Pawl*", "System.Runtime", "Microsoft.Orleans", Kestrel).AddView(Choose);

    private static MetricStreamConfiguration? Choose(Instrument instrument) => (instrument.Meter.Name, instrument.Name) switch
    {
        // The instrument's other labels are dropped: they name silos by their generation, so each restart would add series.
        ("Microsoft.Orleans", var name) => Orleans.TryGetValue(name, out var description)
            ? new() { Description = description, TagKeys = ["grain_type"] }
            : MetricStreamConfiguration.Drop,

        (Kestrel, "kestrel.rejected_connections") => new() { TagKeys = [] },
        (Kestrel, _) => MetricStreamConfiguration.Drop,

        // Prometheus keeps the suffix _count for histograms.
        (_, "dotnet.thread_pool.thread.count") => new() { Name = "dotnet.thread_pool.threads" },
        (_, "dotnet.assembly.count" or "dotnet.process.cpu.count" or "dotnet.timer.count") => MetricStreamConfiguration.Drop,
        (_, "pawl.packets.received" or "pawl.neighbors" or "pawl.neighbor.changes") => new() { CardinalityLimit = SeriesOfInterfaces },
        _ => null,
    };
}
