using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;

namespace Pawl.Silo.Cluster;

/// <summary>Evens out the interfaces over the silos, and empties this silo before it stops.</summary>
/// <remarks>A grain that moved while the store is away could not start again, so each round begins with a probe.</remarks>
internal sealed class Balancer(Silos silos, Roster roster, Store store, IGrainFactory grains, TimeProvider time, ILogger<Balancer> logger)
    : BackgroundService
{
    /// <summary>Each move costs a boot count and a moment of the lease, so they go a few at a time.</summary>
    private const int MovesAtOnce = 32;
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan DrainPoll = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan DrainPatience = TimeSpan.FromSeconds(15);

    /// <summary>How many interfaces go from the fullest silo to the emptiest: none while they are within a tenth of each other.</summary>
    public static int Surplus(int fullest, int emptiest) =>
        fullest - emptiest > fullest / 10 ? Math.Min((fullest - emptiest) / 2, MovesAtOnce) : 0;

    /// <summary>Returns when the grains are elsewhere, when there is no other silo, or when it has tried for long enough.</summary>
    public async Task Drain()
    {
        silos.IsDraining = true;
        var (interfaces, routers) = (roster.Interfaces.Keys.Count, roster.Routers.Keys.Count);
        logger.Draining(interfaces, routers);
        var began = time.GetTimestamp();
        while (roster.Interfaces.Keys.Count + roster.Routers.Keys.Count > 0 && time.GetElapsedTime(began) < DrainPatience)
        {
            var others = await Takers();
            if (others.Count == 0)
                return;

            // The routers go last, so that each interface finds its router where it was.
            var loads = others.ToDictionary(other => other.Silo, other => other.View.Interfaces.Count);
            var moves = roster.Interfaces.Keys.Count > 0
                ? roster.Interfaces.Keys.Take(MovesAtOnce).Select(key => grains.GetGrain<IInterfaceGrain>(key).Move(Emptiest(loads)))
                : roster.Routers.Keys.Select(key => grains.GetGrain<IRouterGrain>(key).Move(Emptiest(loads)));
            if (await store.Probe())
                await Task.WhenAll(moves.Select(Try));
            await Task.Delay(DrainPoll, time);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            // A silo with nothing to write would otherwise never learn that the store is back.
            if (store.IsFailing && !await store.Probe())
                continue;

            // While a silo is in doubt, a move would be one more risk.
            var takers = silos.IsOldest && silos.Active.Count() > 1 ? await Takers() : [];
            if (takers.Count < 2 || takers.Count != silos.Active.Count())
                continue;

            var (fullest, emptiest) = (takers.MaxBy(silo => silo.View.Interfaces.Count), takers.MinBy(silo => silo.View.Interfaces.Count));
            var moving = fullest.View.Interfaces
                .Where(key => emptiest.View.Edges.Contains(InterfaceKey.Parse(key).Name.Edge))
                .Take(Surplus(fullest.View.Interfaces.Count, emptiest.View.Interfaces.Count))
                .ToList();
            if (moving.Count == 0 || !await store.Probe())
                continue;

            var (from, to) = (Silos.NameOf(fullest.Silo), Silos.NameOf(emptiest.Silo));
            logger.Balancing(moving.Count, from, to);
            await Task.WhenAll(moving.Select(key => Try(grains.GetGrain<IInterfaceGrain>(key).Move(emptiest.Silo))));
        }
    }

    private static SiloAddress Emptiest(Dictionary<SiloAddress, int> loads)
    {
        var silo = loads.MinBy(load => load.Value).Key;
        loads[silo]++;
        return silo;
    }

    private static async Task Try(Task move)
    {
        try
        {
            await move;
        }
        catch (Exception failure) when (failure.IsUnreachable() || failure is IOException)
        {
            // The next round sees where it is.
        }
    }

    private async Task<List<(SiloAddress Silo, SiloView View)>> Takers() =>
        [.. (await silos.Survey()).Where(silo => silo.View is { IsDraining: false }).Select(silo => (silo.Silo, silo.View!))];
}
