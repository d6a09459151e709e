using Pawl.Grains.Scheduling;

namespace Pawl.Grains.Storage;

/// <summary>One record of the store, written by compare-and-swap, one write at a time.</summary>
internal sealed class Record<T>(Store store, string kind, string key)
    where T : class
{
    private GrainState<Envelope<T>> _known = new(new());

    /// <summary>As last read or written.</summary>
    public long Owner => _known.State?.Owner ?? 0;

    public async Task<T?> Read()
    {
        var state = new GrainState<Envelope<T>>(new());
        await store.Read(kind, key, state);
        return (_known = state).State?.Value;
    }

    /// <summary>False if the record has changed since it was read or written here.</summary>
    public async Task<bool> TryWrite(T value, long owner = 0)
    {
        var state = new GrainState<Envelope<T>>(new(Store.Format, owner, value), _known.ETag);
        var written = await store.TryWrite(kind, key, state);
        if (written)
            _known = state;
        return written;
    }

    /// <summary>Writes over a predecessor's late write, a write of its own that timed out, or a store that went back.</summary>
    /// <exception cref="SupersededException">A successor has written the record.</exception>
    public async Task Write(T value, long owner)
    {
        while (!await TryWrite(value, owner))
        {
            await Read();
            if (Owner > owner)
                throw new SupersededException();
        }
    }
}
