using Pawl.Protocol.Flooding;

namespace Pawl.Protocol.Failover;

/// <summary>
/// One activation's hold on a router's record in the store. Its epoch is above that of every earlier activation, and also fences the
/// journal and the kernel's routes.
/// </summary>
public sealed class RecordOwnership
{
    private long _revision;

    public enum State
    {
        /// <summary>The activation has read the record, and has not written it.</summary>
        Unclaimed,

        /// <summary>The store has what the activation has.</summary>
        Saved,

        /// <summary>
        /// The store has gone back, or may yet carry out a write that was reported as failed. Writing the record again mends both.
        /// </summary>
        Unsaved,
        Superseded,
    }

    public State Current { get; private set; }

    public long Epoch { get; private set; }

    /// <summary>No router makes a million changes for each millisecond of its life, so this lies above any of a predecessor.</summary>
    public DatabaseVersion FirstVersion => new(Epoch << 20);

    /// <summary>The activation starts from the record as it is. The clock keeps the epochs rising where the store has gone back.</summary>
    public void Read(long owner, long revision, DateTimeOffset now)
    {
        Current = State.Unclaimed;
        Epoch = Math.Max(owner + 1, now.ToUnixTimeMilliseconds());
        _revision = revision;
    }

    public void Written(long revision)
    {
        Current = State.Saved;
        _revision = revision;
    }

    /// <summary>A write has failed, or the activation has changed its copy without one.</summary>
    public void StoreMayDiffer()
    {
        if (Current == State.Saved)
            Current = State.Unsaved;
    }

    /// <summary>Judges the record that the store has now. True if the store has lost what this activation wrote.</summary>
    public bool Compare(long owner, long revision)
    {
        var hasGoneBack = Current is State.Saved or State.Unsaved && owner <= Epoch && (owner < Epoch || revision < _revision);
        if (owner > Epoch)
            Current = State.Superseded;
        else if (hasGoneBack)
            Current = State.Unsaved;
        return hasGoneBack;
    }
}
