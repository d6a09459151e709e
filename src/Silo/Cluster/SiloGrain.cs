using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Runtime.Placement;
using Pawl.Grains;
using Pawl.Interfaces;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Silo.EdgeStreams;
using Pawl.Transport.Trust;

namespace Pawl.Silo.Cluster;

[Reentrant]
[OwnSiloPlacement]
[GrainType("silo")]
internal sealed class SiloGrain(
    Silos silos, Roster roster, SiloAlarms alarms, EdgeConnections? edges = null, Credentials? credentials = null)
    : Grain, ISiloGrain
{
    public Task<SiloView> Describe() => Task.FromResult(new SiloView(
        Release.Version,
        silos.IsDraining,
        [.. roster.Routers.Keys],
        [.. roster.Interfaces.Keys],
        edges is null ? [EdgeName.Default] : [.. edges.All.Select(edge => edge.Name)],
        alarms.Raised,
        credentials?.Refusals.Counts.ToDictionary(count => count.Key.Name(), count => count.Value) ?? []));

    public Task<bool> Holds(EdgeName edge) => Task.FromResult(edges?.Find(edge) is not null);

    public async Task<EdgeReply?> Relay(EdgeName edge, EdgeRequest request, CancellationToken cancellation)
    {
        try
        {
            return edges?.Find(edge) is { } stream ? await stream.Call(request, cancellation) : null;
        }
        catch (EdgeUnavailableException)
        {
            return null;
        }
    }
}

[GenerateSerializer]
[Immutable]
[Alias("own-silo")]
internal sealed class OwnSiloPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class OwnSiloPlacementAttribute() : PlacementAttribute(new OwnSiloPlacement());

/// <summary>Places a grain on the silo that its key names.</summary>
internal sealed class OwnSiloDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var silo = SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString());
        return context.GetCompatibleSilos(target).Contains(silo)
            ? Task.FromResult(silo)
            : throw new SiloUnavailableException($"{silo} is gone.");
    }
}
