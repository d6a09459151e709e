using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation.Hosting;

/// <summary>What the edge does for one interface: it queues, fences, keeps the memento, and speaks from the lease.</summary>
internal sealed class EdgePort(Port port, Timeline time) : Process(time)
{
    private readonly List<Datagram> _queue = [];
    private readonly Dictionary<AuthenticationMode, SequenceNumber> _lastSent = [];
    private Queue<ValueList<SignedPacket>> _rounds = [];
    private InterfaceProcess? _offeredTo;
    private TimeSpan _interval;
    private Instant _helloAt;
    private bool _leaseUsed;

    /// <summary>A goodbye is signed at once, so it may be older than the news that the last transmission brought back.</summary>
    private bool _leaseWasUsed;
    private bool _leaseLost;

    public InterfaceMemento? Memento { get; private set; }

    public int LeaseHellos { get; private set; }

    private Instant SpeaksAt => _rounds.Count > 0 ? _helloAt + (_interval * 1.25) : Instant.Never;

    public void Queue(Datagram datagram)
    {
        _queue.Add(datagram);
        Offer();
    }

    /// <summary>A batch stays until it is worked off, so a successor may get packets that its predecessor has seen.</summary>
    public void Offer()
    {
        if (_queue.Count == 0 || _offeredTo is { IsAlive: true } || port.Process is not { } process)
            return;

        Datagram[] batch = [.. _queue];
        _offeredTo = process;
        process.Post(() =>
        {
            process.Core.Receive(batch, 0, process.Moment);
            Post(() =>
            {
                _queue.RemoveRange(0, batch.Length);
                _offeredTo = null;
                Offer();
            });
        });
    }

    /// <summary>True if the lease has been used or lost since the last call.</summary>
    public bool Transmit(ValueList<SignedPacket> packets, HelloLease? lease, InterfaceMemento? memento)
    {
        foreach (var packet in packets)
        {
            if (!Send(packet) && !_leaseUsed && !_leaseWasUsed)
                Assert.Fail($"{port} signed number {packet.Sequence} after {_lastSent[packet.Mode]}, though its lease was not used.");
        }

        if (lease is not null)
            (_rounds, _interval) = (new(lease.Rounds), lease.Interval);
        var forfeit = _leaseUsed || _leaseLost;
        (Memento, _leaseWasUsed, _leaseUsed, _leaseLost) = (memento, _leaseUsed, false, false);
        return forfeit;
    }

    /// <summary>The port has fallen silent, so no successor may go on as if it had not.</summary>
    public void Forget() => (Memento, _rounds, _leaseLost) = (null, [], true);

    protected override void Step()
    {
        while (Now >= SpeaksAt)
        {
            var sent = _rounds.Dequeue().Count(Send);
            (_leaseUsed, LeaseHellos) = (true, LeaseHellos + sent);
            if (_rounds.Count == 0)
                Forget();
        }

        WakeAt(SpeaksAt);
    }

    private bool Send(SignedPacket packet)
    {
        if (packet.Mode >= AuthenticationMode.Cryptographic && packet.Sequence <= _lastSent.GetValueOrDefault(packet.Mode))
            return false;

        _lastSent[packet.Mode] = packet.Sequence;
        if (packet.Datagram.Payload.Span[1] == (byte)PacketType.Hello)
            _helloAt = Now;
        port.Segment.Send(port, packet.Datagram);
        return true;
    }
}
