using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Silo.EdgeStreams;

namespace Pawl.Silo.Cluster;

/// <summary>
/// A grain that died with its silo comes back only when it is called. This calls: at once when silos change, and now and then.
/// </summary>
internal sealed class Caretaker(
    IClusterMembershipService membership,
    Silos silos,
    IRouterCatalog catalog,
    Roster roster,
    IGrainFactory grains,
    TimeProvider time,
    ILogger<Caretaker> logger,
    EdgeConnections? edges = null) : BackgroundService
{
    private static readonly TimeSpan RollCallInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(100);
    private const int Tries = 30;

    private IReadOnlyList<CatalogedRouter> _routers = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(FollowMembership(stoppingToken), Patrol(stoppingToken));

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
                var (name, status) = (Silos.NameOf(member.SiloAddress), member.Status.Name());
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
            if (catalog is ClusterCatalog cluster)
                await Persist(() => cluster.Grain.Audit([.. roster.Routers.Keys]), tries: 1, stopping);
            await (silos.IsOldest ? CallRoll(stopping) : Persist(async () => _routers = await catalog.List(), tries: 1, stopping));
        }
    }

    /// <summary>The catalog may have died too, so the routers already known do not wait for it.</summary>
    private async Task CallRoll(CancellationToken stopping)
    {
        var known = _routers;
        var waking = Wake(known);
        await Persist(async () => _routers = await catalog.List(), Tries, stopping);
        await Task.WhenAll(waking, Wake(_routers.Except(known)));

        Task Wake(IEnumerable<CatalogedRouter> routers) =>
            Task.WhenAll(
                routers.Select(router => Persist(() => grains.GetGrain<IRouterGrain>(router.Key).Wake(callRoll: true), Tries, stopping)));
    }

    private async Task Persist(Func<Task> call, int tries, CancellationToken stopping)
    {
        while (tries-- > 0 && !stopping.IsCancellationRequested)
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
