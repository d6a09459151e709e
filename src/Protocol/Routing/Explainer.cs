using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routing;

/// <summary>
/// For <c>pawl show route</c>: repeats the route selection for one prefix, and keeps the losing candidates with the reason why each lost.
/// </summary>
internal sealed class Explainer(RoutingTable table, InternalRoutes inside, LinkStateDatabase database, PolicyExplainer policy)
{
    private readonly PathTracer _tracer = new(inside);

    public RouteExplanation Explain(Prefix asked)
    {
        var prefix = Ways(asked).Count > 0 ? asked : Enumerable.Range(0, asked.Length + 1).Reverse()
            .Select(length => new Prefix(asked.Address, length))
            .FirstOrDefault(wider => table.Best(wider) is not null || policy.HasSource(wider) || Advertised(wider).Any(), asked);
        var best = table.Best(prefix);
        var ways = Ways(prefix);
        if (best is { Type: RouteType.Static or RouteType.Discard } own)
            ways.Add(new(inside.LocalTopology.Self, own, null, []));

        var candidates = JoinVirtual([.. ways.Select(way => Judge(prefix, way, best))])
            .OrderBy(candidate => (candidate.Result != SelectionResult.Chosen, candidate.Route is null, candidate.Advertiser.Value))
            .ToList();
        var why = WhyChosen(candidates);
        var isFiltered = best is { } candidate && !table.IsInstalled(prefix, candidate);
        var judged = candidates.Select(way => way.Result == SelectionResult.Chosen ? way with { Reason = why } : way);
        return new(prefix, best?.ToRoute(prefix, table.Protocol), isFiltered, table.IsOriginated(prefix), [.. judged])
        {
            Protocol = table.Protocol,
            Policy = [.. policy.Explain(prefix)],
            Advertised = [.. Advertised(prefix)],
        };
    }

    private static LsaInstance Instance(AreaId? area, Lsa lsa) => new(area, lsa.Key, lsa.Header.Sequence);

    private static LsaInstance Instance(DatabaseEntry entry) => Instance(entry.Scope.Area, entry.Lsa);

    /// <summary>
    /// The far end of a virtual link advertises a prefix in the backbone and in the transit area. Where both lead the same way, they are
    /// one candidate that rests on the LSAs of both.
    /// </summary>
    private static List<ExplainedCandidate> JoinVirtual(List<ExplainedCandidate> all)
    {
        foreach (var over in all.FindAll(way => way.Paths.Any(path => path.Steps.Any(step => step.Transit is not null))))
        {
            var twin = all.Find(way => way != over && (way.Advertiser, way.Route?.Cost) == (over.Advertiser, over.Route?.Cost)
                && way.Result == over.Result && way.Paths.Count > 0 && way.Paths.All(path => IsBelow(path, over)));
            if (twin is null || !all.Contains(over))
                continue;
            all[all.IndexOf(over)] = over with { Lsas = [.. over.Lsas.Union(twin.Lsas)] };
            all.Remove(twin);
        }

        return all;

        static bool IsBelow(ExplainedPath path, ExplainedCandidate over) => over.Paths.Any(its => its.NextHop == path.NextHop
            && its.Steps.SequenceEqual(path.Steps.Select(step => step with { Virtual = true, Transit = path.Area })));
    }

    private static string WhyChosen(List<ExplainedCandidate> all) =>
        all is [{ Paths: [{ Steps.Count: > 0 }, ..] }] ? "Nothing else advertises it, and no path is shorter."
        : all.Count == 1 ? "No other way is known."
        : all.Count(way => way.Route is not null) == 1 ? "It is the only way that can be used."
        : all.Count(way => way.Result == SelectionResult.Chosen) is > 1 and var equal ? $"It is one of {equal} ways that are equally good."
        : "Every other way is worse.";

    private static string Reason(SelectionResult result, CandidateRoute candidate, CandidateRoute best) => result switch
    {
        SelectionResult.Chosen => "No other way is better.",
        SelectionResult.WorseType =>
            $"A route of type {best.Type.Name()} goes before one of type {candidate.Type.Name()}, whatever they cost.",
        SelectionResult.HigherMetric => $"Its type 2 metric of {candidate.Type2Cost} is above {best.Type2Cost}.",
        SelectionResult.FartherExit =>
            "It leaves through the backbone or another area, and without `rfc1583-compatibility` an exit inside a non-backbone area "
            + "goes first.",
        SelectionResult.HigherCost when candidate.IsType2 =>
            $"The metrics are equal, and its exit is {candidate.Cost} away, against {best.Cost}.",
        SelectionResult.HigherCost => $"Its cost of {candidate.Cost} is above {best.Cost}.",
        SelectionResult.LowerArea => $"The costs are equal, and area {best.Area} has a higher ID than {candidate.Area}.",
        SelectionResult.OriginatedHere => "This router advertises the prefix itself, so it follows no other router's external route.",
        SelectionResult.InfiniteMetric => "Its metric says that the prefix cannot be reached.",
        SelectionResult.RouterUnreachable => "Its router cannot be reached, or does not say that it is a border or boundary router.",
        SelectionResult.ForwardingAddressUnreachable => "No route through an area that carries the LSA leads to its forwarding address.",
        SelectionResult.OwnForwardingAddress => "Its forwarding address is this router's own.",
        SelectionResult.NotFromBackbone => "A router with a neighbor in the backbone follows only the backbone's summaries.",
        SelectionResult.NotInTransitArea => "It leads over a virtual link, and no summary in the transit area offers as good a way.",
        SelectionResult.SameAsAnother =>
            "Another LSA has the same metric and forwarding address. Type 7 with the P-bit goes first, then type 5, then the higher ID.",
        SelectionResult.OwnRange => "The prefix is an active range of this router.",
        _ => "A border router does not follow a default route that is meant for the inside of a stub area or an NSSA.",
    };

