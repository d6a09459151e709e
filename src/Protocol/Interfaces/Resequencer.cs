using Pawl.Protocol.Authentication;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>
/// Puts one neighbor's packets back into the order of their sequence numbers. The replay check drops a packet that another has overtaken,
/// and each such drop costs a retransmit interval. So a packet whose number leaves a small gap waits a moment for the missing ones.
/// The replay check comes afterwards, and is as strict as ever.
/// </summary>
internal sealed class Resequencer(List<VerifiedPacket> inbox)
{
    /// <summary>A larger gap is taken for a loss, or for a sender that has skipped numbers. It also bounds what is held.</summary>
    private const int LargestGap = 64;

    private static readonly TimeSpan BriefHold = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LongHold = TimeSpan.FromMilliseconds(50);

    /// <summary>For how long a link counts as one that reorders, once it has.</summary>
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(10);

    private readonly List<VerifiedPacket> _held = [];
    private SequenceNumber _last;
    private Instant _reorderedAt = Instant.LongAgo;

    /// <summary>When <see cref="Release"/> is due.</summary>
    public Instant ReleaseAt { get; private set; } = Instant.Never;

    /// <summary>For a packet that has no number, or whose neighbor is Down and may have started its numbers over.</summary>
    public void Pass(in VerifiedPacket packet)
    {
        Release();
        _last = packet.Proof.Sequence;
        inbox.Add(packet);
    }

    /// <param name="hasOthers">The sender has other neighbors on the link, and its packets to those leave gaps all the time.</param>
    public void Add(in VerifiedPacket packet, bool hasOthers, Instant now)
    {
        var number = packet.Proof.Sequence;
        if (number <= _last)
        {
            if (number < _last && _last.Value - number.Value <= LargestGap)
                _reorderedAt = now;
            inbox.Add(packet);
            return;
        }

        var place = _held.Count;
        while (place > 0 && _held[place - 1].Proof.Sequence > number)
            place--;
        if (place < _held.Count)
            _reorderedAt = now;
        _held.Insert(place, packet);
        if (number.Value - _last.Value > LargestGap || _held.Count > LargestGap)
        {
            Release();
            return;
        }

        var hold = now - _reorderedAt < Memory ? LongHold : hasOthers ? TimeSpan.Zero : BriefHold;
        var hasAdvanced = PassUnbrokenRun();
        ReleaseAt = _held.Count == 0 ? Instant.Never : hasAdvanced ? now + hold : Instant.Earliest(ReleaseAt, now + hold);
    }

    /// <summary>Gives up on the missing packets.</summary>
    public void Release()
    {
        if (_held.Count > 0)
            _last = _held[^1].Proof.Sequence;
        inbox.AddRange(_held);
        Clear();
    }

    public void Clear()
    {
        _held.Clear();
        ReleaseAt = Instant.Never;
    }

    private bool PassUnbrokenRun()
    {
        var count = 0;
        for (; count < _held.Count && _held[count].Proof.Sequence.Value - _last.Value <= 1; count++)
        {
            _last = _held[count].Proof.Sequence;
            inbox.Add(_held[count]);
        }

        _held.RemoveRange(0, count);
        return count > 0;
    }
}
