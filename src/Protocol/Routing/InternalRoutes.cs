using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>The routes inside the AS: RFC 2328 §16.1 to §16.3, with §16.2 as RFC 3509 §2.2 changes it.</summary>
internal sealed class InternalRoutes
{
    private readonly Dictionary<(AreaId, Prefix), (AddressRange Range, uint Cost)> _activeRanges = [];
    private readonly PrefixIndex _summaries;

    /// <summary>For each prefix that a transit area may improve (§16.3), the backbone's route before that improvement.</summary>
    private readonly Dictionary<Prefix, CandidateRoute> _unshortened = [];

    public InternalRoutes(LocalTopology local, LinkStateDatabase database, PrefixIndex summaries)
    {
        LocalTopology = local;
        _summaries = summaries;

        // The backbone comes last: its virtual links lead where the other trees do.
        foreach (var root in local.Areas.Where(area => area.IsAttached).OrderBy(area => area.Area == AreaId.Backbone))
            Areas[root.Area] = new(local.Dialect.GraphOf(root, database), FarEndOf);
        TransitAreas = [.. Areas.Keys.Where(id => id != AreaId.Backbone && local.IsBorder
            && Areas[id].Root.Settings.Type == AreaType.Normal && (Areas[id].IsCrossed || local.Crossed.Contains(id)))];
        foreach (var area in Areas.Values)
        {
            area.VisitNetworks(Networks.Consider);
            if (HeedsSummariesOf(area.Root.Area) && area.Root.Settings.Type == AreaType.Normal)
                AddBoundaryRouters(area, database);
        }

        foreach (var area in TransitAreas)
            ShortenToBoundaryRouters(Areas[area], database);
        if (local.IsBorder)
            AddRanges();
        foreach (var prefix in summaries.Prefixes)
            Reconsider(prefix);
    }

    public LocalTopology LocalTopology { get; }

    /// <summary>The areas in which some interface is up.</summary>
    public Dictionary<AreaId, AreaRoutes> Areas { get; } = [];

    /// <summary>The areas of a border router that have TransitCapability (§16.1).</summary>
    public HashSet<AreaId> TransitAreas { get; }

    public PrefixMap<CandidateRoute> Networks { get; } = new();

    /// <summary>The ranges that hold a network of their area, with the cost to advertise (§12.4.3).</summary>
    public IReadOnlyDictionary<(AreaId Area, Prefix Prefix), (AddressRange Range, uint Cost)> ActiveRanges => _activeRanges;

    /// <summary>§16.5: takes in the summaries of one prefix as they are now.</summary>
    public void Reconsider(Prefix prefix)
    {
        if (_unshortened.Remove(prefix, out var own))
            Networks[prefix] = own;
        Summarize(prefix);
        if (TransitAreas.Count == 0 || Networks.Find(prefix) is not { } route)
            return;

        var isResolved = !IsVirtual(route);
        foreach (var entry in _summaries[prefix])
        {
            if (Shortcut(prefix, entry) is not { } shortcut)
                continue;
            _unshortened.TryAdd(prefix, route);
            Networks.Consider(prefix, shortcut);
            isResolved |= shortcut.Cost <= route.Cost;
        }

        // §16.3: the routers of the transit area know no such way, as when the far end hides it behind a range.
        if (!isResolved)
            Networks.Remove(prefix);
    }

    /// <summary>§16.3: a transit area's summary, as another way for a route of the backbone, which keeps its type and area.</summary>
    public CandidateRoute? Shortcut(Prefix prefix, DatabaseEntry entry) =>
        entry.Scope.Area is { } area && TransitAreas.Contains(area) ? Shortcut(Networks.Find(prefix), Areas[area], entry.Lsa) : null;

    public Evaluation EvaluateSummary(Prefix prefix, DatabaseEntry entry)
    {
        if (entry.Scope.Area is not { } id || !Areas.TryGetValue(id, out var area))
            return SelectionResult.RouterUnreachable;
        if (!HeedsSummariesOf(id))
            return SelectionResult.NotFromBackbone;

        // Two border routers that have both lost the backbone would follow each other's default.
        if (prefix.Length == 0 && LocalTopology.IsBorder && area.Root.Settings.Type != AreaType.Normal)
            return SelectionResult.OtherBordersDefault;
        return _activeRanges.Count > 0 && IsActiveRange(prefix) ? SelectionResult.OwnRange : area.Evaluate(entry.Lsa);
    }

