using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>
/// The neighbors that have stored replay marks on an interface, whether they are up or not. Dropping marks to make room would allow a
/// replay, so when the set is full, new neighbors are refused.
/// </summary>
public sealed class MarkedNeighborSet
{
    public const int MaxCount = 16_384;

    private readonly HashSet<NeighborKey> _listed = [];
    private readonly HashSet<NeighborKey> _removed = [];
    private bool _hasChanged;

    /// <summary>True once after each change: the caller must then store the set.</summary>
    public bool TakeChange()
    {
        var changed = _hasChanged;
        _hasChanged = false;
        return changed;
    }

    /// <summary>Adds the neighbors that the store lists, except those removed here since, and returns them all.</summary>
    public NeighborKey[] Merge(IEnumerable<NeighborKey> stored)
    {
        _listed.UnionWith(stored.Except(_removed));
        return [.. _listed];
    }

    internal bool Admit(NeighborKey neighbor)
    {
        if (_listed.Count >= MaxCount)
            return _listed.Contains(neighbor);
        _hasChanged |= _listed.Add(neighbor);
        return true;
    }

    internal void Remove(NeighborKey neighbor)
    {
        _listed.Remove(neighbor);
        _removed.Add(neighbor);
        _hasChanged = true;
    }
}
