using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.History;

/// <summary>
/// Follows one instance's routes and graph. While they change it only takes notes; the work waits until they have settled.
/// </summary>
internal sealed class InstanceWatch
{
    private static readonly LsaType[] GraphTypes =
        [LsaType.Router, LsaType.Network, LsaType.IntraAreaPrefix, LsaType.OpaqueArea, LsaType.OpaqueAs, LsaType.RouterInformation];

    private readonly List<(Instant At, int Through)> _steps = [];
    private Dictionary<RouterId, Instant> _changedAt = [];
    private Dictionary<(Scope, LsaKey), Lsa> _graph = [];
    private AreaMap _map = AreaMap.Empty;
    private HashSet<RouterId> _reached = [];
    private DatabaseVersion _seen;
    private long _calculations;
    private long _movesInstalled;
    private int _changesInstalled;
    private bool _hasInstalledMoves;

    public InstanceWatch(Router router)
    {
        Router = router;
        Local = new(router);
        var table = router.Table;
        table.Log = Log;
        foreach (var prefix in table.NonExternalPrefixes.Concat(table.Externals.Prefixes))
        {
            var best = table.Best(prefix);
            Log.Set(prefix, best, best is { } route && table.IsInstalled(prefix, route));
        }
    }

    public Router Router { get; }

    public RoutingProtocol Protocol => Router.Configuration.Protocol;

    public LocalWatch Local { get; }

    public RouteLog Log { get; } = new();

    /// <summary>It has yet to settle for the first time.</summary>
    public bool IsNew { get; private set; } = true;

    /// <summary>False until the first calculation, which after a failover waits for the interfaces.</summary>
    public bool HasTable => Router.FullCalculations > 0;

    /// <summary>When the kernel had the last routes that moved; or if none did, the last that changed.</summary>
    public Instant? InstalledAt { get; private set; }

    /// <summary>When the first route moved, since it last settled.</summary>
    public Instant? FirstMove { get; private set; }

    public bool AwaitsKernel { get; private set; }

    /// <summary>True if the graph or a route has changed since the last call.</summary>
    public bool Observe(Instant now)
    {
        var hasChanged = Log.Changes.Count > (_steps.Count == 0 ? 0 : _steps[^1].Through);
        if (hasChanged)
        {
            _steps.Add((now, Log.Changes.Count));
            AwaitsKernel |= Router.Kernels.WithChanges.Any();
            FirstMove ??= Log.Moves > _movesInstalled ? now : null;
        }

        foreach (var entry in Router.Lsas.Since(_seen))
        {
            if (entry.IsChange && entry.Lsa.Key is { Type.IsOfGraph: true } key)
            {
                _changedAt.TryAdd(key.Advertiser, now);
                hasChanged = true;
            }
        }

        _seen = Router.Lsas.Version;
        return hasChanged;
    }

    public void Installed(Instant now)
    {
        if (Log.Changes.Count == _changesInstalled || Router.Kernels.WithChanges.Any())
            return;

        AwaitsKernel = false;
        var hasMoved = Log.Moves > _movesInstalled;
        if (hasMoved || !_hasInstalledMoves)
            InstalledAt = now;
        _hasInstalledMoves |= hasMoved;
        _movesInstalled = Log.Moves;
        _changesInstalled = Log.Changes.Count;
    }

    /// <summary>The neighbors to which the database has a link that both ends name.</summary>
    public HashSet<RouterId> LinkedNeighbors() =>
        new AreaMap(GraphEntries().Select(entry => new ScopedLsa(entry.Scope, entry.Lsa))).NeighborsOf(Router.Configuration.RouterId);

    /// <summary>Everything, as it was when the instance last settled.</summary>
    public StateFrame Baseline(DateTimeOffset time) =>
        new(time, [.. Scoped(_graph)], Log.Table.Select(route => new WayChange(route.Key, null, route.Value)));

