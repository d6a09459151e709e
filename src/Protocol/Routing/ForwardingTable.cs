using System.Runtime.InteropServices;
using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.Routing;

/// <summary>A kernel nexthop group: the prefixes that have the same <see cref="PathTarget"/>s, and therefore the same next hops.</summary>
internal sealed class NextHopGroup(GroupId id, Paths paths)
{
    public GroupId Id => id;

    public Paths Paths { get; set; } = paths;

    public int Routes { get; set; }
}

/// <summary>What the kernels should hold. When the way to a router changes, its group changes and its prefixes do not.</summary>
internal sealed class ForwardingTable
{
    private readonly PrefixMap<NextHopGroup> _routes = new();
    private readonly Dictionary<(ValueList<PathTarget>, ValueList<NextHop>), NextHopGroup> _groups = [];
    private readonly Dictionary<EdgeName, ForwardingFeed> _feeds = [];
    private NextHopGroup? _lastGroup;
    private uint _lastId;

    public IReadOnlyDictionary<EdgeName, ForwardingFeed> Feeds => _feeds;

    public int Count => _routes.Count;

    public int FullRoutes => _groups.Values.Sum(group => group.Paths.NextHops.Count == Paths.MaxNextHops ? group.Routes : 0);

    /// <summary>Starts to tell an edge everything, from the beginning.</summary>
    public void Restart(EdgeName edge) => _feeds[edge] = new(_routes, _feeds.GetValueOrDefault(edge)?.View ?? new(edge, []));

    public void Forget(EdgeName edge) => _feeds.Remove(edge);

    public void Set(Prefix prefix, Paths? paths)
    {
        NextHopGroup? before;
        if (paths is null)
        {
            if (!_routes.Remove(prefix, out before))
                return;
        }
        else
        {
            var group = GroupOf(paths);
            ref var slot = ref _routes.Slot(prefix);
            if (slot == group)
                return;
            before = slot;
            slot = group;
            group.Routes++;
        }

        foreach (var feed in _feeds.Values)
            feed.RouteChanged(prefix);
        before?.Routes -= 1;
        if (before is { Routes: 0 })
        {
            _groups.Remove(before.Paths.GroupKey);
            GroupChanged(before);
        }
    }

    private NextHopGroup GroupOf(Paths paths)
    {
        if (_lastGroup is { Routes: > 0 } && ReferenceEquals(_lastGroup.Paths, paths))
            return _lastGroup;

        var group = CollectionsMarshal.GetValueRefOrAddDefault(_groups, paths.GroupKey, out _) ??= new(new(++_lastId), paths);
        var hasMoved = group.Paths.NextHops != paths.NextHops;
        group.Paths = paths;
        if (hasMoved)
            GroupChanged(group);
        _lastGroup = group;
        return group;
    }

    private void GroupChanged(NextHopGroup group)
    {
        foreach (var feed in _feeds.Values)
            feed.GroupChanged(group);
    }
}
