using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Origination;

/// <summary>
/// The LSAs that the router had out when its router ID changed. That change ends every adjacency, so they can be flushed only when the
/// neighbors send them back.
/// </summary>
internal sealed class FormerLsas
{
    private readonly Dictionary<(Scope, LsaKey), LsaHeader> _last = [];
    private Instant _agedOutAt;

    public void Remember(IEnumerable<DatabaseEntry> entries, Instant now)
    {
        foreach (var entry in entries)
            _last[(entry.Scope, entry.Lsa.Key)] = entry.Lsa.Header;
        _agedOutAt = now + TimeSpan.FromHours(1);
    }

    /// <summary>
    /// Whether to flush an LSA that has arrived. Another router may have taken the old ID, so any instance but the last one is flushed
    /// once at most: two routers would otherwise fight over it.
    /// </summary>
    public bool Claims(DatabaseEntry arrived)
    {
        if (_last.Count > 0 && arrived.InstalledAt >= _agedOutAt)
        {
            _last.Clear();
            _last.TrimExcess();
        }

        var key = (arrived.Scope, arrived.Lsa.Key);
        if (_last.Count == 0 || arrived.Lsa.IsMaxAge || !_last.TryGetValue(key, out var last))
            return false;

        var header = arrived.Lsa.Header;
        if ((header.Sequence, header.Checksum) == (last.Sequence, last.Checksum))
            return true;
        _last.Remove(key);
        return header.Sequence.Value < last.Sequence.Value;
    }
}