    /// <summary>Returns what has changed since it last settled. The topology is null if that has not.</summary>
    public (List<StateFrame> Frames, TopologyChange? Topology) Settle(RouteTally tally, Moment now, bool isNews)
    {
        var changes = Log.Take();
        if (isNews)
            tally.Add(changes, Log.Table);
        List<StateFrame> frames = [];
        var from = 0;
        foreach (var (at, through) in _steps.Append((now.Instant, changes.Count)))
        {
            if (through > from)
                frames.Add(new(now.WallAt(at), [], changes.Skip(from).Take(through - from)));
            from = through;
        }

        var topology = _changedAt.Count > 0 || _calculations != Router.FullCalculations ? SettleGraph(frames, now) : null;
        var wasNew = IsNew;
        _steps.Clear();
        _changedAt = [];
        _calculations = Router.FullCalculations;
        _movesInstalled = Log.Moves;
        _changesInstalled = 0;
        InstalledAt = FirstMove = null;
        AwaitsKernel = false;
        _hasInstalledMoves = false;
        IsNew = false;

        // The graph that a router resumes with is older than its first routes, and must not stand in the history without them.
        var earliest = wasNew && frames.Count > 0 ? frames[0].Time : DateTimeOffset.MinValue;
        var ordered = frames.Select(frame => frame.Time < earliest ? frame with { Time = earliest } : frame).OrderBy(frame => frame.Time);
        return ([.. ordered], isNews ? topology : null);
    }

    private static IEnumerable<ScopedLsa> Scoped(Dictionary<(Scope Scope, LsaKey), Lsa> graph) =>
        graph.Select(held => new ScopedLsa(held.Key.Scope, held.Value));

    private IEnumerable<DatabaseEntry> GraphEntries() => GraphTypes.SelectMany(Router.Lsas.Of).Where(entry =>
        !entry.Lsa.IsMaxAge && (entry.Lsa.Key.Type.IsOfGraph || RouterInformation.NameIn(entry.Lsa) is not null));

    private TopologyChange SettleGraph(List<StateFrame> frames, Moment now)
    {
        Dictionary<(Scope, LsaKey), Lsa> graph = [];
        List<(Instant At, ScopedLsa Lsa)> changed = [];
        foreach (var entry in GraphEntries())
        {
            graph[(entry.Scope, entry.Lsa.Key)] = entry.Lsa;
            if (!_graph.TryGetValue((entry.Scope, entry.Lsa.Key), out var old) || !old.SaysTheSameAs(entry.Lsa))
                changed.Add((entry.InstalledAt, new(entry.Scope, entry.Lsa)));
        }

        foreach (var (scope, lsa) in Scoped(_graph).Where(held => !graph.ContainsKey((held.Scope, held.Lsa.Key))))
            changed.Add((_changedAt.GetValueOrDefault(lsa.Key.Advertiser, now.Instant), new(scope, lsa.AgedBy(LsaHeader.MaxAge))));
        frames.AddRange(changed.GroupBy(it => it.At, (at, lsas) => new StateFrame(now.WallAt(at), [.. lsas.Select(it => it.Lsa)], [])));

        var vertices = Router.Table.Inside?.Areas.Values.SelectMany(area => area.Tree.Vertices) ?? [];
        HashSet<RouterId> reached = [.. vertices.Where(vertex => !vertex.IsNetwork).Select(vertex => vertex.Lsa.Key.Advertiser)];
        reached.Remove(Router.Configuration.RouterId);
        var map = changed.Count == 0 ? _map : new(Scoped(graph));
        var change = new TopologyChange(_map, map, [.. _reached.Except(reached)], [.. reached.Except(_reached)], reached, _changedAt);
        _graph = graph;
        _map = map;
        _reached = reached;
        return change;
    }
}

internal static class Moments
{
    /// <summary>To the millisecond, as it is stored.</summary>
    public static DateTimeOffset WallAt(this Moment now, Instant at) =>
        DateTimeOffset.FromUnixTimeMilliseconds((now.Wall - (now.Instant - at)).ToUnixTimeMilliseconds());
}
