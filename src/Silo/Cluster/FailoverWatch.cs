using Microsoft.Extensions.Hosting;
using Pawl.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Failover;
using Pawl.Silo.Cluster.Membership;
using Pawl.Silo.EdgeStreams;
using Pawl.Silo.Redis;

namespace Pawl.Silo.Cluster;

/// <summary>
/// Checks what a failover would need, before one is needed: another silo, a way from each edge to it, the membership table, and a Redis
/// that can grant a boot count. Raises <c>failover-unavailable</c>.
/// </summary>
internal sealed class FailoverWatch(
    Silos silos,
    Heartbeats heartbeats,
    MembershipHealth membership,
    RedisReplicas redis,
    EdgeConnections edges,
    SiloAlarms alarms,
    TimeProvider time) : BackgroundService
{
    private const string Alone = "No other silo is active. Start one; or, if this one is to run alone, restart it.";

    /// <summary>A restart of a silo, or a failover of Redis, is over sooner and raises no alarm.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(10);

    /// <summary>Between checks that cost a write or a call to every silo, while they succeed.</summary>
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(5);

    private volatile string? _storeObstacle;
    private volatile string? _peerObstacle;

    /// <summary>Whether this silo's work would resume elsewhere if it died now.</summary>
    public bool IsReady => !IsAlone && Obstacle is null;

    private bool IsAlone => silos.Active.All(silos.Self.Equals);

    /// <summary>Why no failover could happen now; else null. Being alone counts only in a cluster that has had a second silo.</summary>
    private string? Obstacle => IsAlone
        ? heartbeats.MostActive > 1 ? Alone : null
        : _storeObstacle ?? (membership.Failure is { } failure ? $"No silo can be declared dead. {failure}" : _peerObstacle);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        Repeat(CheckStore, found => _storeObstacle = found, stoppingToken),
        Repeat(CheckPeers, found => _peerObstacle = found, stoppingToken),
        KeepAlarm(stoppingToken));

    private async Task KeepAlarm(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(TimeLimits.Probe / 2, time);
        var wasWellAt = time.GetTimestamp();
        while (await timer.WaitForNextTickAsync(stopping))
        {
            var obstacle = Obstacle;
            if (obstacle is null)
                wasWellAt = time.GetTimestamp();
            var isLasting = obstacle is not null && time.GetElapsedTime(wasWellAt) >= Grace;
            alarms.Set(AlarmKind.FailoverUnavailable, isLasting ? $"If this silo died, no other could take over. {obstacle}" : null);
        }
    }

    private async Task Repeat(Func<Task<string?>> check, Action<string?> keep, CancellationToken stopping)
    {
        while (true)
        {
            var obstacle = await check();
            keep(obstacle);
            await Task.Delay(obstacle is null ? CheckInterval : TimeLimits.Probe, time, stopping);
        }
    }

    private async Task<string?> CheckStore()
    {
        try
        {
            await redis.Confirm();
            return null;
        }
        catch (IOException failure)
        {
            return $"No boot count can be granted. {failure.Message}";
        }
    }

    private async Task<string?> CheckPeers()
    {
        var others = (await silos.Survey()).Where(other => !other.Silo.Equals(silos.Self)).ToList();
        var takers = others.Where(other => other.View is { IsDraining: false }).Select(other => other.View!).ToList();
        if (takers.Count == 0)
            return "No other silo answers and takes work. See `pawl show cluster`.";

        var stranded = edges.All.Select(edge => edge.Name).Except(takers.SelectMany(view => view.Edges)).ToList();
        return stranded.Count == 0 ? null : $"The edge {stranded[0]} has a stream to no other silo. Its log says why.";
    }
}
