using Pawl.Protocol.Authentication;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>What an interface knows of one neighbor: its last reply, and the work waiting for it.</summary>
internal sealed class NeighborEntry
{
    private Instant _lockedOutAt = Instant.Never;

    public NeighborEntry(NeighborKey key)
    {
        Key = key;
        Resequencer = new(Inbox);
    }

    public NeighborKey Key { get; }

    public NeighborStatus Status
    {
        get;
        set
        {
            _lockedOutAt = value.LockedOut ? Instant.Earliest(_lockedOutAt, HeardAt) : Instant.Never;
            field = value;
        }
    }

    /// <summary>Its Hellos keep being refused as replays. A single one may just have been overtaken.</summary>
    public bool StaysLockedOut => Status.LockedOut && HeardAt - _lockedOutAt > TimeSpan.FromMilliseconds(500);

    public Instant RepliedAt { get; set; }

    public Instant WakeAt { get; set; } = Instant.Never;

    public Instant ChangedAt { get; set; }

    public int StateChanges { get; set; }

    /// <summary>When the last packet for it verified.</summary>
    public Instant HeardAt { get; set; } = Instant.LongAgo;

    /// <summary>Of the last packet for it that verified, whether or not it was then accepted.</summary>
    public Strength? LastDelivered { get; set; }

    public List<VerifiedPacket> Inbox { get; } = [];

    /// <summary>The way into <see cref="Inbox"/>.</summary>
    public Resequencer Resequencer { get; }

    public Queue<NeighborCommand> Commands { get; } = [];

    /// <summary><see cref="Status"/> was restored after a failover, and the next call must pass it to the neighbor.</summary>
    public bool MustResume { get; set; }

    public bool IsQueued { get; set; }

    public NeighborStatus StatusAt(Instant now) =>
        Status with { DeadIn = Status.DeadIn - (now - RepliedAt), GraceLeft = Status.GraceLeft - (now - RepliedAt) };

    public Candidate? Candidate =>
        Status.State >= NeighborState.TwoWay ? Interfaces.Candidate.Of(Key, Status.Priority, Status.Claims) : null;
}
