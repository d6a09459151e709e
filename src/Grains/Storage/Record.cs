using Pawl.Grains.Scheduling;

namespace Pawl.Grains.Storage;

/// <summary>One record of the store, written by compare-and-swap, one write at a time.</summary>
internal sealed class Record<T>(Store store, string kind, string key)
    where T : class
{
    private GrainState<StoredRecord<T>> _known = new(new());

    /// <summary>As last read or written.</summary>
    public long Owner => _known.State?.Owner ?? 0;

    public async Task<T?> Read()
    {
        var state = new GrainState<StoredRecord<T>>(new());
        await store.Read(kind, key, state);
        _known = state;
        return state.State?.Value;
    }

    /// <summary>False if the record has changed since it was read or written here.</summary>
    public async Task<bool> TryWrite(T value, long owner = 0)
    {
        var state = new GrainState<StoredRecord<T>>(new(Store.Format, owner, value), _known.ETag);
        var written = await store.TryWrite(kind, key, state);
        if (written)
            _known = state;
        return written;
    }

    /// <summary>Writes over a predecessor's late write, a write of its own that timed out, or a store that went back.</summary>
    /// <param name="isComparable">Whether a stored value's owner was numbered as this one is. By default, always.</param>
    /// <exception cref="SupersededException">A successor has written the record.</exception>
    public async Task Write(T value, long owner, Func<T, bool>? isComparable = null)
    {
        while (true)
        {
            // Before each write, since a successor's record that was read here would pass the compare-and-swap.
            if (Owner > owner && _known.State?.Value is { } stored && isComparable?.Invoke(stored) != false)
                throw new SupersededException();
            if (await TryWrite(value, owner))
                return;
            await Read();
        }
    }
}
