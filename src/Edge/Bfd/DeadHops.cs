using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Bfd;

/// <summary>The next hops that the edge keeps out of its groups, ahead of any router. Safe to call from any thread.</summary>
internal sealed class DeadHops : IDisposable
{
    /// <summary>From when the interface has heard of a failure until its router's new routes must be here.</summary>
    private static readonly TimeSpan Reroute = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private readonly Dictionary<BfdPeer, long?> _dead = [];
    private readonly INetwork _network;
    private readonly TimeProvider _time;
    private readonly ITimer _timer;

    public DeadHops(INetwork network, TimeProvider time)
    {
        _network = network;
        _time = time;
        _timer = time.CreateTimer(_ => Expire(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public void Failed(BfdPeer peer)
    {
        lock (_lock)
        {
            _dead[peer] = null;
            Publish();
        }
    }

    public void Recovered(BfdPeer peer)
    {
        lock (_lock)
        {
            if (_dead.Remove(peer))
                Publish();
        }
    }

    /// <summary>It is soon the router's decision again: without <c>strict</c>, an adjacency may come back with no BFD.</summary>
    public void Reported(BfdPeer peer)
    {
        lock (_lock)
        {
            if (!_dead.TryGetValue(peer, out var since) || since is not null)
                return;
            _dead[peer] = _time.GetTimestamp();
            Expire();
        }
    }

    public void Dispose() => _timer.Dispose();

    private void Expire()
    {
        lock (_lock)
        {
            var expired = _dead.Where(it => it.Value is { } since && _time.GetElapsedTime(since) >= Reroute).ToList();
            expired.ForEach(it => _dead.Remove(it.Key));
            if (expired.Count > 0)
                Publish();
            if (_dead.Values.Min() is { } oldest)
                _timer.Change(TimeSpan.FromTicks(Math.Max(1, (Reroute - _time.GetElapsedTime(oldest)).Ticks)), Timeout.InfiniteTimeSpan);
        }
    }

    private void Publish() => _network.Avoid(_dead.Keys.Select(peer => (peer.LinkIndex, peer.Remote)).ToHashSet());
}
