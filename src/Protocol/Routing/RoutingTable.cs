using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.History;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>The prefixes that one step of the route calculation has recomputed.</summary>
/// <param name="IsFull">Any route may have changed, not only those listed.</param>
internal readonly record struct Recalculation(bool IsFull, IReadOnlyList<Prefix> Internal, IReadOnlyList<Prefix> External);

/// <summary>RFC 2328 §16: decides what a change makes it calculate again, and passes the winners to the forwarding table.</summary>
internal sealed class RoutingTable(RoutingProtocol protocol)
{
    private readonly Prefix _default = Prefix.Default(protocol.Family);
    private readonly string _protocolName = protocol.Name();
    private readonly HashSet<Prefix> _originated = [];
    private readonly Dictionary<Prefix, CandidateRoute> _aggregates = [];
    private Dictionary<Prefix, UsableStatic> _statics = [];
    private ExternalMetric? _emptyDefault;
    private List<Prefix> _changedSummaries = [];
    private List<Prefix> _changedExternals = [];

    public RoutingProtocol Protocol => protocol;

    public ForwardingTable Forwarding { get; } = new();

    /// <summary>Null unless a history is kept.</summary>
    public RouteLog? Log { get; set; }

    public SpfBackoff Backoff { get; } = new();

    public PrefixIndex Summaries { get; } = new();

    public ExternalRoutes Externals { get; } = new(new(), new());

    /// <summary>Null before the first calculation.</summary>
    public InternalRoutes? Inside { get; private set; }

    public Instant NextWake => Backoff.DueAt;

    /// <summary>How many full SPF calculations have run.</summary>
    public long Calculations { get; private set; }

    public IEnumerable<Route> Routes => NonExternalPrefixes.Union(Externals.Prefixes)
        .Select(prefix => Best(prefix)?.ToRoute(prefix, protocol)).OfType<Route>().OrderBy(route => route.Prefix);

    /// <summary>Those of intra-area, inter-area, static and discard routes. A prefix may come more than once.</summary>
    public IEnumerable<Prefix> NonExternalPrefixes => InternalPrefixes.Concat(_statics.Keys).Concat(_aggregates.Keys);

    private IEnumerable<Prefix> InternalPrefixes => Inside?.Networks.Keys ?? Enumerable.Empty<Prefix>();

    public void TopologyChanged(Instant now) => Backoff.Event(now);

    /// <summary>RFC 2328 §13.2. <paramref name="after"/> is null for an LSA that no longer counts.</summary>
    public void LsaChanged(DatabaseEntry? before, DatabaseEntry? after, Instant now)
    {
        var differs = before is null || after is null || !before.Lsa.SaysTheSameAs(after.Lsa);
        var (index, changed) = (after ?? before)?.Lsa.Key.Type switch
        {
            LsaType.Summary => (Summaries, _changedSummaries),
            LsaType.External => (Externals.Type5, _changedExternals),
            LsaType.Nssa => (Externals.Type7, _changedExternals),
            _ => default,
        };
        if (index is null)
        {
            if (differs && (after ?? before)!.Lsa.Key.Type is { IsTopology: true } or LsaType.Link)
                TopologyChanged(now);
            return;
        }

        if (before is not null && PrefixOf(before.Lsa) is { } was)
        {
            index.Remove(was, before);
            if (differs)
                changed.Add(was);
        }

        if (after is not null && PrefixOf(after.Lsa) is { } prefix)
        {
            index.Add(prefix, after);
            if (differs)
                changed.Add(prefix);
        }
    }

    public void SetStatics(Dictionary<Prefix, UsableStatic> statics)
    {
        var before = _statics;
        _statics = statics;
        foreach (var prefix in before.Keys.Union(statics.Keys))
            Forward(prefix);
    }

    /// <summary>
    /// Marks a prefix as this router's own external. Other routers' externals for it are then ignored, or two such routers would forward to
    /// each other.
    /// </summary>
    public void SetOriginated(Prefix prefix, bool isOriginated)
    {
        if ((isOriginated ? _originated.Add(prefix) : _originated.Remove(prefix)) && Externals.Best(prefix) is not null)
            Forward(prefix);
    }

    /// <summary>What the router advertises for a default route that it does not have; else null.</summary>
    public void SetEmptyDefault(ExternalMetric? advertised)
    {
        if (advertised == _emptyDefault)
            return;
        _emptyDefault = advertised;
        Forward(_default);
    }

    /// <summary>The discard route of a summary of externals: this router's own, or those of an NSSA.</summary>
    public void SetAggregate(Prefix prefix, CandidateRoute? discard)
    {
        if (discard == _aggregates.Find(prefix))
            return;
        if (discard is { } candidate)
            _aggregates[prefix] = candidate;
        else
            _aggregates.Remove(prefix);
        Forward(prefix);
    }

    public void ClearAggregates() => _aggregates.Keys.ToList().ForEach(prefix => SetAggregate(prefix, null));

    public bool IsOriginated(Prefix prefix) => _originated.Contains(prefix);

    public bool IsInstalled(Prefix prefix, in CandidateRoute candidate) =>
        prefix.IsRoutable && (candidate.Type is RouteType.Static or RouteType.Discard || JudgeInstallation(prefix, candidate).Passes);

