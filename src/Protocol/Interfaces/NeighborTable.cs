using Pawl.Protocol.Authentication;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>An interface's neighbors, and the order in which they are due for a call.</summary>
internal sealed class NeighborTable
{
    /// <summary>Neighbors that are Down are remembered a while, for their counters and to show a lock-out.</summary>
    public const int MaxEntries = 4096;

    private readonly Dictionary<NeighborKey, NeighborEntry> _entries = [];
    private readonly Queue<NeighborEntry> _due = [];

    public Dictionary<NeighborKey, NeighborEntry>.ValueCollection Entries => _entries.Values;

    public bool HasDue => _due.Count > 0;

    public Instant NextWake
    {
        get
        {
            var wake = Instant.Never;
            foreach (var entry in Entries)
                wake = Instant.Earliest(wake, entry.WakeAt);
            return wake;
        }
    }

    /// <summary>When a packet that waits for an earlier one is due to go on without it.</summary>
    public Instant NextRelease { get; private set; } = Instant.Never;

    public NeighborEntry this[NeighborKey key] => _entries.GetValueOrDefault(key) ?? (_entries[key] = new(key));

    public IEnumerable<NeighborEntry> AtLeast(NeighborState state) => Entries.Where(entry => entry.Status.State >= state);

    public ValueList<AdjacentNeighbor> Adjacent() => AtLeast(NeighborState.ExStart)
        .Select(it => new AdjacentNeighbor(it.Key, it.Status.State, it.Status.GraceLeft is not null)
        {
            InterfaceId = it.Status.InterfaceId,
        })
        .ToValueList();

    /// <summary>The smallest MTU among the neighbors in Exchange or later; zero if none has given one.</summary>
    public ushort SmallestMtu() =>
        AtLeast(NeighborState.Exchange).Select(entry => entry.Status.Mtu).Where(mtu => mtu > 0).DefaultIfEmpty().Min();

    public DatabaseVersion? Acknowledged()
    {
        DatabaseVersion? least = null;
        foreach (var entry in Entries)
        {
            if (entry.Status.State >= NeighborState.Exchange && !(least <= entry.Status.Acknowledged))
                least = entry.Status.Acknowledged;
        }

        return least;
    }

    public NeighborEntry? Find(NeighborKey key) => _entries.GetValueOrDefault(key);

    public void Deliver(NeighborKey from, in VerifiedPacket packet, Instant now)
    {
        var entry = this[from];
        entry.HeardAt = now;

        // The numbers of one mode say nothing about the order of another's.
        var staysInMode = packet.Strength == entry.LastDelivered;
        entry.LastDelivered = packet.Strength;
        if (staysInMode && packet.Strength is { IsNumbered: true } && entry.Status.State != NeighborState.Down)
            entry.Resequencer.Add(packet, hasOthers: _entries.Count > 1, now);
        else
            entry.Resequencer.Pass(packet);
        NextRelease = Instant.Earliest(NextRelease, entry.Resequencer.ReleaseAt);
        if (entry.Inbox.Count > 0)
            Queue(entry);
    }

    public void ReleaseDue(Instant now)
    {
        if (now < NextRelease)
            return;

        NextRelease = Instant.Never;
        foreach (var entry in Entries)
        {
            if (now >= entry.Resequencer.ReleaseAt)
            {
                entry.Resequencer.Release();
                Queue(entry);
            }

            NextRelease = Instant.Earliest(NextRelease, entry.Resequencer.ReleaseAt);
        }
    }

    public ValueList<NeighborCheckpoint> TakeCheckpoint(Instant now) =>
    [
        .. AtLeast(NeighborState.Init)
            .Select(entry => new NeighborCheckpoint(entry.Key, entry.StatusAt(now), now - entry.ChangedAt, entry.StateChanges)),
    ];

    public void Resume(ValueList<NeighborCheckpoint> neighbors, Instant now)
    {
        foreach (var (key, status, inState, changes) in neighbors)
        {
            var entry = this[key];
            entry.Status = status;
            entry.ChangedAt = now + -inState;
            entry.StateChanges = changes;
            entry.RepliedAt = now;
            entry.HeardAt = now;
            entry.MustResume = true;
            Queue(entry);
        }
    }

    public void Queue(NeighborEntry entry)
    {
        if (!entry.IsQueued)
            _due.Enqueue(entry);
        entry.IsQueued = true;
    }

    public void Command(NeighborEntry entry, NeighborCommand command)
    {
        if (!entry.Commands.Contains(command))
            entry.Commands.Enqueue(command);
        Queue(entry);
    }

    /// <summary>
    /// Queues KillNbr for every neighbor, and marks each Down at once: if the interface comes up again first, none may count in a report or
    /// an election.
    /// </summary>
    public void KillAll()
    {
        foreach (var entry in Entries)
        {
            entry.Status = default;
            entry.MustResume = false;
            entry.Inbox.Clear();
            entry.Resequencer.Clear();
            Command(entry, NeighborCommand.Kill);
        }
    }

    public (NeighborKey To, NeighborCall Call)? NextCall(NeighborContext context, bool timersPaused) =>
        _due.TryDequeue(out var due) ? CallFor(due, context, timersPaused) : null;

    /// <summary>Passes over the neighbors that are held up, and those that have a packet other than a Hello.</summary>
    public (NeighborKey To, NeighborCall Call)? NextHelloCall(IReadOnlySet<NeighborKey> heldUp, NeighborContext context, bool timersPaused)
    {
        for (var left = _due.Count; left > 0; left--)
        {
            var due = _due.Dequeue();
            if (!heldUp.Contains(due.Key) && due.Inbox.TrueForAll(packet => packet.Body is Hello))
                return CallFor(due, context, timersPaused);
            _due.Enqueue(due);
        }

        return null;
    }

    private (NeighborKey To, NeighborCall Call) CallFor(NeighborEntry due, NeighborContext context, bool timersPaused)
    {
        due.Commands.TryDequeue(out var command);
        var call = new NeighborCall(context, due.Inbox.ToValueList(), null, command, timersPaused, due.MustResume ? due.Status : null);
        due.IsQueued = false;
        due.MustResume = false;
        due.Inbox.Clear();
        if (due.Commands.Count > 0)
            Queue(due);
        return (due.Key, call);
    }

    public void QueueWoken(Instant now)
    {
        foreach (var entry in Entries)
        {
            if (entry.WakeAt > now)
                continue;
            entry.WakeAt = Instant.Never;
            Queue(entry);
        }
    }

    public void ForgetSilent(TimeSpan silence, Instant now)
    {
        foreach (var entry in Entries)
        {
            if (entry is { Status.State: NeighborState.Down, IsQueued: false } && now - entry.HeardAt > silence)
                _entries.Remove(entry.Key);
        }
    }
}
