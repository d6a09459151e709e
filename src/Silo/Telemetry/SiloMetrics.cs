using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Pawl.Grains;
using Pawl.Grains.Telemetry;
using Pawl.Protocol.Alarms;
using Pawl.Silo.Cluster;
using Pawl.Silo.EdgeStreams;
using Pawl.Silo.Hosting;
using Pawl.Transport.Trust;
using static Pawl.Telemetry.Instruments;

namespace Pawl.Silo.Telemetry;

/// <summary>The metrics of this silo, and of what runs on it. Each grain is reported by its own silo alone, so sums are right.</summary>
public sealed class SiloMetrics : IDisposable
{
    /// <summary>All the instruments of one collection share a reading.</summary>
    private static readonly TimeSpan ReadingLifetime = TimeSpan.FromMilliseconds(500);

    private readonly Meter _meter = NewMeter();
    private readonly Lock _lock = new();
    private readonly TimeProvider _time;
    private readonly Func<Task<SiloReading>> _take;
    private Task<SiloReading>? _reading;

    public SiloMetrics(SiloHost host)
    {
        var services = host.Services;
        var roster = services.GetRequiredService<Roster>();
        var silos = services.GetRequiredService<Silos>();
        var grains = services.GetRequiredService<IGrainFactory>();
        var alarms = services.GetRequiredService<SiloAlarms>();
        var time = services.GetRequiredService<TimeProvider>();
        _time = time;
        _take = () => Task.Run(() => SiloReading.Take(roster, grains, Silos.NameOf(silos.Self), time));

        _meter.CreateObservableGauge("pawl.silo.interfaces", () => roster.Interfaces.Keys.Count, null, "Interfaces that run on this silo.");
        _meter.CreateObservableGauge("pawl.silo.routers", () => roster.Routers.Keys.Count, null, "Routers that run on this silo.");
        _meter.CreateObservableGauge(
            "pawl.silo.unanswered_grains", () => Current().Unanswered, null, "Grains that did not give their metrics in time.");
        _meter.CreateObservableGauge("pawl.cluster.silos", () => silos.Active.Count(), null, "Active silos, as this one knows them.");
        _meter.CreateObservableGauge("pawl.alarms", () => Alarms(alarms), null, "Alarms that stand.");
        if (services.GetService<EdgeConnections>() is { } edges)
            _meter.CreateObservableGauge("pawl.silo.edges", () => edges.All.Count, null, "Edges that have a stream to this silo.");
        if (services.GetService<FailoverWatch>() is { } failover)
        {
            _meter.CreateObservableGauge(
                "pawl.cluster.failover_ready", () => failover.IsReady ? 1 : 0, null, "Whether another silo could take over from this one.");
        }

        if (services.GetService<Credentials>() is { } credentials)
            AddTrust(credentials);
        InterfaceMetrics.Add(_meter, () => Current().Interfaces);
        RouterMetrics.Add(_meter, () => Current().Routers, time);
        GrainMetrics.StartAtZero();
    }

    /// <summary>Completes when a collection would not have to wait for the grains.</summary>
    public Task Refresh() => Reading();

    public void Dispose() => _meter.Dispose();

    /// <summary>Instruments are read synchronously. Only the OTLP exporter ever waits here, on a thread of its own.</summary>
    private SiloReading Current() => Reading().GetAwaiter().GetResult();

    private Task<SiloReading> Reading()
    {
        lock (_lock)
        {
            var isStale = _reading is null or { IsFaulted: true }
                || (_reading.IsCompleted && _time.GetElapsedTime(_reading.Result.TakenAt) > ReadingLifetime);
            if (isStale)
                _reading = _take();
            return _reading!;
        }
    }

    private void AddTrust(Credentials credentials)
    {
        _meter.CreateObservableCounter(
            "pawl.silo.refused_peers",
            () => Enum.GetValues<RefusalReason>().Select(reason =>
                new Measurement<long>(credentials.Refusals.Counts.GetValueOrDefault(reason), Label("reason", reason.Name()))),
            null,
            "Silos and edges that this silo has turned away.");
        _meter.CreateObservableGauge(
            "pawl.certificate.expiry",
            () => (long)(credentials.Certificate.NotAfter - _time.GetUtcNow()).TotalSeconds,
            "s",
            "Time until this silo's certificate expires.");
    }

    /// <summary>Every kind has a series with no router, so that "no alarm" differs from "no data".</summary>
    private IEnumerable<Measurement<long>> Alarms(SiloAlarms own)
    {
        var reading = Current();
        var ofSilo = own.Raised;
        var ofRouters = reading.Routers.SelectMany(router => router.View.Alarms, (router, alarm) => (alarm.Kind, Router: router.Name))
            .Concat(reading.Interfaces.SelectMany(port => port.View.Alarms, (port, alarm) => (alarm.Kind, port.Router)));
        foreach (var kind in Enum.GetValues<AlarmKind>())
            yield return new(ofSilo.Count(alarm => alarm.Kind == kind), Label("kind", kind.Name()));
        foreach (var ((kind, router), count) in ofRouters.CountBy(alarm => alarm))
            yield return new(count, Label("kind", kind.Name()), Label("router", router));
    }
}
