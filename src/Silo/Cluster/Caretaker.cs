using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Management;
using Pawl.Protocol.Failover;
using Pawl.Silo.Cluster.Membership;
using Pawl.Silo.EdgeStreams;

namespace Pawl.Silo.Cluster;

/// <summary>
/// A grain that died with its silo comes back only when it is called. This calls every router: when a silo comes or goes, when Redis is
/// back or was found flushed, and every 10 s. Each router then calls its interfaces, and checks that Redis still has its record.
/// </summary>
internal sealed class Caretaker(
    IClusterMembershipService membership,
    Silos silos,
    IRouterCatalog catalog,
    Roster roster,
    IGrainFactory grains,
    TimeProvider time,
    ILogger<Caretaker> logger,
    EdgeConnections? edges = null,
    MembershipHealth? redis = null) : BackgroundService
{
    private IReadOnlyList<CatalogedRouter> _routers = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        redis?.Recovered += () => _ = Task.WhenAll(AuditCatalog(), CallRoll(stoppingToken));
        return Task.WhenAll(FollowMembership(stoppingToken), Patrol(stoppingToken));
    }

    private async Task FollowMembership(CancellationToken stopping)
    {
        Dictionary<SiloAddress, SiloStatus> known = [];
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stopping))
        {
            var changed = snapshot.Members.Values
                .Where(member => member.Status != known.GetValueOrDefault(member.SiloAddress, SiloStatus.Dead))
                .ToList();
            known = snapshot.Members.ToDictionary(member => member.Key, member => member.Value.Status);
            if (changed.Count == 0 || edges is null)
                continue;

            foreach (var member in changed.Where(_ => logger.IsEnabled(LogLevel.Information)))
            {
                var name = Silos.NameOf(member.SiloAddress);
                var status = member.Status.Name();
                logger.SiloChanged(name, status);
            }

            edges.SetSilos([.. known.Where(silo => silo.Value != SiloStatus.Dead).Select(silo => silo.Key.Endpoint.Address).Distinct()]);
            if (silos.IsOldest)
                _ = CallRoll(stopping);
        }
    }

    private async Task Patrol(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(TimeLimits.RollCallInterval, time);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            await AuditCatalog();
            await (silos.IsOldest ? CallRoll(stopping) : RollCall.TryOnce(ListRouters));
        }
    }

    /// <summary>Gives a Redis that has lost the list of routers those that run here.</summary>
    private Task AuditCatalog() => catalog is ClusterCatalog cluster
        ? RollCall.TryOnce(() => cluster.Grain.Audit([.. roster.Routers.Keys]))
        : Task.CompletedTask;

    private async Task ListRouters() => _routers = await catalog.List();

    /// <summary>The catalog may have died too, so the routers already known do not wait for it.</summary>
    private async Task CallRoll(CancellationToken stopping)
    {
        var known = _routers;
        var waking = Wake(known);
        await RollCall.Repeat(ListRouters, time, stopping);
        await Task.WhenAll(waking, Wake(_routers.Except(known)));

        Task Wake(IEnumerable<CatalogedRouter> routers) =>
            Task.WhenAll(routers.Select(router => RollCall.Wake(grains, router.Key, time, stopping)));
    }
}
