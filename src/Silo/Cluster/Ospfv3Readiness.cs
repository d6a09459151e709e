using Pawl.Grains;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;

namespace Pawl.Silo.Cluster;

/// <summary>
/// Keeps OSPFv3 out of a cluster that is half upgraded. Any silo may come to host the router, and one of release 0.1.0 could not read
/// its configuration. An edge that is away cannot be asked: if it turns out to be too old, its router raises <c>edge-outdated</c>.
/// </summary>
internal sealed class Ospfv3Readiness(Silos silos, Deployment deployment, TimeProvider time)
{
    private const string ReleaseWithout = "0.1.0";

    /// <summary>Why the router cannot run yet, or null.</summary>
    public async Task<string?> Obstacle(RouterConfiguration router)
    {
        List<EdgeName> edges =
            [.. router.Protocols().Except([RoutingProtocol.Ospfv2]).SelectMany(it => router.For(it).Edges()).Distinct()];
        if (edges.Count == 0)
            return null;

        var outdated = await Task.WhenAll(edges.Select(async edge => await IsOutdated(router.Name, edge) ? $"edge {edge}" : null));
        List<string> all =
        [
            .. (await silos.Survey()).Where(silo => silo.View?.Version == ReleaseWithout).Select(silo => $"silo {Silos.NameOf(silo.Silo)}"),
            .. outdated.OfType<string>(),
        ];
        return all.Count == 0
            ? null
            : $"The configuration has OSPFv3, which release {ReleaseWithout} cannot speak. Upgrade {Names.List(all)} first.";
    }

    private async Task<bool> IsOutdated(string router, EdgeName edge)
    {
        using var timeout = new CancellationTokenSource(TimeLimits.EdgeWait, time);
        try
        {
            var view = await deployment.Edge(router, edge).Ask(new WatchLinks(Guid.Empty, 0), timeout.Token);
            return !view.Abilities.HasFlag(EdgeAbilities.Ospfv3);
        }
        catch (Exception failure) when (failure is EdgeException or OperationCanceledException)
        {
            return false;
        }
    }
}
