using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>Routers whose Hellos verify, but that cannot be neighbors until somebody changes a setting.</summary>
internal sealed class MismatchList
{
    /// <summary>Beyond it, the one that has been silent longest makes room.</summary>
    public const int MaxEntries = 32;

    /// <summary>The longest that an entry is kept, in seconds. The sender's Hello sets the time, and could ask for years.</summary>
    private const uint LongestStay = 3600;

    private readonly Dictionary<NeighborKey, Entry> _entries = [];

    /// <param name="deadInterval">This interface's. The sender's counts too, because its Hellos may be further apart.</param>
    public void Note(NeighborKey from, Hello hello, string hint, uint deadInterval, Instant now)
    {
        var since = _entries.TryGetValue(from, out var known) && now < known.ExpiresAt ? known.Since : now;
        if (known is null && _entries.Count >= MaxEntries)
            _entries.Remove(_entries.MinBy(entry => (now < entry.Value.ExpiresAt, entry.Value.HeardAt.Ticks)).Key);
        var stay = TimeSpan.FromSeconds(Math.Min(Math.Max(deadInterval, hello.DeadInterval), LongestStay));
        _entries[from] = new(hello.Priority, hint, since, now, now + stay);
    }

    public void Remove(NeighborKey from) => _entries.Remove(from);

    public void Clear() => _entries.Clear();

    public IEnumerable<NeighborView> Describe(Instant now) => _entries
        .Where(entry => now < entry.Value.ExpiresAt)
        .Select(entry => new NeighborView(
            entry.Key, new NeighborStatus { Priority = entry.Value.Priority }, now - entry.Value.Since, 0, entry.Value.Hint));

    private sealed record Entry(byte Priority, string Hint, Instant Since, Instant HeardAt, Instant ExpiresAt);
}
