using Pawl.Protocol.Flooding;

namespace Pawl.Protocol.Failover;

/// <summary>
/// How far the journal in the store has followed the database, and so what may be acknowledged. Changes that come during one write
/// share the next.
/// </summary>
public sealed class JournalProgress(Journal journal)
{
    /// <summary>A snapshot replaces the segments once they hold twice the database, and this many entries more.</summary>
    private const int SpareEntries = 1000;

    /// <summary>Limits the pause between tries to 200 ms: until the journal is whole, a failover costs an exchange of databases.</summary>
    private const int MostBackOffSteps = 3;

    private DatabaseVersion _stored;
    private int _entries;
    private int _failures;

    public enum State
    {
        Idle,
        Writing,

        /// <summary>The store was found to have lost the journal while a write was on its way, so that write proves nothing.</summary>
        WritingInVain,
    }

    public State Current { get; private set; }

    /// <summary>Changes have been acknowledged that the store lacks, so a successor would have to exchange databases again.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>How many the store should have.</summary>
    public int Segments { get; private set; }

    public bool HasChanges => _stored < journal.Version;

    /// <summary>Whether the changes up to a version may be acknowledged: they are stored, or the store has proved to be away.</summary>
    public bool MayAcknowledge(DatabaseVersion version) => version <= _stored || IsBehind;

    /// <summary>
    /// Null if there is nothing to write. Otherwise <see cref="Written"/>, <see cref="OutOfStep"/> or <see cref="Failed"/> follows.
    /// </summary>
    public Write? Next(Moment now)
    {
        if (Current != State.Idle || !HasChanges)
            return null;

        Current = State.Writing;
        var isSnapshotDue = Segments == 0 || _entries > (2 * journal.Count) + SpareEntries;
        var segment = journal.After(isSnapshotDue ? default : _stored, now);
        return new(segment.IsSnapshot ? 0 : Segments, segment);
    }

    public void Written(Write write)
    {
        var counts = Current == State.Writing;
        Current = State.Idle;
        if (!counts)
            return;

        _stored = write.Segment.Through;
        Segments = write.Index + 1;
        _entries = (write.Index == 0 ? 0 : _entries) + write.Segment.Entries.Count + 1;
        _failures = 0;
        IsBehind = false;
    }

    /// <summary>The store does not have exactly the segments before the one that was sent. A snapshot comes next.</summary>
    public void OutOfStep()
    {
        Current = State.Idle;
        Segments = 0;
    }

    /// <summary>The write may have taken effect all the same. Returns the pause before the next.</summary>
    public TimeSpan Failed()
    {
        Current = State.Idle;
        IsBehind = true;
        return TimeLimits.BackOff(Math.Min(_failures++, MostBackOffSteps));
    }

    /// <summary>
    /// An acknowledgement has waited for <see cref="TimeLimits.StoreWait"/>. The interfaces' checkpoints tell what is missing.
    /// </summary>
    public void WaitedTooLong() => IsBehind = true;

    /// <summary>The store was flushed or restored.</summary>
    public void StoreLost()
    {
        _stored = default;
        Segments = 0;
        if (Current == State.Writing)
            Current = State.WritingInVain;
    }

    /// <param name="Index">The segment's place in the journal. At 0 it replaces all that was there.</param>
    public sealed record Write(int Index, JournalSegment Segment);
}