    private IEnumerable<Advertisement> Advertised(Prefix prefix) => OwnAdvertisements.Of(table, inside, prefix);

    private List<Way> Ways(Prefix prefix)
    {
        List<Way> ways = [];
        foreach (var area in inside.Areas.Values)
        {
            area.VisitNetworks((network, candidate) =>
            {
                if (network == prefix)
                {
                    var vertex = _tracer.VertexOf(candidate.Paths.Targets[0]);
                    var naming = vertex is null ? [] : area.Tree.Graph.LsasNaming(vertex, prefix);
                    var advertiser = vertex?.Lsa.Key.Advertiser ?? inside.LocalTopology.Self;
                    ways.Add(new(advertiser, candidate, candidate, [.. naming.Select(lsa => Instance(area.Root.Area, lsa))]));
                }
            });
        }

        foreach (var entry in table.Summaries[prefix])
        {
            var evaluation = inside.Shortcut(prefix, entry) is { } shortcut ? shortcut : inside.EvaluateSummary(prefix, entry);
            ways.Add(new(entry.Lsa.Key.Advertiser, evaluation, evaluation.Route, [Instance(entry)]));
        }

        var distinct = table.Externals.Distinct(prefix).ToHashSet();
        foreach (var entry in table.Externals.Type5[prefix].Concat(table.Externals.Type7[prefix]))
        {
            var exit = Exit.Of(entry);
            var evaluation = distinct.Contains(entry) ? table.Externals.Evaluate(prefix, entry) : SelectionResult.SameAsAnother;
            var approach = evaluation.Route is null ? null : table.Externals.WayTo(exit).Route;
            ValueList<LsaInstance> lsas = [.. SummariesFor(exit, approach).Select(Instance), Instance(entry)];
            ways.Add(new(exit.Boundary, evaluation, approach, lsas, exit.Forwarding == IpAddress.None ? null : exit.Forwarding));
        }

        // A LAN's subnet is both a link of this router and a stub in its router-LSA.
        return [.. ways.Distinct()];
    }

    private IEnumerable<DatabaseEntry> SummariesFor(Exit exit, CandidateRoute? approach)
    {
        if (approach is not { Type: RouteType.InterArea } way)
            return [];
        var summaries = exit.Forwarding != IpAddress.None && inside.LongestMatch(exit.Forwarding) is var (network, _)
            ? table.Summaries[network]
            : database.Of(new(way.Area), LsaType.AsbrSummary).Where(entry => entry.Lsa.Format.BoundaryRouterOf(entry.Lsa) == exit.Boundary);
        return summaries.Where(entry =>
            entry.Scope.Area == way.Area && way.Paths.Targets.Any(target => target.Id == entry.Lsa.Key.Advertiser.Value));
    }

    private ExplainedCandidate Judge(Prefix prefix, Way way, CandidateRoute? best)
    {
        var result = way.Evaluation.Route is not { } candidate ? way.Evaluation.Rejection
            : candidate.IsExternal && table.IsOriginated(prefix) && best is not { IsExternal: true } ? SelectionResult.OriginatedHere
            : !candidate.IsExternal && !inside.Networks.ContainsKey(prefix) && candidate.Type is not (RouteType.Static or RouteType.Discard)
                ? SelectionResult.NotInTransitArea
            : candidate.Compare(best ?? candidate).Rule;
        var traced = way.Approach is { } approach
            ? approach.Paths.NextHops.Select(hop => _tracer.Trace(hop, approach, way.Evaluation.Route)).ToList()
            : [];
        var reason = Reason(result, way.Evaluation.Route ?? default, best ?? default);
        var route = way.Evaluation.Route?.ToRoute(prefix, table.Protocol);
        var lsas = traced.SelectMany(each => each.Lsas).Union(way.Lsas);
        return new(way.Advertiser, route, result, reason, [.. traced.Select(each => each.Path)], [.. lsas])
        {
            ForwardingAddress = way.Forwarding,
        };
    }

    /// <param name="Approach">The part of the path that lies in this router's shortest-path trees.</param>
    /// <param name="Lsas">The summary and external LSAs that describe the rest of the path.</param>
    private sealed record Way(
        RouterId Advertiser, Evaluation Evaluation, CandidateRoute? Approach, ValueList<LsaInstance> Lsas, IpAddress? Forwarding = null);
}
