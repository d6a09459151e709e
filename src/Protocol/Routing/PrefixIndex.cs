using Pawl.Protocol.Flooding;

namespace Pawl.Protocol.Routing;

/// <summary>
/// The LSAs of one type by the prefix that they name, so that one changed LSA costs one prefix's work (RFC 2328 §16.5, §16.6).
/// </summary>
internal sealed class PrefixIndex
{
    private readonly PrefixMap<DatabaseEntry[]> _entries = new();

    public IEnumerable<Prefix> Prefixes => _entries.Keys;

    public int Count => _entries.Count;

    public DatabaseEntry[] this[Prefix prefix] => _entries.TryGetValue(prefix, out var entries) ? entries : [];

    public void Add(Prefix prefix, DatabaseEntry entry)
    {
        ref var entries = ref _entries.Slot(prefix);
        entries = entries is null ? [entry] : [.. entries, entry];
    }

    public void Remove(Prefix prefix, DatabaseEntry entry)
    {
        if (_entries.Remove(prefix, out var entries) && (entries.Length > 1 || entries[0] != entry))
            _entries[prefix] = Array.FindAll(entries, kept => kept != entry);
    }
}
