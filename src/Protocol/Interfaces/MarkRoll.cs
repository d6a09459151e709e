using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>
/// The neighbors that have replay marks on an interface, present or not. Marks are never dropped to make room, since that would allow
/// a replay, so a full roll refuses newcomers.
/// </summary>
public sealed class MarkRoll
{
    public const int Most = 16_384;

    private readonly HashSet<NeighborKey> _listed = [];
    private readonly HashSet<NeighborKey> _struck = [];
    private bool _hasChanged;

    /// <summary>True once after each change: the roll is then to be stored.</summary>
    public bool TakeChange()
    {
        (var changed, _hasChanged) = (_hasChanged, false);
        return changed;
    }

    /// <summary>Takes in a stored roll, and returns the whole.</summary>
    public NeighborKey[] Merge(IEnumerable<NeighborKey> stored)
    {
        _listed.UnionWith(stored.Except(_struck));
        return [.. _listed];
    }

    internal bool Admit(NeighborKey neighbor)
    {
        if (_listed.Count >= Most)
            return _listed.Contains(neighbor);
        _hasChanged |= _listed.Add(neighbor);
        return true;
    }

    internal void Strike(NeighborKey neighbor)
    {
        _listed.Remove(neighbor);
        _struck.Add(neighbor);
        _hasChanged = true;
    }
}