    /// <summary>§16.4 (3): the preferred way to a boundary router, through an area that carries its LSAs.</summary>
    public CandidateRoute? ToBoundaryRouter(RouterId router)
    {
        CandidateRoute? best = null;
        foreach (var area in Areas.Values.Where(area => area.Root.Settings.Type == AreaType.Normal))
        {
            if (area.BoundaryRouters.Find(router) is { } candidate
                && (best is not { } rival || Preference(candidate).CompareTo(Preference(rival)) < 0))
                best = candidate;
        }

        return best;

        (bool, uint, uint) Preference(CandidateRoute candidate) => (IsFarExit(candidate), candidate.Cost, ~candidate.Area.Value);
    }

    /// <summary>§16.4.1.</summary>
    public bool IsFarExit(CandidateRoute way) =>
        !LocalTopology.Configuration.Rfc1583Compatibility && (way.Type != RouteType.IntraArea || way.Area == AreaId.Backbone);

    public (Prefix Prefix, CandidateRoute Route)? LongestMatch(IpAddress address)
    {
        for (var length = address.Width; length >= 0; length--)
        {
            if (Networks.TryGetValue(new(address, length), out var candidate))
                return (new(address, length), candidate);
        }

        return null;
    }

    private static CandidateRoute? Shortcut(CandidateRoute? route, AreaRoutes transit, Lsa summary) =>
        route is { Area.Value: 0, Type: not RouteType.Discard } known && transit.Evaluate(summary).Route is { } way
            ? way with { Type = known.Type, Area = AreaId.Backbone }
            : null;

    private Vertex? FarEndOf(VirtualLinkName link) => Areas.GetValueOrDefault(link.Transit)?.Tree.Router(link.Peer);

    /// <summary>Whether a route of the backbone's summaries leaves only by this router's virtual links.</summary>
    private bool IsVirtual(CandidateRoute route) => route is { Area.Value: 0, Type: RouteType.InterArea }
        && route.Paths.NextHops.All(hop => LocalTopology.Areas.Any(area =>
            area.Area != AreaId.Backbone && area.Links.Exists(own => own.Hop.Interface == hop.Interface)));

    private void ShortenToBoundaryRouters(AreaRoutes transit, LinkStateDatabase database)
    {
        var routes = Areas[AreaId.Backbone].BoundaryRouters;
        foreach (var entry in database.Of(new(transit.Root.Area), LsaType.AsbrSummary))
        {
            var router = entry.Lsa.Format.BoundaryRouterOf(entry.Lsa);
            if (Shortcut(routes.Find(router), transit, entry.Lsa) is { } shortcut)
                routes.Consider(router, shortcut);
        }
    }

    private void Summarize(Prefix prefix)
    {
        if (Networks.Find(prefix) is { Type: not RouteType.InterArea })
            return;

        CandidateRoute? best = null;
        foreach (var entry in _summaries[prefix])
            best = EvaluateSummary(prefix, entry).Route?.Or(best) ?? best;
        if (best is { } candidate)
            Networks[prefix] = candidate;
        else
            Networks.Remove(prefix);
    }

    private bool HeedsSummariesOf(AreaId area) => area == AreaId.Backbone || !LocalTopology.HasBackboneNeighbor;

    private bool IsActiveRange(Prefix prefix) => Areas.Keys.Any(area => _activeRanges.ContainsKey((area, prefix)));

    private void AddBoundaryRouters(AreaRoutes area, LinkStateDatabase database)
    {
        foreach (var entry in database.Of(new(area.Root.Area), LsaType.AsbrSummary))
        {
            var router = entry.Lsa.Format.BoundaryRouterOf(entry.Lsa);
            if (router != LocalTopology.Self && area.Evaluate(entry.Lsa).Route is { } candidate)
                area.BoundaryRouters.Consider(router, candidate);
        }
    }

    /// <summary>§11.1. A hidden range draws no traffic, so it needs no discard route.</summary>
    private void AddRanges()
    {
        foreach (var (prefix, candidate) in Networks)
        {
            if (AddressRange.Around(prefix, Areas[candidate.Area].Root.Settings.Ranges) is not { } range)
                continue;
            var highest = Math.Max(candidate.Cost, _activeRanges.GetValueOrDefault((candidate.Area, range.Prefix)).Cost);
            _activeRanges[(candidate.Area, range.Prefix)] = (range, range.Cost ?? highest);
        }

        foreach (var ((area, prefix), (_, cost)) in _activeRanges.Where(active => active.Value.Range.Advertise))
            Networks.Consider(prefix, new(RouteType.Discard, cost, Paths.Nowhere, area));
    }
}
