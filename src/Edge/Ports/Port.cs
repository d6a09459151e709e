using Microsoft.Extensions.Logging;
using Pawl.Edge.Bfd;
using Pawl.Edge.Resuming;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Ports;

/// <summary>
/// OSPF on one link for one instance: the socket, the queue inward, and the effects of its <see cref="PortFence"/> outward. It outlives the
/// activations of the interface.
/// </summary>
internal sealed class Port : IDisposable
{
    private readonly Lock _lock = new();
    private readonly PacketQueue _queue = new();
    private readonly PortFence _fence;
    private readonly EdgeCounters _counters;
    private readonly HelloBatcher _hellos;
    private readonly BfdSessions _bfd;
    private readonly CheckpointFile? _file;
    private readonly ILogger _logger;
    private readonly ILinkSocket _socket;
    private readonly ITimer _leaseTimer;
    private TaskCompletionSource<EdgeReply>? _waiter;
    private Inbound? _offered;

    // A serial that a grain remembers from an earlier port must not name a batch of this one.
    private long _serial = Random.Shared.NextInt64(1L << 52);

    /// <summary>That of an activation which is about to attach, until it has.</summary>
    private uint _fileEpoch;
    private bool _hearsAllDRouters;
    private bool _isDisposed;

    /// <param name="link">Null for a virtual link.</param>
    /// <param name="file">Null in a lab, which keeps no checkpoints.</param>
    public Port(PortClaim claim, Link? link, CheckpointFile? file, PortServices services)
    {
        var (network, counters, hellos, bfd, time, logger) = services;
        _file = file;
        _bfd = bfd;
        Claim = claim;
        LinkIndex = link?.Index ?? 0;
        _fence = new(claim.Epoch);
        _counters = counters;
        _hellos = hellos;
        _logger = logger;
        var peer = VirtualLinkName.Read(claim.Link)?.Peer;
        var family = claim.Protocol.Transport;
        _socket = link is null
            ? network.OpenRouted(family, datagrams => EnqueueFrom(peer, datagrams))
            : network.Open(link, family, Enqueue);
        _leaseTimer = time.CreateTimer(_ => HelloMissed(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public PortClaim Claim { get; private set; }

    public int LinkIndex { get; }

    public bool IsClosed => _fence.Current == PortFence.State.Closed;

    public int Queued => _queue.Count;

    /// <summary>What is on disk for this port, as far as it knows.</summary>
    public HighWaterMarks? Witnessed { get; set; }

    public EdgeReply Attach(PortClaim claim)
    {
        lock (_lock)
        {
            if (_fence.Attach(claim.Epoch))
            {
                Claim = claim;
                Answer(Refusals.Fenced);
            }

            if (Check(claim) is { } refusal)
                return refusal;

            // Without a lease the neighbors wait for a dead interval only, and the file knows when that began.
            var isUnleased = _fence.Current == PortFence.State.Unleased;
            return new Attached(isUnleased && _file is not null ? _file.Recall(claim.Epoch) : _fence.Checkpoint);
        }
    }

    /// <inheritdoc cref="CheckpointFile.Claim"/>
    public void ClaimFile(uint epoch, uint witnessedEpoch)
    {
        lock (_lock)
        {
            _fileEpoch = Math.Max(_fileEpoch, epoch);
            _file?.Claim(epoch, witnessedEpoch);
        }
    }

    public Task<EdgeReply> Watch(WatchBfd request, CancellationToken cancellation)
    {
        lock (_lock)
            return Check(request.Claim) is { } refusal ? Task.FromResult<EdgeReply>(refusal) : _bfd.Watch(request, LinkIndex, cancellation);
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

        using var registration = cancellation.Register(() => waiter.TrySetCanceled(cancellation));
        return await waiter.Task;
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

            if (request.AllDRouters != _hearsAllDRouters)
                _socket.JoinAllDRouters(request.AllDRouters);
            _hearsAllDRouters = request.AllDRouters;
            _queue.Admission = request.Admission ?? _queue.Admission;
            if (request.Admission is { HasBfd: false })
                _bfd.Forget(Claim);
            var leaseUsed = _fence.Current == PortFence.State.UsingLease;
            CarryOut(_fence.Transmit(request.Packets, request.Lease, request.Checkpoint));
            return new Transmitted(leaseUsed);
        }
    }

    /// <summary>Closes the port for good: nobody may resume from its checkpoint, and its BFD sessions end.</summary>
    public void End()
    {
        lock (_lock)
        {
            if (_isDisposed)
                return;
            _fence.Close();
            _file?.Discard();
            _bfd.Forget(Claim);
        }

        Dispose();
    }

    /// <summary>Closes the port, and leaves its checkpoint and its BFD sessions to the next edge.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            if (_isDisposed)
                return;
            _isDisposed = true;
            _fence.Close();
            Answer(Refusals.NotAttached);
        }

        // Outside the lock, which the socket's thread may be waiting for.
        _leaseTimer.Dispose();
        _socket.Dispose();
    }

    private Refusal? Check(PortClaim claim)
    {
        var access = _fence.Check(claim.Epoch);
        if (access != PortFence.Access.Fenced)
            return access == PortFence.Access.Granted ? null : Refusals.NotAttached;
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
        if (_waiter is null || (_offered is null && _queue.Count == 0))
            return;
        _offered ??= _queue.Take(++_serial);
        Answer(_offered);
    }

    private void Answer(EdgeReply reply)
    {
        _waiter?.TrySetResult(reply);
        _waiter = null;
    }

    private void CarryOut(PortFence.Effects effects)
    {
        _counters.Add(EdgeCount.Fenced, effects.Withheld);
        var leaving = effects.Send.Span;
        if (_file?.Save(Math.Max(_fileEpoch, _fence.Epoch), _fence.Checkpoint.Span, leaving) == false)
            leaving = Array.FindAll([.. leaving], datagram => datagram.Payload.Span is [_, (byte)PacketType.Hello, ..]);
        if (!leaving.IsEmpty)
            _counters.Add(EdgeCount.Sent, leaving.Length - _socket.Send(leaving));
        if (effects.HelloDueIn is { } dueIn)
            _leaseTimer.Change(dueIn, Timeout.InfiniteTimeSpan);
    }

    private void HelloMissed()
    {
        lock (_lock)
        {
            if (IsClosed)
                return;
            var effects = _fence.HelloMissed();
            CarryOut(effects);
            _counters.Add(EdgeCount.LeaseHellos, effects.HasHello ? 1 : 0);
            if (!IsClosed)
                return;
        }

        _logger.LeaseEnded(Claim.Protocol.Label(Claim.Link));
        End();
    }
}

internal static class Refusals
{
    public static readonly Refusal Fenced = new(RefusalKind.Fenced, "A newer activation has taken over.");
    public static readonly Refusal NotAttached = new(RefusalKind.StartOver, "The edge has no port for this activation.");
}
