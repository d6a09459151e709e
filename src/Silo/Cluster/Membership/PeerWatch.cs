using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Pawl.Grains.Scheduling;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;

namespace Pawl.Silo.Cluster.Membership;

/// <summary>
/// Ends a partial partition. Orleans keeps two silos that cannot reach each other alive for as long as a third reaches both, and every
/// call between their grains fails. So one of the two restarts: its grains resume elsewhere, and it rejoins once it reaches every silo.
/// </summary>
/// <remarks>A peer's silence is counted in its heartbeats. One that is dead, frozen or short of CPU writes none, or few.</remarks>
internal sealed class PeerWatch(Silos silos, Heartbeats heartbeats, IFatalErrorHandler fatal, TimeProvider time) : BackgroundService
{
    /// <summary>A peer's first answer waits for its code to be compiled, which takes long on a busy host.</summary>
    private const int FirstAnswerHeartbeats = 20;

    /// <summary>For each peer, the count of its heartbeats from which its silence is counted.</summary>
    private readonly ConcurrentDictionary<SiloAddress, long> _answeredAt = [];

    /// <summary>
    /// Whether this silo is the one to leave. Both ends decide alone, so their limits differ: first goes a silo that reaches nobody, then
    /// the younger of two. The older goes only if the younger has not, as one of release 0.1.0 never does.
    /// </summary>
    /// <param name="unanswered">For each active peer, how many heartbeats it has written since it last answered.</param>
    internal static bool MustLeave(SiloAddress self, IReadOnlyDictionary<SiloAddress, long> unanswered)
    {
        const int Limit = TimeLimits.PartitionHeartbeats;
        return (unanswered.Count > 1 && unanswered.Values.All(count => count >= Limit - 2))
            || unanswered.Any(peer => peer.Value >= (self.CompareTo(peer.Key) > 0 ? Limit : 2 * Limit));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeLimits.Probe / 2, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            var peers = silos.Active.Where(silo => !silo.Equals(silos.Self)).ToList();
            foreach (var gone in _answeredAt.Keys.Except(peers))
                _answeredAt.TryRemove(gone, out _);

            var unanswered = peers.ToDictionary(peer => peer, Unanswered);
            if (MustLeave(silos.Self, unanswered))
            {
                var peer = Silos.NameOf(unanswered.MaxBy(peer => peer.Value).Key);
                fatal.OnFatalException(this, $"Silo {peer} is alive, and does not answer this one. Check the network between them.");
                return;
            }

            foreach (var peer in peers)
                _ = Ask(peer);
        }
    }

    private long Unanswered(SiloAddress peer)
    {
        var count = heartbeats.CountOf(peer);
        return count - _answeredAt.GetOrAdd(peer, count + FirstAnswerHeartbeats);
    }

    private async Task Ask(SiloAddress peer)
    {
        try
        {
            // Any answer will do, and every release has this call.
            await silos.Grain(peer).Holds(EdgeName.Default);
            _answeredAt[peer] = heartbeats.CountOf(peer);
        }
        catch (Exception failure) when (failure.IsUnreachable())
        {
            // The peer's heartbeats go on counting.
        }
    }
}
