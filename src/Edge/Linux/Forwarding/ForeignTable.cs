using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>Other programs' routes in one table, as they were listed and then notified. Only the monitor's thread changes it.</summary>
internal sealed class ForeignTable
{
    private const int MaxShared = 4096;

    /// <summary>Most prefixes have one route, and share a few of these.</summary>
    private readonly Dictionary<ForeignPath, ForeignPath[]> _shared = [];

    public ForeignTable(IEnumerable<ForeignRoute> listed)
    {
        foreach (var (prefix, path) in listed)
            Store(prefix, [.. PathsTo(prefix), path]);
    }

    /// <summary>Another thread holds it while it reads <see cref="Routes"/>.</summary>
    public Lock Changing { get; } = new();

    /// <summary>For each prefix, the lowest metric first.</summary>
    public PrefixMap<ForeignPath[]> Routes { get; } = new();

    public ForeignPath[] PathsTo(Prefix prefix) => Routes.GetValueOrDefault(prefix) ?? [];

    /// <summary>The best route to each prefix, of those that may be redistributed.</summary>
    /// <param name="changed">Null for all prefixes.</param>
    public HostRouteChanges Redistributable(HashSet<Prefix>? changed = null)
    {
        List<HostRoute> routes = [];
        List<Prefix> removed = [];
        foreach (var prefix in (changed ?? Routes.Keys).Order())
        {
            if (Array.Find(PathsTo(prefix), path => path.MayBeRedistributed) is { } best)
                routes.Add(new(prefix, best.Reported));
            else if (changed is not null)
                removed.Add(prefix);
        }

        return new(IsWhole: changed is null, [.. routes], [.. removed]);
    }

    /// <summary>
    /// Takes a notification of a route. False if only a new listing can tell what it has done, as when the route has several others at
    /// its metric, or is one next hop of an IPv6 route.
    /// </summary>
    /// <param name="changed">Gets the prefix.</param>
    public bool TryApply(NetlinkMessage message, uint table, HashSet<Prefix> changed)
    {
        if (ForeignRoute.Read(message, table) is not var (prefix, path))
        {
            // A route of a kind that is not kept may have replaced one that is.
            return !ForeignRoute.IsIn(message, table) || KernelRoute.ReadPrefix(message) is not { } other || !Routes.ContainsKey(other);
        }

        // Without this flag, a route that looks the same is a second one, which differs in something that is not kept, such as its MTU.
        var isAlone = (message.Flags & MessageFlags.Exclusive) != 0;
        var known = PathsTo(prefix);
        ForeignPath[]? after = (message.Type, Array.FindAll(known, each => each.Metric == path.Metric)) switch
        {
            (MessageType.NewRoute, []) => [.. known, path],
            (MessageType.NewRoute, [var old]) when (old == path && isAlone) || (message.Flags & MessageFlags.Replace) != 0 =>
                [.. known.Where(each => each != old), path],
            (MessageType.DeleteRoute, []) => known,
            (MessageType.DeleteRoute, [var old]) when old == path => [.. known.Where(each => each != old)],
            _ => null,
        };
        if (after is null)
            return false;

        lock (Changing)
            Store(prefix, after);
        changed.Add(prefix);
        return true;
    }

    private void Store(Prefix prefix, ForeignPath[] paths)
    {
        if (paths is [])
        {
            Routes.Remove(prefix);
            return;
        }

        if (_shared.Count > MaxShared)
            _shared.Clear();
        if (paths is [var only] && !_shared.TryAdd(only, paths))
            paths = _shared[only];
        Routes[prefix] = paths.Length == 1 ? paths : [.. paths.OrderBy(path => path.Metric)];
    }
}
