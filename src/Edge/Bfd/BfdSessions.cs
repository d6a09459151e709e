using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Bfd;

/// <summary>
/// An edge's BFD: which port wants which session, and what each has yet to be told. It acts on a failure first, and reports it second.
/// Safe to call from any thread.
/// </summary>
internal sealed class BfdSessions : IDisposable
{
    /// <summary>Each costs two sockets, and the worker looks at all of them whenever it wakes.</summary>
    public const int MaxSessions = 1024;

    private readonly Lock _lock = new();
    private readonly Dictionary<(RouterId Router, string Port), Client> _clients = [];
    private readonly Dictionary<BfdPeer, Session> _sessions = [];
    private readonly INetwork _network;
    private readonly IResumeDisk? _disk;
    private readonly DeadHops _dead;
    private IBfdRunner? _runner;
    private bool _isDisposed;

    public BfdSessions(INetwork network, IResumeDisk? disk, TimeProvider time)
    {
        _network = network;
        _disk = disk;
        _dead = new(network, time);

        // The peers of suspended sessions must hear of them again, even if nobody wants BFD any more.
        if (SuspendedFile.IsOn(disk))
            _runner = network.OpenBfd(disk, Changed);
    }

    /// <summary>Null until a session has been wanted.</summary>
    public BfdCounts? Counts => _runner?.Counts;

    public async Task<EdgeReply> Watch(WatchBfd request, int linkIndex, CancellationToken cancellation)
    {
        var (interval, multiplier) = request.Wanted.Timers;
        if (interval < BfdSettings.ShortestInterval || interval > BfdSettings.LongestInterval || multiplier == 0)
            return new Refusal(RefusalKind.Failed, "BFD's timers are out of range.");

        Client client;
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            var key = (request.Claim.Router, request.Claim.Port);
            client = _clients.GetValueOrDefault(key) ?? (_clients[key] = new());
            if ((request.Claim.Epoch, request.Serial).CompareTo(client.LastRequest) >= 0)
            {
                client.LastRequest = (request.Claim.Epoch, request.Serial);
                Acknowledge(client, request.Revision);
                var (local, timers, neighbors) = request.Wanted;
                Follow(client, [.. neighbors.Select(remote => new BfdPeer(linkIndex, local, remote))], timers);
            }
        }

        return await client.View.Next(view => view.Revision == request.Revision, cancellation);
    }

    /// <summary>Ends a port's sessions with AdminDown.</summary>
    public void Forget(PortClaim claim)
    {
        lock (_lock)
        {
            if (!_isDisposed && _clients.Remove((claim.Router, claim.Port), out var client))
                Follow(client, [], default);
        }
    }

    /// <summary>Suspends the sessions for the next edge.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            if (_isDisposed)
                return;
            _isDisposed = true;
        }

        _runner?.Dispose();
        _dead.Dispose();
    }

    private void Acknowledge(Client client, long revision)
    {
        var failures = client.Failed.Count;
        foreach (var (peer, failedIn) in client.Failed)
        {
            if (failedIn <= revision && revision <= client.Revision && client.Failed.Remove(peer))
                _dead.Reported(peer);
        }

        Publish(client, isNews: client.Failed.Count < failures);
    }

    private void Follow(Client client, List<BfdPeer> peers, BfdTimers timers)
    {
        var before = client.Peers;
        client.Peers = peers;
        client.Timers = timers;
        foreach (var peer in before.Except(peers))
        {
            client.Failed.Remove(peer);
            _dead.Reported(peer);
            if (_sessions.GetValueOrDefault(peer)?.Clients.Remove(client) == true)
                Run(peer);
        }

        foreach (var peer in peers.Where(peer => _sessions.ContainsKey(peer) || _sessions.Count < MaxSessions))
        {
            _sessions.TryAdd(peer, new());
            _sessions[peer].Clients.Add(client);
            Run(peer);
        }

        Publish(client, isNews: !before.SequenceEqual(peers) || client.View.Value is null);
    }

    /// <summary>Routers or instances with the same peer share a session, with the fastest one's timers (RFC 5882 §4.1).</summary>
    private void Run(BfdPeer peer)
    {
        var session = _sessions[peer];
        _runner ??= _network.OpenBfd(_disk, Changed);
        if (session.Clients.Count == 0)
        {
            _sessions.Remove(peer);
            _runner.Release(peer);
            return;
        }

        var timers = session.Clients.Select(client => client.Timers).MinBy(it => it.Interval * it.Multiplier);
        if (timers != session.Timers)
            _runner.Want(peer, timers);
        session.Timers = timers;
    }

    private void Changed(BfdPeer peer, BfdReading reading, string? trouble)
    {
        lock (_lock)
        {
            if (_isDisposed || !_sessions.TryGetValue(peer, out var session))
                return;

            // A session that is wanted again while it says farewell brings along a count that has been acted on.
            var hasFailed = reading.Failures > session.Reading?.Failures;
            session.Reading = reading;
            session.Trouble = trouble;
            if (reading.State == BfdState.Up)
                _dead.Recovered(peer);
            else if (hasFailed)
                _dead.Failed(peer);
            foreach (var client in session.Clients)
            {
                if (hasFailed)
                    client.Failed[peer] = client.Revision + 1;
                Publish(client, isNews: true);
            }
        }
    }

    private void Publish(Client client, bool isNews)
    {
        if (isNews)
            client.View.Set(new(++client.Revision, [.. client.Peers.Select(StatusOf)]));

        BfdStatus StatusOf(BfdPeer peer) => _sessions.GetValueOrDefault(peer) is { } session && session.Clients.Contains(client)
            ? new(peer.Remote, session.Reading ?? BfdReading.Unknown, client.Failed.ContainsKey(peer), session.Trouble)
            : new(peer.Remote, BfdReading.Unknown, Trouble: $"The edge runs {MaxSessions} sessions already. Turn `bfd` off on some links.");
    }

    private sealed class Client
    {
        public (uint Epoch, long Serial) LastRequest { get; set; }

        public List<BfdPeer> Peers { get; set; } = [];

        public BfdTimers Timers { get; set; }

        /// <summary>The failures that the interface has not acted on, each with the revision that first showed it.</summary>
        public Dictionary<BfdPeer, long> Failed { get; } = [];

        /// <summary>It starts at random: a revision that a grain remembers from an earlier edge must name no view here.</summary>
        public long Revision { get; set; } = Random.Shared.NextInt64(1, 1L << 52);

        public Watched<BfdView> View { get; } = new();
    }

    private sealed class Session
    {
        public HashSet<Client> Clients { get; } = [];

        public BfdTimers Timers { get; set; }

        /// <summary>Null until the runner has reported it.</summary>
        public BfdReading? Reading { get; set; }

        public string? Trouble { get; set; }
    }
}
