using Orleans.Services;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;

namespace Pawl.Interfaces.Grains;

/// <summary>
/// How the routers on one silo are doing. Like <see cref="ISiloAlarmService"/>, it answers while the grain directory cannot. A silo of
/// release 0.1.0 has none.
/// </summary>
[Alias("router-reports")]
public interface IRouterReportService : IGrainService
{
    /// <summary>A router that does not answer is left out.</summary>
    [Alias("reports")]
    Task<RouterReport[]> Reports();
}

/// <param name="Alarms">The router's and its interfaces'.</param>
/// <param name="Hint">Why a neighbor does not form, if an interface or a neighbor knows.</param>
public sealed record RouterReport(
    RouterConfiguration Configuration, ValueList<EdgeLinks> Edges, int FullNeighbors, ValueList<Alarm> Alarms, string? Hint)
{
    /// <summary>The protocols under which a neighbor is Full.</summary>
    public ValueList<RoutingProtocol> FullProtocols { get; init; }
}
