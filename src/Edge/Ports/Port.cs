using Microsoft.Extensions.Logging;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Ports;

/// <summary>
/// OSPF on one link for one router: the socket, the queue inward, the fence outward, and the lease. It outlives activations.
/// </summary>
internal sealed class Port : IDisposable
{
    /// <summary>A Hello that is late by this share of its interval is taken from the lease.</summary>
    private const double Lateness = 1.25;

    private readonly Lock _lock = new();
    private readonly PacketQueue _queue = new();
    private readonly EdgeCounters _counters;
    private readonly HelloBatcher _hellos;
    private readonly ILogger _logger;
    private readonly ILinkSocket _socket;
    private readonly ITimer _leaseTimer;
    private readonly SequenceNumber?[] _lastSent = new SequenceNumber?[(int)AuthenticationMode.Extended + 1];
    private TaskCompletionSource<EdgeReply>? _waiter;
    private Inbound? _offered;

    // A serial that a grain remembers from an earlier port must not name a batch of this one.
    private long _serial = Random.Shared.NextInt64(1L << 52);
    private HelloLease? _lease;
    private int _roundsUsed;
    private ReadOnlyMemory<byte> _memento;
    private bool _allDRouters;

    /// <param name="link">Null for a virtual link.</param>
    public Port(
        PortClaim claim, Link? link, INetwork network, EdgeCounters counters, HelloBatcher hellos, TimeProvider time, ILogger logger)
    {
        (Claim, LinkIndex, _counters, _hellos, _logger) = (claim, link?.Index ?? 0, counters, hellos, logger);
        var peer = VirtualLinkName.Read(claim.Link)?.Peer;
        _socket = link is null ? network.OpenRouted(datagrams => EnqueueFrom(peer, datagrams)) : network.Open(link, Enqueue);
        _leaseTimer = time.CreateTimer(_ => SendFromLease(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public PortClaim Claim { get; private set; }

    public int LinkIndex { get; }

    public bool IsClosed { get; private set; }

    public int Queued => _queue.Count;

    /// <summary>What is on disk for this port, as far as it knows.</summary>
    public Testimony? Witnessed { get; set; }

    public EdgeReply Attach(PortClaim claim)
    {
        lock (_lock)
        {
            if (claim.Epoch > Claim.Epoch)
            {
                Claim = claim;
                Answer(Refusals.Fenced);
            }

            return Check(claim) ?? (EdgeReply)new Attached(_memento);
        }
    }

    public async Task<EdgeReply> Receive(Receive request, CancellationToken cancellation)
    {
        var waiter = new TaskCompletionSource<EdgeReply>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            if (Check(request.Claim) is { } refusal)
                return refusal;

            Answer(new Refusal(RefusalKind.Failed, "A later request took the place of this one."));
            if (_offered?.Serial == request.Done)
                _offered = null;
            _waiter = waiter;
            Offer();
        }

        return await waiter.Task.WaitAsync(cancellation).ConfigureAwait(false);
    }

    /// <summary>Passes on what has been waiting.</summary>
    public void Deliver()
    {
        lock (_lock)
            Offer();
    }

    public EdgeReply Transmit(Transmit request)
    {
        lock (_lock)
        {
            if (Check(request.Claim) is { } refusal)
                return refusal;

            if (request.AllDRouters != _allDRouters)
                _socket.JoinAllDRouters(request.AllDRouters);
            (_allDRouters, _memento, _queue.Admission) = (request.AllDRouters, request.Memento, request.Admission ?? _queue.Admission);
            var (leaseUsed, hadLease) = (_roundsUsed > 0, _lease is not null);
            if (request.Lease is { } lease)
                (_lease, _roundsUsed) = (lease, 0);
            if ((Send(request.Packets) || !hadLease) && _lease is not null)
                _leaseTimer.Change(_lease.Interval * Lateness, Timeout.InfiniteTimeSpan);
            return new Transmitted(leaseUsed);
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            if (IsClosed)
                return;
            IsClosed = true;
            Answer(Refusals.NotAttached);
        }

        // Outside the lock, which the socket's thread may be waiting for.
        _leaseTimer.Dispose();
        _socket.Dispose();
    }

    private Refusal? Check(PortClaim claim)
    {
        if (claim.Router != Claim.Router || claim.Epoch >= Claim.Epoch)
            return IsClosed || claim != Claim ? Refusals.NotAttached : null;
        _counters.Add(EdgeCount.Fenced);
        return Refusals.Fenced;
    }

    private void EnqueueFrom(RouterId? peer, ReadOnlySpan<Datagram> datagrams)
    {
        foreach (ref readonly var datagram in datagrams)
        {
            if (PacketHeader.VirtualSender(datagram) is { } sender && sender == peer)
                Enqueue(new(in datagram));
        }
    }

    private void Enqueue(ReadOnlySpan<Datagram> datagrams)
    {
        var shed = 0;
        lock (_lock)
        {
            var canWait = _queue.Count == 0 && datagrams is [var only] && _queue.IsNeighborsHello(only);
            foreach (var datagram in datagrams)
                shed += _queue.Offer(datagram) ? 0 : 1;
            if (canWait)
                _hellos.Add(this);
            else
                Offer();
        }

        _counters.Add(EdgeCount.Received, datagrams.Length);
        _counters.Add(EdgeCount.Shed, shed);
    }

    private void Offer()
    {
        if (_waiter is not null && (_offered is not null || _queue.Count > 0))
            Answer(_offered ??= _queue.Take(++_serial));
    }

    private void Answer(EdgeReply reply)
    {
        _waiter?.SetResult(reply);
        _waiter = null;
    }

    /// <summary>The fence: a packet leaves only if its number is above the last. True if a Hello left.</summary>
    private bool Send(ValueList<SignedPacket> packets)
    {
        var (datagrams, count, hello) = (new Datagram[packets.Count], 0, false);
        foreach (var (datagram, mode, sequence) in packets)
        {
            if (mode is AuthenticationMode.Cryptographic or AuthenticationMode.Extended)
            {
                if (sequence <= _lastSent[(int)mode])
                    continue;
                _lastSent[(int)mode] = sequence;
            }

            datagrams[count++] = datagram;
            hello |= datagram.Payload.Span is [_, (byte)PacketType.Hello, ..];
        }

        _counters.Add(EdgeCount.Fenced, packets.Count - count);
        if (count > 0)
            _counters.Add(EdgeCount.Sent, count - _socket.Send(datagrams.AsSpan(0, count)));
        return hello;
    }

    private void SendFromLease()
    {
        lock (_lock)
        {
            if (IsClosed || _lease is null)
                return;
            while (_roundsUsed < _lease.Rounds.Count)
            {
                if (!Send(_lease.Rounds[_roundsUsed++]))
                    continue;
                _counters.Add(EdgeCount.LeaseHellos);
                _leaseTimer.Change(_lease.Interval, Timeout.InfiniteTimeSpan);
                return;
            }

            // The neighbors may be about to give up, so nobody may resume as if they had not.
            _memento = default;
            if (_lease.Rounds.Count == 0)
                return;
        }

        _logger.LeaseEnded(Claim.Link);
        Dispose();
    }
}

internal static class Refusals
{
    public static readonly Refusal Fenced = new(RefusalKind.Fenced, "A newer activation has taken over.");
    public static readonly Refusal NotAttached = new(RefusalKind.StartOver, "The edge has no port for this activation.");
}
