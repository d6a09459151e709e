using Pawl.Grains.Scheduling;

namespace Pawl.Grains.Storage;

/// <summary>A sealed record for work that one silo does for all. Whoever claimed it last has it, and all before are superseded.</summary>
/// <remarks>Each method throws <see cref="IOException"/> if the store fails. Only those that write must not overlap.</remarks>
public sealed class ClaimedRecord<T>(Store store, Sealer sealer, string kind, string key)
    where T : class
{
    private readonly Record<SealedValue> _record = new(store, kind, key);
    private long _epoch;

    private string Purpose => $"{kind} {key}";

    /// <summary>Returns what the predecessor left; null if that is nothing, or was sealed under another key.</summary>
    public async Task<T?> Claim(DateTimeOffset now)
    {
        while (true)
        {
            var left = await _record.Read() ?? new([]);

            // The clock keeps the epochs rising where the store has gone back.
            _epoch = Math.Max(_record.Owner + 1, now.ToUnixTimeMilliseconds());
            if (await _record.TryWrite(left, _epoch))
                return sealer.Open<T>(left.Box, Purpose);
        }
    }

    /// <summary>What its owner wrote last, without a claim. Null as for <see cref="Claim"/>.</summary>
    public async Task<T?> Peek() => await new Record<SealedValue>(store, kind, key).Read() is { } left
        ? sealer.Open<T>(left.Box, Purpose)
        : null;

    /// <exception cref="SupersededException">Another has claimed it since.</exception>
    public Task Write(T value) => _record.Write(new(sealer.Seal(value, Purpose)), _epoch);

    /// <exception cref="SupersededException">Another has claimed it since.</exception>
    public async Task Confirm()
    {
        var current = new Record<SealedValue>(store, kind, key);
        await current.Read();
        if (current.Owner > _epoch)
            throw new SupersededException();
    }
}

internal sealed record SealedValue(byte[] Box);
