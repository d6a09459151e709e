using System.Text.Json.Serialization;
using Pawl.Protocol.Flooding;

namespace Pawl.Protocol.Routers;

/// <summary>
/// Counts of a router's LSAs and routes, for metrics. They are kept up to date, so reading them walks neither the database nor the table.
/// </summary>
/// <param name="Routes">The routes that are meant for the kernel.</param>
/// <param name="FullRoutes">
/// How many of those routes have the most next hops that a route may, so that further equal-cost paths go unused.
/// </param>
public sealed record RouterStatistics(ValueList<LsaCount> Lsas, int Routes, int FullRoutes)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }
}
