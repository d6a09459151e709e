using Pawl.Protocol.Alarms;

namespace Pawl.Management;

/// <param name="Routers">The keys of the router grains that it runs.</param>
public sealed record SiloAlarmReport(IReadOnlyList<Alarm> Alarms, IReadOnlyList<string> Routers);

/// <summary>What the API must know of the silos. The process that hosts the API provides it.</summary>
public interface ISiloSurvey
{
    /// <summary>Asks every active silo, by a way that needs neither the store nor a third silo. A report may fail, or never come.</summary>
    IReadOnlyList<(string Silo, Task<SiloAlarmReport> Report)> AskForAlarms();

    /// <summary>The rows of <c>pawl show cluster</c>.</summary>
    Task<ClusterRow[]> Describe(IReadOnlyList<CatalogedRouter> routers);
}
