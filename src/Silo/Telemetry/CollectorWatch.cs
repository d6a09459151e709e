using System.Diagnostics.Tracing;
using Microsoft.Extensions.Logging;

namespace Pawl.Silo.Telemetry;

/// <summary>The SDK drops what it cannot export, and tells only its event source. This puts it in the log, now and then.</summary>
public sealed class CollectorWatch(ILogger logger, TimeProvider time) : EventListener
{
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(10);

    private long _toldAt;

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "OpenTelemetry-Exporter-OpenTelemetryProtocol")
            EnableEvents(eventSource, EventLevel.Warning);
    }

    /// <summary>Only the event's name is passed on: its text has the URL, which may hold a password.</summary>
    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        // A listener gets the source's counters whatever its level, once anything else has turned them on.
        if (eventData.Level is not (EventLevel.Warning or EventLevel.Error or EventLevel.Critical))
            return;

        var last = Interlocked.Read(ref _toldAt);
        var isDue = last == 0 || time.GetElapsedTime(last) > Silence;
        if (isDue && Interlocked.CompareExchange(ref _toldAt, time.GetTimestamp(), last) == last)
            logger.CollectorFails(eventData.EventName ?? "no reason given");
    }
}
