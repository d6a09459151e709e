using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

internal enum DescriptionKind
{
    /// <summary>It settles who is master, and is the first of the exchange.</summary>
    Negotiated,
    Next,
    Ignored,
    Mismatch,
}

/// <summary>One exchange of Database Description packets: receiving (RFC 2328 §10.6) and sending (§10.8).</summary>
internal sealed class DescriptionExchange(uint sequence)
{
    /// <summary>
    /// After how many retransmit intervals a slave repeats its last packet. RFC 2328 has only the master retransmit, so a slave that
    /// answered a stale initial packet would wait for ever. A master that is still in the exchange discards the repetition, and any other
    /// starts over.
    /// </summary>
    private const int SlaveRetransmitIntervals = 8;

    private (DescriptionBits Bits, OspfOptions Options, uint Sequence)? _lastReceived;
    private DatabaseDescription? _lastSent;
    private bool _openedTwice;

    public bool IsMaster { get; private set; } = true;

    public uint Sequence { get; private set; } = sequence;

    public Instant RetransmitAt { get; private set; } = Instant.Never;

    public void Open(NeighborContext context, NeighborEffects effects, Instant now) =>
        Send(new(context.DescribedMtu, context.DescribedOptions, DescriptionBits.Opening, Sequence, []), context, effects, now);

    public void Tick(NeighborContext context, NeighborEffects effects, Instant now)
    {
        if (now >= RetransmitAt && _lastSent is not null)
            Send(_lastSent, context, effects, now);
    }

    /// <summary>Judges a packet in state ExStart.</summary>
    public DescriptionKind Negotiate(DatabaseDescription packet, bool neighborIsHigher, NeighborEffects effects)
    {
        var opens = packet is { Bits: DescriptionBits.Opening, Headers.Count: 0 };
        if (opens && neighborIsHigher)
        {
            IsMaster = false;
            Sequence = packet.Sequence;
            RetransmitAt = Instant.Never;
            return DescriptionKind.Negotiated;
        }

        if (!neighborIsHigher && (packet.Bits & ~DescriptionBits.More) == 0 && packet.Sequence == Sequence)
            return DescriptionKind.Negotiated;

        // The slave has only now reached ExStart, so it may have ignored our opening. Don't make it wait for the timer.
        if (opens && !_openedTwice && _lastSent is not null)
        {
            _openedTwice = true;
            effects.Send.Add(_lastSent);
        }

        return DescriptionKind.Ignored;
    }

    /// <summary>Judges a packet in state Exchange or later.</summary>
    public DescriptionKind Follow(DatabaseDescription packet, bool exchanging, NeighborEffects effects)
    {
        var received = Identify(packet);
        if (received == _lastReceived)
        {
            if (!IsMaster && _lastSent is not null)
                effects.Send.Add(_lastSent);
            return DescriptionKind.Ignored;
        }

        var inOrder = (packet.Bits & ~DescriptionBits.More) == (IsMaster ? DescriptionBits.None : DescriptionBits.Master)
            && received.Options == _lastReceived?.Options
            && packet.Sequence == (IsMaster ? Sequence : Sequence + 1);
        return exchanging && inOrder ? DescriptionKind.Next : DescriptionKind.Mismatch;
    }

    /// <summary>Answers the next packet in sequence. True if that ends the exchange.</summary>
    public bool Answer(DatabaseDescription packet, SummaryList summary, NeighborContext context, NeighborEffects effects, Instant now)
    {
        _lastReceived = Identify(packet);
        Sequence = IsMaster ? Sequence + 1 : packet.Sequence;
        var theyAreDone = !packet.Bits.HasFlag(DescriptionBits.More);
        if (IsMaster && theyAreDone && _lastSent?.Bits.HasFlag(DescriptionBits.More) == false)
        {
            _lastSent = null;
            RetransmitAt = Instant.Never;
            return true;
        }

        var headers = summary.Take(Math.Max(1, (context.MaxBody - context.Interface.Codec.DescriptionSize) / LsaHeader.Size));
        var bits = (IsMaster ? DescriptionBits.Master : 0) | (summary.IsEmpty ? 0 : DescriptionBits.More);
        Send(new(context.DescribedMtu, context.DescribedOptions, bits, Sequence, headers), context, effects, now);
        var isDone = !IsMaster && theyAreDone && summary.IsEmpty;
        RetransmitAt = isDone ? Instant.Never : RetransmitAt;
        return isDone;
    }

    // RFC 5613 §2.1: the L bit speaks of one packet, not of the router.
    private static (DescriptionBits Bits, OspfOptions Options, uint Sequence) Identify(DatabaseDescription packet) =>
        (packet.Bits, packet.Options & ~OspfOptions.LinkLocalSignaling, packet.Sequence);

    private void Send(DatabaseDescription packet, NeighborContext context, NeighborEffects effects, Instant now)
    {
        _lastSent = packet;
        effects.Send.Add(packet);
        RetransmitAt = now + (context.RetransmitInterval * (IsMaster ? 1 : SlaveRetransmitIntervals));
    }
}
