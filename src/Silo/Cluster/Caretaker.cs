using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;
using Pawl.Management;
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
    private static readonly TimeSpan RollCallInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(100);
    private const int Tries = 30;

    private IReadOnlyList<CatalogedRouter> _routers = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        redis?.Recovered += () => _ = Task.WhenAll(AuditCatalog(stoppingToken), CallRoll(stoppingToken));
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
        using var timer = new PeriodicTimer(RollCallInterval, time);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            await AuditCatalog(stopping);
            await (silos.IsOldest ? CallRoll(stopping) : Persist(ListRouters, tries: 1, stopping));
        }
    }

    /// <summary>Gives a Redis that has lost the list of routers those that run here.</summary>
    private Task AuditCatalog(CancellationToken stopping) => catalog is ClusterCatalog cluster
        ? Persist(() => cluster.Grain.Audit([.. roster.Routers.Keys]), tries: 1, stopping)
        : Task.CompletedTask;

    private async Task ListRouters() => _routers = await catalog.List();

    /// <summary>The catalog may have died too, so the routers already known do not wait for it.</summary>
    private async Task CallRoll(CancellationToken stopping)
    {
        var known = _routers;
        var waking = Wake(known);
        await Persist(ListRouters, Tries, stopping);
        await Task.WhenAll(waking, Wake(_routers.Except(known)));

        Task Wake(IEnumerable<CatalogedRouter> routers) =>
            Task.WhenAll(
                routers.Select(router => Persist(() => grains.GetGrain<IRouterGrain>(router.Key).Wake(callRoll: true), Tries, stopping)));
    }

    private async Task Persist(Func<Task> call, int tries, CancellationToken stopping)
    {
        for (var tried = 0; tried < tries && !stopping.IsCancellationRequested; tried++)
        {
            try
            {
                await call();
                return;
            }
            catch (Exception failure) when (failure.IsUnreachable() || failure is IOException or SupersededException)
            {
                await Task.Delay(RetryInterval, time, CancellationToken.None);
            }
        }
    }
}