    /// <summary>What <c>kernel.filter</c> says of a learned route.</summary>
    public FilterVerdict JudgeInstallation(Prefix prefix, in CandidateRoute candidate) =>
        (Inside?.LocalTopology.Configuration.InstallFilter ?? default)
            .Judge(new(prefix, _protocolName, candidate.Paths.NextHops, candidate.Tag, candidate.Type));

    public CandidateRoute? Best(Prefix prefix)
    {
        var own = _statics.Count == 0 ? null : _statics.GetValueOrDefault(prefix);
        if (own?.Route is { } preferred && !own.Configured.IsFloating())
            return preferred;

        var learned = Limited(Learned(prefix));
        return own?.Route is { } floating && (learned is not { } rival || !IsInstalled(prefix, rival)) ? floating : learned;
    }

    /// <summary>OSPF's own route, with all its next hops.</summary>
    public CandidateRoute? Learned(Prefix prefix)
    {
        if (Inside?.Networks.Find(prefix) is { } inside)
            return inside;

        // A range's discard route beats another translator's type 5 LSA for the range, which would lead back here. A type 7 route for the
        // whole range beats both.
        var external = !_originated.Contains(prefix) ? Externals.Best(prefix) : prefix.Length == 0 ? DefaultToFollow() : null;
        return external is { IsNssa: true } ? external : _aggregates.Find(prefix) ?? external;
    }

    public Recalculation Tick(LocalTopology local, LinkStateDatabase database, Instant now)
    {
        var isFull = now >= Backoff.DueAt;
        if (!isFull && (Inside is null || _changedSummaries.Count + _changedExternals.Count == 0))
            return new(false, [], []);

        var summaries = _changedSummaries;
        var externals = _changedExternals;
        _changedSummaries = [];
        _changedExternals = [];
        if (isFull)
            Calculate(local, database);
        else if (Inside is { } inside && summaries.Count > 0)
            isFull = Recalculate(inside, summaries);
        externals.ForEach(Forward);
        return new(isFull, summaries, externals);
    }

    private static Prefix? PrefixOf(Lsa lsa) => lsa.IsMaxAge ? null : lsa.Format.PrefixOf(lsa);

    /// <summary>
    /// A router that advertises a default route which it lacks may follow another's, if the routers on the way will not send the traffic
    /// back: they prefer the other's, or there are none. Equals never follow each other.
    /// </summary>
    private CandidateRoute? DefaultToFollow()
    {
        if (_emptyDefault is not { } own || Externals.Best(_default) is not { } other)
            return null;

        var (type, cost, metric) = other.IsType2 ? (2, other.Type2Cost, other.Type2Cost) : (1, other.Cost, other.Cost - other.InternalCost);
        var isBetter = (type, cost).CompareTo((own.MetricType, own.Metric)) < 0;
        var isEqual = (type, metric) == (own.MetricType, own.Metric);
        return isBetter || (!isEqual && other.Paths.Targets.All(IsNeighbor)) ? other : null;
    }

    /// <summary>With no more next hops than <c>max-paths</c>. A connected network keeps them all, since it is not installed.</summary>
    private CandidateRoute? Limited(CandidateRoute? candidate) =>
        Inside?.LocalTopology.Configuration.MaxPaths is { } limit && candidate is { Paths: { IsConnected: false } paths } route
        && paths.NextHops.Count > limit
            ? route with { Paths = paths with { NextHops = [.. paths.NextHops.Take(limit)] } }
            : candidate;

    private bool IsNeighbor(PathTarget exit) => exit.Kind == PathTargetKind.BoundaryRouter && Inside!.Areas.Values.Any(area =>
        area.Tree.Router(new((uint)exit.Id)) is { } router
        && router.NextHops.All(hop => router.PathBy(hop).Count(it => !it.IsNetwork) == 1));

    private void Calculate(LocalTopology local, LinkStateDatabase database)
    {
        Backoff.Done();
        Calculations++;
        var before = InternalPrefixes;
        var inside = new InternalRoutes(local, database, Summaries);
        var isReconfigured = !ReferenceEquals(Inside?.LocalTopology.Configuration, local.Configuration);
        Inside = inside;
        if (Externals.Rebase(inside) || isReconfigured)
            ForwardExternals();
        if (_emptyDefault is not null)
            Forward(_default);
        foreach (var prefix in inside.Networks.Keys.Concat(before.Where(prefix => !inside.Networks.ContainsKey(prefix))))
            Forward(prefix);
    }

    /// <summary>§16.5. True if the way to a forwarding address has changed too.</summary>
    private bool Recalculate(InternalRoutes inside, List<Prefix> summaries)
    {
        summaries.ForEach(inside.Reconsider);
        var exitsChanged = Externals.Rebase(inside);
        if (exitsChanged)
            ForwardExternals();
        summaries.ForEach(Forward);
        return exitsChanged;
    }

    private void ForwardExternals()
    {
        foreach (var prefix in Externals.Prefixes)
            Forward(prefix);
    }

    private void Forward(Prefix prefix)
    {
        var best = Best(prefix);
        var paths = best is { } route && IsInstalled(prefix, route) ? route.Paths : null;
        Forwarding.Set(prefix, paths);
        Log?.Set(prefix, best, isInstalled: paths is not null);
    }
}
