using System.Diagnostics.Metrics;
using Pawl.Telemetry;
using static Pawl.Telemetry.Instruments;

namespace Pawl.Grains.Telemetry;

/// <summary>The metrics that grains record as things happen. All others are read from the grains when somebody asks.</summary>
public static class GrainMetrics
{
    private static readonly Meter Meter = NewMeter();

    private static readonly Counter<long> Failovers = Meter.CreateCounter<long>(
        "pawl.failovers", null, "Interfaces and routers that this silo has taken over, after a failure or a planned move.");

    internal static Counter<long> Resynchronisations { get; } = Meter.CreateCounter<long>(
        "pawl.resynchronisations", null, "Interfaces that had to exchange databases again after a failover.");

    internal static Histogram<double> SpfTime { get; } = Meter.CreateDuration("pawl.spf.duration", "Time of a full route calculation.");

    internal static Histogram<double> StoreTime { get; } = Meter.CreateDuration("pawl.store.write.duration", "Time of a durable write.");

    /// <summary>Prometheus sees no increase in a series that begins with it.</summary>
    public static void StartAtZero()
    {
        InterfaceTakenOver(0);
        RouterTakenOver(0);
        Resynchronisations.Add(0);
    }

    internal static void InterfaceTakenOver(int count = 1) => Failovers.Add(count, Label("grain", "interface"));

    internal static void RouterTakenOver(int count = 1) => Failovers.Add(count, Label("grain", "router"));
}
