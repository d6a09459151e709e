using Pawl.Grains;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;

namespace Pawl.Silo.Cluster;

/// <summary>
/// Keeps new settings out of a cluster that is half upgraded. Any silo may come to host the router, and one of release 0.1.0 could not
/// read its configuration. An edge that is away cannot be asked: if it turns out to be too old, its router raises <c>edge-outdated</c>.
/// </summary>
internal sealed class UpgradeReadiness(Silos silos, Deployment deployment, TimeProvider time)
{
    /// <summary>Why the router cannot run yet, or null.</summary>
    public async Task<string?> Obstacle(RouterConfiguration router, ConfigurationSource source)
    {
        var unknown = FirstRelease.CannotRead(source.Text);
        if (unknown.Count == 0)
            return null;

        List<EdgeName> edges =
            [.. router.Protocols().Except([RoutingProtocol.Ospfv2]).SelectMany(it => router.For(it).Edges()).Distinct()];
        var (what, verb) = edges.Count > 0 ? ("OSPFv3", "speak") : (Names.List(unknown), "read");

        // Under load, such an edge would shed the packets of every mode but one.
        if (router.Authentications().Any(settings => settings.AlsoAccept.Count > 0))
            edges = [.. router.Edges()];
        var outdated = await Task.WhenAll(edges.Select(async edge => await IsOutdated(router.Name, edge) ? $"edge {edge}" : null));
        List<string> all =
        [
            .. from silo in await silos.Survey()
               where silo.View?.Version == FirstRelease.Version
               select $"silo {Silos.NameOf(silo.Silo)}",
            .. outdated.OfType<string>(),
        ];
        return all.Count == 0
            ? null
            : $"The configuration has {what}, which release {FirstRelease.Version} cannot {verb}. Upgrade {Names.List(all)} first.";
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
