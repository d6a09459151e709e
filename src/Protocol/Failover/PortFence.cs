using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Failover;

/// <summary>
/// The edge's side of one link: which activation of the interface it serves, which packets may leave, and when it says Hello from the
/// lease. <see cref="PortSession"/> is the interface's side.
/// </summary>
/// <param name="epoch">The first boot count of the activation that opens the port.</param>
public sealed class PortFence(uint epoch)
{
    private readonly SequenceNumber?[] _lastSent = new SequenceNumber?[(int)AuthenticationMode.Extended + 1];
    private HelloLease? _lease;
    private int _roundsUsed;

    public enum State
    {
        /// <summary>The interface has left no lease yet. In one process it never does.</summary>
        Unleased,
        Leased,

        /// <summary>At least one Hello of the lease has been used, and the interface has not left a new one since.</summary>
        UsingLease,
        Closed,
    }

    public enum Access
    {
        Granted,

        /// <summary>A newer activation has attached.</summary>
        Fenced,
        NotAttached,
    }

    public State Current { get; private set; }

    /// <summary>Of the newest activation that has attached.</summary>
    public uint Epoch { get; private set; } = epoch;

    /// <summary>The last that was left here, if the port has spoken without a break since. Otherwise empty.</summary>
    public ReadOnlyMemory<byte> Checkpoint { get; private set; }

    /// <summary>True if the activation takes the port over from an older one.</summary>
    public bool Attach(uint newEpoch)
    {
        if (newEpoch <= Epoch)
            return false;
        Epoch = newEpoch;
        return true;
    }

    public Access Check(uint callerEpoch) =>
        callerEpoch < Epoch ? Access.Fenced
        : callerEpoch > Epoch || Current == State.Closed ? Access.NotAttached
        : Access.Granted;

    /// <summary>For a caller that <see cref="Check"/> has granted access.</summary>
    /// <param name="lease">Null keeps the last.</param>
    public Effects Transmit(ValueList<SignedPacket> packets, HelloLease? lease, ReadOnlyMemory<byte> checkpoint)
    {
        var isFirstLease = Current == State.Unleased && lease is not null;
        Checkpoint = checkpoint;
        if (lease is not null)
        {
            Current = State.Leased;
            _lease = lease;
            _roundsUsed = 0;
        }

        var effects = Pass(packets);
        return effects.HasHello || isFirstLease ? effects with { HelloDueIn = _lease?.Interval * TimeLimits.LeaseLateness } : effects;
    }

    /// <summary>No Hello has left within the last <see cref="Effects.HelloDueIn"/>.</summary>
    public Effects HelloMissed()
    {
        if (Current == State.Closed || _lease is null)
            return default;

        var withheld = 0;
        while (_roundsUsed < _lease.Rounds.Count)
        {
            Current = State.UsingLease;
            var effects = Pass(_lease.Rounds[_roundsUsed++]);
            withheld += effects.Withheld;
            if (effects.HasHello)
                return effects with { Withheld = withheld, HelloDueIn = _lease.Interval };
        }

        // The neighbors may be about to give up, so nobody may resume as if they had not.
        Checkpoint = default;
        if (_lease.Rounds.Count > 0)
            Current = State.Closed;
        return new(default, withheld, HasHello: false);
    }

    public void Close() => Current = State.Closed;

    /// <summary>The fence: a packet leaves only if its number is above the last.</summary>
    private Effects Pass(ValueList<SignedPacket> packets)
    {
        var passed = new Datagram[packets.Count];
        var count = 0;
        var hasHello = false;
        foreach (var (datagram, mode, sequence) in packets)
        {
            if (mode is AuthenticationMode.Cryptographic or AuthenticationMode.Extended)
            {
                if (sequence <= _lastSent[(int)mode])
                    continue;
                _lastSent[(int)mode] = sequence;
            }

            passed[count++] = datagram;
            hasHello |= datagram.Payload.Span is [_, (byte)PacketType.Hello, ..];
        }

        return new(passed.AsMemory(0, count), packets.Count - count, hasHello);
    }

    /// <param name="Withheld">How many packets may not leave, since their numbers are not above the last.</param>
    /// <param name="HelloDueIn">When to call <see cref="HelloMissed"/>. Null leaves that time as it is.</param>
    public readonly record struct Effects(ReadOnlyMemory<Datagram> Send, int Withheld, bool HasHello, TimeSpan? HelloDueIn = null);
}
