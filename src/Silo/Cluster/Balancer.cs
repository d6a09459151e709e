using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Failover;

namespace Pawl.Silo.Cluster;

/// <summary>
/// Moves interfaces and routers to the silo beside their edge, evens out those that have none, and empties this silo before it stops.
/// </summary>
/// <remarks>A grain that moved while the store is away could not start again, so each round of moves first tries the store.</remarks>
internal sealed class Balancer(Silos silos, Roster roster, Store store, IGrainFactory grains, TimeProvider time, ILogger<Balancer> logger)
    : BackgroundService
{
    /// <summary>Each move costs a boot count and a moment of the lease, so they go a few at a time.</summary>
    private const int MovesAtOnce = 32;

    /// <summary>A router that moves reads its whole journal, and calculates its routes again.</summary>
    private const int RouterMovesAtOnce = 4;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan DrainPoll = TimeSpan.FromMilliseconds(100);

    /// <summary>How many grains go from the fullest silo to the emptiest: none while they are within a tenth of each other.</summary>
    public static int Surplus(int fullest, int emptiest) =>
        fullest - emptiest > fullest / 10 ? Math.Min((fullest - emptiest) / 2, MovesAtOnce) : 0;

    /// <summary>Returns when the grains are elsewhere, when there is no other silo, or when it has tried for long enough.</summary>
    public async Task Drain()
    {
        silos.IsDraining = true;
        var interfaces = roster.Interfaces.Keys.ToList();
        var routers = roster.Routers.Keys.Count;
        logger.Draining(interfaces.Count, routers);
        var began = time.GetTimestamp();
        while (roster.Interfaces.Keys.Count + roster.Routers.Keys.Count > 0 && time.GetElapsedTime(began) < TimeLimits.SiloDrain)
        {
            var others = await Takers();
            if (others.Count == 0)
                return;

            // The routers go last, so that each interface finds its router where it was.
            var loads = others.ToDictionary(other => other.Silo, other => other.View.Interfaces.Count);
            var homes = new HomeSilos(others, silos.RoleOf);
            var moves = roster.Interfaces.Keys.Count > 0
                ? roster.Interfaces.Keys.Take(MovesAtOnce)
                    .Select(key => grains.GetGrain<IInterfaceGrain>(key).Move(homes.OfInterface(key) ?? Emptiest(loads)))
                : roster.Routers.Keys.Select(key => grains.GetGrain<IRouterGrain>(key).Move(homes.OfRouter(key) ?? Emptiest(loads)));
            if (await store.Probe())
                await Task.WhenAll(moves.Select(Try));
            await Task.Delay(DrainPoll, time);
        }

        // While a silo leaves, the grain directory stands still for a moment. An interface that has yet to start would wait for it.
        await Task.WhenAll(interfaces.Select(key => Try(AwaitStart(key))));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            // A silo with nothing to write would otherwise never learn that the store is back.
            if (store.IsFailing && !await store.Probe())
                continue;

            // Nothing moves while a silo is draining or does not answer, because that one may be about to fail over.
            var takers = silos.IsOldest && silos.Active.Count() > 1 ? await Takers() : [];
            if (takers.Count < 2 || takers.Count != silos.Active.Count())
                continue;

            // One kind a round, so that no interface moves while its router does.
            var homes = new HomeSilos(takers, silos.RoleOf);
            var free = takers.ConvertAll(taker => (taker.Silo, homes.WithoutHome(taker.View)));
            if (!await SendHome(homes) && !await BalanceInterfaces(free))
                await BalanceRouters(free);
        }
    }

    private async Task AwaitStart(string key)
    {
        var grain = grains.GetGrain<IInterfaceGrain>(key);
        using var deadline = new CancellationTokenSource(TimeLimits.Move, time);
        while ((await grain.Describe().WaitAsync(deadline.Token)).BootCount is null)
            await Task.Delay(DrainPoll, time, deadline.Token);
    }

    /// <summary>False if all are there.</summary>
    private async Task<bool> SendHome(HomeSilos homes)
    {
        var interfaces = homes.StrayInterfaces.Take(MovesAtOnce).ToList();
        var routers = interfaces.Count > 0 ? [] : homes.StrayRouters.Shuffle().Take(RouterMovesAtOnce).ToList();
        if (interfaces.Count + routers.Count == 0)
            return false;

        if (await store.Probe())
        {
            logger.SendingHome(interfaces.Count, routers.Count);
            await Task.WhenAll(interfaces.Select(stray => grains.GetGrain<IInterfaceGrain>(stray.Key).Move(stray.Home))
                .Concat(routers.Select(stray => grains.GetGrain<IRouterGrain>(stray.Key).Move(stray.Home)))
                .Select(Try));
        }

        return true;
    }

    /// <summary>False if they are even.</summary>
    private async Task<bool> BalanceInterfaces(List<(SiloAddress Silo, SiloView View)> takers)
    {
        var fullest = takers.MaxBy(silo => silo.View.Interfaces.Count);
        var emptiest = takers.MinBy(silo => silo.View.Interfaces.Count);
        var moving = fullest.View.Interfaces
            .Where(key => emptiest.View.Edges.Contains(InterfaceKey.Parse(key).Name.Edge))
            .Take(Surplus(fullest.View.Interfaces.Count, emptiest.View.Interfaces.Count))
            .ToList();
        if (moving.Count > 0 && await store.Probe())
        {
            var from = Silos.NameOf(fullest.Silo);
            var to = Silos.NameOf(emptiest.Silo);
            logger.Balancing(moving.Count, from, to);
            await Task.WhenAll(moving.Select(key => Try(grains.GetGrain<IInterfaceGrain>(key).Move(emptiest.Silo))));
        }

        return moving.Count > 0;
    }

    private async Task BalanceRouters(List<(SiloAddress Silo, SiloView View)> takers)
    {
        var fullest = takers.MaxBy(silo => silo.View.Routers.Count);
        var emptiest = takers.MinBy(silo => silo.View.Routers.Count);
        var count = Math.Min(Surplus(fullest.View.Routers.Count, emptiest.View.Routers.Count), RouterMovesAtOnce);

        // A silo that has only just joined may not have all its edges' streams yet.
        if (count == 0 || fullest.View.Edges.Except(emptiest.View.Edges).Any() || !await store.Probe())
            return;

        // At random, so that a router which declines to move does not hold up the others.
        var moving = fullest.View.Routers.Shuffle().Take(count);
        var from = Silos.NameOf(fullest.Silo);
        var to = Silos.NameOf(emptiest.Silo);
        logger.BalancingRouters(count, from, to);
        await Task.WhenAll(moving.Select(key => Try(grains.GetGrain<IRouterGrain>(key).Move(emptiest.Silo))));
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
            // The move may have happened or not. The next round counts the grains again.
        }
    }

    private async Task<List<(SiloAddress Silo, SiloView View)>> Takers() =>
        [.. (await silos.Survey()).Where(silo => silo.View is { IsDraining: false }).Select(silo => (silo.Silo, silo.View!))];
}
