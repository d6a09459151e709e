using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.History;

/// <summary>A route as it was. Only the ways that won are kept, and no LSAs' names.</summary>
/// <param name="Explanation">Null if the history cannot tell. <paramref name="Hint"/> then says why.</param>
/// <param name="Event">The last that had changed the route by then, if that is still kept.</param>
public sealed record PastRoute(RouteExplanation? Explanation, HistoryEvent? Event, string? Hint);

/// <param name="Root">Null if the history cannot tell. <paramref name="Hint"/> then says why.</param>
public sealed record PastGraph(RouterId? Root, ValueList<ScopedLsa> Lsas, ValueList<NamedRouter> Names, string? Hint);

/// <summary>Plays a volume of routes up to a time.</summary>
internal sealed class PastState(Past past, DateTimeOffset at)
{
    /// <summary>The route to the prefix itself if there was one, else to the longest that holds it.</summary>
    public PastRoute Route(Prefix asked)
    {
        var played = RoutingProtocols.All.Where(protocol => protocol.Family == asked.Family)
            .Select(protocol => Play(protocol, route => route.Length <= asked.Length && route.Contains(asked.Address))).ToList();
        if (played.Where(state => state.Root is not null).MaxBy(state => state.Best?.Length ?? -1) is not { } chosen)
            return new(null, null, (played.Find(state => state.HasVolumes) ?? played[0]).Hint);

        // The loss of a longer prefix is what has left the address to this route, or to none.
        var cause = chosen.Causes.Where(it => it.Key.Length >= (chosen.Best?.Length ?? 0)).Select(it => it.Value).DefaultIfEmpty().Max();
        var happened = cause == 0 ? null : past.Matching(new(After: cause - 1)).FirstOrDefault(it => it.Id == cause);
        if (chosen.Best is not { } prefix)
            return new(new(asked, null, false, false, []) { Protocol = chosen.Protocol }, happened, chosen.Hint);

        var way = chosen.Routes[prefix];
        var route = way.Route.ToRoute(prefix, chosen.Protocol);
        var explanation = new RouteExplanation(prefix, route, way.IsFiltered, false, Candidates(chosen, way, route));
        return new(explanation with { Protocol = chosen.Protocol }, happened, chosen.Hint);
    }

    public PastGraph Graph(RoutingProtocol protocol)
    {
        var state = Play(protocol, _ => false);
        var names =
            from held in state.Lsas.Values
            let name = held.Lsa.Key.Type.IsOfGraph ? null : RouterInformation.NameIn(held.Lsa)
            where name is not null
            select new NamedRouter(held.Lsa.Key.Advertiser, name);
        ValueList<ScopedLsa> graph = [.. state.Lsas.Values.Where(held => held.Lsa.Key.Type.IsOfGraph)];
        return new(state.Root, graph, [.. names.DistinctBy(named => named.Id)], state.Hint);
    }

    private static ValueList<ExplainedCandidate> Candidates(Played state, Way way, Route route)
    {
        var map = new AreaMap(state.Lsas.Values);
        var root = state.Root!.Value;
        List<ExplainedCandidate> candidates = [];
        foreach (var target in way.Route.Paths.Targets)
        {
            var ends = map.Edges.Keys.Select(edge => edge.From).Where(node => Is(target, node)).Distinct().ToList();
            var advertiser = target.Kind switch
            {
                PathTargetKind.Router or PathTargetKind.BoundaryRouter => new RouterId((uint)target.Id),
                PathTargetKind.Network => ends.Select(map.DesignatedOf).FirstOrDefault(),
                PathTargetKind.Connected => root,
                _ => null,
            };
            var paths = (
                from hop in route.NextHops
                from end in ends
                let via = state.Neighbors.TryGetValue(hop, out var neighbor) ? neighbor : (RouterId?)null
                where via is not null || route.NextHops.Count == 1
                let steps = map.Path(MapNode.Of(end.Area, root), via, end)
                where steps.Count > 0
                select new ExplainedPath(hop, end.Area, steps) { Costs = Costs(route, steps[^1]) }).ToList();
            var least = paths.Select(path => path.Steps[^1].Cost).DefaultIfEmpty().Min();
            ValueList<ExplainedPath> shortest = [.. paths.Where(path => path.Steps[^1].Cost == least).DistinctBy(path => path.NextHop)];
            if (advertiser is { } known)
                candidates.Add(new(known, route, SelectionResult.Chosen, "No other way was better at the time.", shortest, []));
        }

        return [.. candidates.DistinctBy(candidate => candidate.Advertiser)];
    }

    /// <summary>None for an external, since the LSAs that would tell its parts from each other are not kept.</summary>
    private static ValueList<CostPart> Costs(Route route, PathStep end)
    {
        if (route.Type is not (RouteType.IntraArea or RouteType.InterArea) || route.Cost < end.Cost)
            return [];
        var links = new CostPart(CostKind.Links, end.Cost, end.Router);
        var rest = new CostPart(route.Type == RouteType.InterArea ? CostKind.Summary : CostKind.Network, route.Cost - end.Cost, end.Router);
        return rest is { Kind: CostKind.Network, Cost: 0 } ? [links] : [links, rest];
    }

    private static bool Is(PathTarget target, MapNode node) => target.Kind switch
    {
        PathTargetKind.BoundaryRouter => !node.IsNetwork && node.Id.Id == target.Id,
        PathTargetKind.Router => !node.IsNetwork && node.Area == target.Area && node.Id.Id == target.Id,
        PathTargetKind.Network => node.IsNetwork && node.Area == target.Area && new UInt128(node.Id.Interface, node.Id.Id) == target.Id,
        _ => false,
    };

