using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Protocol.Failover;

namespace Pawl.Grains.Routers;

/// <summary>A router's record in the store, under the epoch of this activation. Call its methods one at a time.</summary>
/// <param name="storeWentBack">Called when the store is found to have lost what this activation wrote.</param>
/// <remarks>
/// Each method throws <see cref="IOException"/> if the store fails, and <see cref="SupersededException"/> for a successor's record.
/// </remarks>
internal sealed class RouterRecordKeeper(Store store, string key, TimeProvider time, Action storeWentBack)
{
    private readonly Record<RouterRecord> _record = new(store, "router", key);

    /// <summary>The amendments since the last write began, which that write lacks.</summary>
    private readonly List<Func<RouterRecord, RouterRecord>> _amendments = [];
    private bool _isWriting;

    public RecordOwnership Ownership { get; } = new();

    /// <summary>What the router goes by. The store has the same, unless the ownership says otherwise.</summary>
    public RouterRecord Value { get; private set; } = new();

    public bool IsUnsaved => Ownership.Current == RecordOwnership.State.Unsaved;

    public async Task Read()
    {
        // Otherwise a write that was reported as failed would be read back as the truth.
        await Save();
        Value = await _record.Read() ?? new();
        Ownership.Read(_record.Owner, Value.Revision, time.GetUtcNow());
    }

    /// <summary>False if the record has changed since <see cref="Read"/>.</summary>
    public Task<bool> TryClaim() => TryWrite(Value);

    /// <summary>Takes effect at once, and reaches the store with the next write. It may be called while a write is under way.</summary>
    public void Amend(Func<RouterRecord, RouterRecord> amendment)
    {
        Value = amendment(Value);
        if (_isWriting)
            _amendments.Add(amendment);
        Ownership.StoreMayDiffer();
    }

    /// <summary>An operator's change, which takes effect only if the store confirms it.</summary>
    public async Task Change(Func<RouterRecord, RouterRecord> change)
    {
        // A store that hangs carries a write out when it wakes, long after the operator was told that it failed. A read is harmless.
        await store.Ping();
        try
        {
            await Write(change);
        }
        catch (IOException failure)
        {
            throw new IOException(
                $"{failure.Message} Nothing has changed. If the store takes the write late, the router undoes it, unless it dies first.");
        }
    }

    /// <summary>Writes the record as it is, unless the store is known to have it.</summary>
    public Task Save() => IsUnsaved ? Write(record => record) : Task.CompletedTask;

    /// <summary>Notices a successor, and a store that was flushed or restored.</summary>
    public async Task Compare()
    {
        var stored = await _record.Read();
        if (Ownership.Compare(_record.Owner, stored?.Revision ?? 0))
            storeWentBack();
        RequireOwnership();
    }

    private async Task Write(Func<RouterRecord, RouterRecord> change)
    {
        while (!await TryWrite(change(Value)))
            await Compare();
    }

    private async Task<bool> TryWrite(RouterRecord value)
    {
        RequireOwnership();
        var next = value with { Revision = Value.Revision + 1 };
        _amendments.Clear();
        _isWriting = true;
        try
        {
            if (!await _record.TryWrite(next, Ownership.Epoch))
                return false;
        }
        catch (IOException)
        {
            Ownership.StoreMayDiffer();
            throw;
        }
        finally
        {
            _isWriting = false;
        }

        Value = next;
        Ownership.Written(next.Revision);
        foreach (var amendment in _amendments)
            Amend(amendment);
        return true;
    }

    private void RequireOwnership()
    {
        if (Ownership.Current == RecordOwnership.State.Superseded)
            throw new SupersededException();
    }
}
