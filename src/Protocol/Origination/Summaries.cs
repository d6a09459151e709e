using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>A route on its way from one area into another.</summary>
/// <param name="Out">Of the <c>export-filter</c> of the area that it is from.</param>
/// <param name="In">Of the <c>import-filter</c> of the other.</param>
internal readonly record struct FilteredSummary(AreaConfiguration From, uint RouteCost, FilterVerdict Out, FilterVerdict In)
{
    /// <summary>Null if it is refused.</summary>
    public uint? Cost => Out.Passes && In.Passes ? In.Rule?.Set?.Metric ?? Out.Rule?.Set?.Metric ?? RouteCost : null;
}

/// <summary>What a border router tells each area of the others: RFC 2328 §12.4.3, with RFC 3509 §2.2 and RFC 3101 §2.7.</summary>
internal sealed class Summaries(Originator originator)
{
    public ScopedPrefixLsas Networks { get; } = new(originator, LsaType.Summary);

    /// <summary>The ASBR-summary-LSAs, each under its <see cref="KeyOf"/>.</summary>
    public ScopedPrefixLsas BoundaryRouters { get; } = new(originator, LsaType.AsbrSummary);

    /// <summary>A boundary router's ID as a /32.</summary>
    public static Prefix KeyOf(RouterId boundaryRouter) => Prefix.Host(new(boundaryRouter.Value));

    /// <summary>The route and the ranges that could give an area a summary of a prefix, with what the two areas' filters say.</summary>
    public static IEnumerable<FilteredSummary> Judge(InternalRoutes inside, AreaConfiguration into, Prefix prefix)
    {
        if (!into.Summaries || (prefix.Length == 0 && into.Type != AreaType.Normal))
            yield break;

        // The backbone's ranges do not apply toward a transit area, whose routers must find the best exit for each network.
        bool Condenses(AreaId from) => from != AreaId.Backbone || !inside.TransitAreas.Contains(into.Id);
        if (inside.Networks.Find(prefix) is { } route && Crosses(inside, route, into.Id)
            && (route.Type == RouteType.InterArea || !Condenses(route.Area)
                || AddressRange.Around(prefix, inside.Areas[route.Area].Root.Settings.Ranges) is null))
            yield return Filter(route.Area, route.Cost, route.Paths.NextHops, route.Type);
        foreach (var area in inside.Areas.Keys)
        {
            if (area != into.Id && Condenses(area) && inside.ActiveRanges.TryGetValue((area, prefix), out var active)
                && active.Range.Advertise)
                yield return Filter(area, active.Cost, [], RouteType.IntraArea);
        }

        FilteredSummary Filter(AreaId from, uint cost, ValueList<NextHop> hops, RouteType type)
        {
            var facts = new RouteFacts(prefix, inside.LocalTopology.Configuration.Protocol.Name(), hops, Type: type);
            var settings = inside.Areas[from].Root.Settings;
            return new(settings, cost, settings.ExportFilter.Judge(facts), into.ImportFilter.Judge(facts));
        }
    }

    /// <summary>What a normal area is told of a boundary router; null for nothing.</summary>
    public static uint? CostToBoundaryRouter(InternalRoutes inside, AreaId into, RouterId router) =>
        inside.ToBoundaryRouter(router) is { } way && Crosses(inside, way, into) ? way.Cost : null;

    public void Follow(InternalRoutes inside, Recalculation changes, Instant now)
    {
        var self = inside.LocalTopology.Self;
        List<LocalArea> areas = inside.LocalTopology.IsBorder ? [.. inside.Areas.Values.Select(area => area.Root)] : [];
        IEnumerable<Prefix> prefixes = changes.Internal;
        if (changes.IsFull)
        {
            Networks.Confine(areas.Select(area => new Scope(area.Area)), self, now);
            var all = Prefix.Default(originator.Format.Protocol.Family);
            prefixes = areas is [] ? [] : new HashSet<Prefix>(
                [all, .. inside.Networks.Keys, .. inside.ActiveRanges.Keys.Select(range => range.Prefix), .. Networks.Prefixes]);
            FollowBoundaryRouters(inside, areas.FindAll(area => area.Settings.Type == AreaType.Normal), now);
        }

        foreach (var area in areas)
        {
            var table = Networks[new(area.Area), self];
            foreach (var prefix in prefixes)
            {
                var metric = MetricFor(inside, Cost(inside, area.Settings, prefix));
                table.Set(prefix, metric is null ? null : originator.Format.Summary(area.Settings.Options, prefix, metric.Value), now);
            }
        }
    }

    private static uint? MetricFor(InternalRoutes inside, uint? cost) =>
        cost is { } metric and < Lsa.Unreachable ? inside.LocalTopology.Advertised(metric) : null;

    /// <summary>
    /// Whether a route may be summarized into an area. Not if its next hops lie there; and an inter-area route only while the router has a
    /// backbone neighbor. Either could loop.
    /// </summary>
    private static bool Crosses(InternalRoutes inside, CandidateRoute route, AreaId into) =>
        route.Area != into
        && !(inside.TransitAreas.Contains(into) && inside.Areas[into].Root.Leads(route.Paths.NextHops))
        && (route.Type == RouteType.IntraArea || (route.Type == RouteType.InterArea && inside.LocalTopology.HasBackboneNeighbor));

    private static uint? Cost(InternalRoutes inside, AreaConfiguration into, Prefix prefix)
    {
        if (prefix.Length == 0 && into.Type != AreaType.Normal)
            return into.DefaultRouteType() == DefaultType.Summary ? into.DefaultCost : null;
        return Judge(inside, into, prefix).Min(summary => summary.Cost);
    }

    private void FollowBoundaryRouters(InternalRoutes inside, List<LocalArea> areas, Instant now)
    {
        var self = inside.LocalTopology.Self;
        BoundaryRouters.Confine(areas.Select(area => new Scope(area.Area)), self, now);
        var known = areas.SelectMany(area => inside.Areas[area.Area].BoundaryRouters.Keys);
        foreach (var router in known.Union(BoundaryRouters.Prefixes.Select(key => new RouterId(key.Address.ToIpv4().Value))).ToList())
        {
            foreach (var area in areas)
            {
                var metric = MetricFor(inside, CostToBoundaryRouter(inside, area.Area, router));
                var content = metric is null ? null : originator.Format.AsbrSummary(area.Settings.Options, router, metric.Value);
                BoundaryRouters[new(area.Area), self].Set(KeyOf(router), content, now);
            }
        }
    }
}