    private Played Play(RoutingProtocol protocol, Func<Prefix, bool> isWanted)
    {
        var volumes = Array.FindAll(past.Volumes, it => it.Stream == protocol.Name() && (it.Segments.Length > 0 || it.IsCutShort));
        var state = new Played(protocol) { HasVolumes = volumes.Length > 0 };
        var index = at < past.Oldest ? -1 : Array.FindLastIndex(volumes, volume => volume.Start <= at);
        if (index < 0)
        {
            return state.Unknown(volumes is [var first, ..]
                ? $"The history of routes begins at {Words.Time(first.Start > past.Oldest ? first.Start : past.Oldest)}. "
                    + "Give a later time, or keep more with `history.max-age` and `history.max-mebibytes`."
                : $"The history has no routes of {protocol.Name()}: the router has only just started, "
                    + "does not run it, or keeps no history.");
        }

        // The volumes before it still know which event made each route what it is.
        foreach (var volume in volumes[..(index + 1)])
        {
            state.Begin();
            foreach (var segment in volume.Segments)
            {
                if (!Play(segment, state, isWanted))
                    break;
            }
        }

        var end = volumes[index].Segments is [.., var last] ? HistorySegment.TimeOf(last) : volumes[index].Start;
        if (volumes[index].IsCutShort && (at > end || state is { Root: null, Hint: null }))
            return state.Unknown($"The history of routes is damaged after {Words.Time(end)}, or a later release wrote it.");
        if (state.Root is not null && at > end && volumes.ElementAtOrDefault(index + 1) is { } next
            && !(next.Segments is [var opening, ..] && HistorySegment.KindOf(opening) == SegmentKind.Baseline))
        {
            state.Hint = $"This is the last that was recorded, at {Words.Time(end)}. Between then and {Words.Time(next.Start)} the router "
                + "ended or moved, and a change in its last seconds or while it was away is missing.";
        }

        return state;
    }

    /// <summary>False if what follows the segment does not count.</summary>
    private bool Play(byte[] segment, Played state, Func<Prefix, bool> isWanted)
    {
        var (kind, time) = (HistorySegment.KindOf(segment), HistorySegment.TimeOf(segment));
        if (kind is SegmentKind.Stopped or SegmentKind.Unrecorded)
        {
            if (time <= at)
            {
                state.Unknown(kind == SegmentKind.Stopped
                    ? $"The router was not running {state.Protocol.Name()} then: it had withdrawn at {Words.Time(time)}."
                    : "Routes were not recorded then, for lack of room or after a fault. `pawl show events --kind history` says which.");
            }

            return false;
        }

        if (StateSegment.Read(segment, state.Protocol, isWanted) is not { } read)
        {
            state.Unknown($"The history of routes is damaged at {Words.Time(time)}.");
            return false;
        }

        if (state.Root is not null && read.Frames is [var first, ..] && first.Time > at)
            return false;
        state.Take(read, at, isChange: kind == SegmentKind.Changes);
        return true;
    }

    private sealed class Played(RoutingProtocol protocol)
    {
        /// <summary>The routes that the volume before has ended with.</summary>
        private Dictionary<Prefix, Way> _earlier = [];

        public RoutingProtocol Protocol => protocol;

        public bool HasVolumes { get; init; }

        public RouterId? Root { get; private set; }

        public string? Hint { get; set; }

        public Dictionary<Prefix, Way> Routes { get; } = [];

        public Dictionary<Prefix, long> Causes { get; } = [];

        public Dictionary<(Scope, LsaKey), ScopedLsa> Lsas { get; } = [];

        public Dictionary<NextHop, RouterId> Neighbors { get; } = [];

        public Prefix? Best => Routes.Count == 0 ? null : Routes.Keys.MaxBy(prefix => prefix.Length);

        public void Begin()
        {
            _earlier = new(Routes);
            Clear();
        }

        public Played Unknown(string why)
        {
            Clear();
            Causes.Clear();
            Hint = why;
            return this;
        }

        public void Take(StateSegment segment, DateTimeOffset until, bool isChange)
        {
            Root = segment.Root;
            foreach (var (hop, neighbor) in segment.Neighbors)
                Neighbors[hop] = neighbor;
            foreach (var frame in segment.Frames.Where(frame => !isChange || frame.Time <= until))
            {
                foreach (var held in frame.Lsas)
                {
                    if (held.Lsa.IsMaxAge)
                        Lsas.Remove((held.Scope, held.Lsa.Key));
                    else
                        Lsas[(held.Scope, held.Lsa.Key)] = held;
                }

                foreach (var (prefix, _, way) in frame.Routes)
                {
                    // A router that resumes writes all its routes anew, and no event has made those that are as they were.
                    if (isChange && !(segment.Cause == 0 && IsAsEarlier(prefix, way)))
                        Causes[prefix] = segment.Cause;
                    if (way is null)
                        Routes.Remove(prefix);
                    else
                        Routes[prefix] = way;
                }
            }
        }

        private bool IsAsEarlier(Prefix prefix, Way? way) =>
            way?.Route.ToRoute(prefix, protocol) == _earlier.GetValueOrDefault(prefix)?.Route.ToRoute(prefix, protocol);

        private void Clear()
        {
            Root = null;
            Hint = null;
            Routes.Clear();
            Lsas.Clear();
        }
    }
}
