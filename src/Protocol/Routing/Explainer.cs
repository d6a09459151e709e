using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routing;

/// <summary>Weighs the ways to one prefix again, by the calculation's own rules, and keeps what the calculation throws away.</summary>
internal sealed class Explainer(RoutingTable table, InternalRoutes inside, LinkStateDatabase database)
{
    public RouteExplanation Explain(Prefix asked)
    {
        var prefix = Ways(asked).Count > 0 ? asked : Enumerable.Range(0, asked.Length + 1).Reverse()
            .Select(length => new Prefix(asked.Address, length))
            .FirstOrDefault(wider => table.Best(wider) is not null, asked);
        var (best, ways) = (table.Best(prefix), Ways(prefix));
        if (best is { Type: RouteType.Static or RouteType.Discard } own)
            ways.Add(new(inside.Standpoint.Self, own, null, []));

        var candidates = ways.Select(way => Judge(prefix, way, best))
            .OrderBy(candidate => (candidate.Standing != Standing.Chosen, candidate.Route is null, candidate.Advertiser.Value));
        var isFiltered = best is { } offer && !table.IsInstalled(prefix, offer);
        return new(prefix, best?.ToRoute(prefix), isFiltered, table.IsOriginated(prefix), [.. candidates]);
    }

    private static LsaInstance Instance(AreaId? area, Lsa lsa) => new(area, lsa.Key, lsa.Header.Sequence);

    private static LsaInstance Instance(DatabaseEntry entry) => Instance(entry.Scope.Area, entry.Lsa);

    private static PathStep Step(Vertex vertex) => vertex.IsNetwork
        ? new(null, new NetworkLsa(vertex.Lsa).Prefix, vertex.Cost)
        : new(vertex.Lsa.Key.Advertiser, null, vertex.Cost);

    private static string Reason(Standing standing, Offer offer, Offer best) => standing switch
    {
        Standing.Chosen => "No other way is better.",
        Standing.WorseType => $"A route of type {best.Type.Name()} goes before one of type {offer.Type.Name()}, whatever they cost.",
        Standing.HigherMetric => $"Its type 2 metric of {offer.Type2Cost} is above {best.Type2Cost}.",
        Standing.FartherExit =>
            "It leaves through the backbone or another area, and without `rfc1583-compatibility` an exit inside a non-backbone area "
            + "goes first.",
        Standing.HigherCost when offer.IsType2 => $"The metrics are equal, and its exit is {offer.Cost} away, against {best.Cost}.",
        Standing.HigherCost => $"Its cost of {offer.Cost} is above {best.Cost}.",
        Standing.LowerArea => $"The costs are equal, and area {best.Area} has a higher ID than {offer.Area}.",
        Standing.OriginatedHere => "This router advertises the prefix itself, so it follows no other router's external route.",
        Standing.InfiniteMetric => "Its metric says that the prefix cannot be reached.",
        Standing.RouterUnreachable => "Its router cannot be reached, or does not say that it is a border or boundary router.",
        Standing.ForwardingAddressUnreachable => "No route through an area that carries the LSA leads to its forwarding address.",
        Standing.OwnForwardingAddress => "Its forwarding address is this router's own.",
        Standing.NotFromBackbone => "A router with a neighbor in the backbone follows only the backbone's summaries.",
        Standing.NotInTransitArea => "It leads over a virtual link, and no summary in the transit area offers as good a way.",
        Standing.OwnRange => "The prefix is an active range of this router.",
        _ => "A border router does not follow a default route that is meant for the inside of a stub area or an NSSA.",
    };

    private List<Way> Ways(Prefix prefix)
    {
        List<Way> ways = [];
        foreach (var area in inside.Areas.Values)
        {
            area.VisitNetworks((network, offer) =>
            {
                if (network == prefix)
                    ways.Add(new(VertexOf(offer.Paths.Fates[0])?.Lsa.Key.Advertiser ?? inside.Standpoint.Self, offer, offer, []));
            });
        }

        foreach (var entry in table.Summaries[prefix])
        {
            var appraisal = inside.Shortcut(prefix, entry) is { } shortcut ? shortcut : inside.AppraiseSummary(prefix, entry);
            var approach = appraisal.Offer is { } offer ? offer with { Area = entry.Scope.Area ?? default } : appraisal.Offer;
            ways.Add(new(entry.Lsa.Key.Advertiser, appraisal, approach, [Instance(entry)]));
        }

        foreach (var entry in table.Externals.Type5[prefix].Concat(table.Externals.Type7[prefix]))
        {
            var (exit, appraisal) = (Exit.Of(entry), table.Externals.Appraise(prefix, entry));
            var approach = appraisal.Offer is null ? null : table.Externals.WayTo(exit).Offer;
            ways.Add(new(exit.Boundary, appraisal, approach, [.. SummariesFor(exit, approach).Select(Instance), Instance(entry)]));
        }

        // A LAN's subnet is both a link of this router and a stub in its router-LSA.
        return [.. ways.Distinct()];
    }

    private IEnumerable<DatabaseEntry> SummariesFor(Exit exit, Offer? approach)
    {
        if (approach is not { Type: RouteType.InterArea } way)
            return [];
        var summaries = exit.Forwarding != Ipv4Address.Any && inside.LongestMatch(exit.Forwarding) is var (network, _)
            ? table.Summaries[network]
            : database.Of(new(way.Area), LsaType.AsbrSummary).Where(entry => entry.Lsa.Key.Id.Value == exit.Boundary.Value);
        return summaries.Where(entry =>
            entry.Scope.Area == way.Area && way.Paths.Fates.Any(fate => fate.Id == entry.Lsa.Key.Advertiser.Value));
    }

    private Candidate Judge(Prefix prefix, Way way, Offer? best)
    {
        var standing = way.Appraisal.Offer is not { } offer ? way.Appraisal.Flaw
            : offer.IsExternal && table.IsOriginated(prefix) ? Standing.OriginatedHere
            : !offer.IsExternal && !inside.Networks.ContainsKey(prefix) && offer.Type != RouteType.Static ? Standing.NotInTransitArea
            : offer.Compare(best ?? offer).Rule;
        List<ExplainedPath> paths = [];
        List<LsaInstance> lsas = [];
        foreach (var hop in way.Approach?.Paths.NextHops ?? [])
        {
            var (area, fates) = (way.Approach?.Area ?? default, way.Approach?.Paths.Fates ?? []);
            var vertices = fates.Select(VertexOf).FirstOrDefault(vertex => vertex?.NextHops.Contains(hop) == true)?.PathBy(hop) ?? [];
            var gateway = way.Appraisal.Offer?.Paths.NextHops.FirstOrDefault(real => real.Interface == hop.Interface, hop) ?? hop;
            paths.Add(new(hop.Address == Ipv4Address.Any ? gateway : hop, area, [.. vertices.Select(Step)]));
            lsas.AddRange(vertices.Select(vertex => Instance(area, vertex.Lsa)));
        }

        var reason = Reason(standing, way.Appraisal.Offer ?? default, best ?? default);
        return new(way.Advertiser, way.Appraisal.Offer?.ToRoute(prefix), standing, reason, [.. paths], [.. lsas.Union(way.Lsas)]);
    }

    private Vertex? VertexOf(Fate fate) => inside.Areas[fate.Area].Tree.Vertices.FirstOrDefault(vertex => vertex.FateIn(fate.Area) == fate);

    /// <param name="Approach">The part of it that lies in this router's trees.</param>
    /// <param name="Lsas">Those beyond the trees.</param>
    private sealed record Way(RouterId Advertiser, Appraisal Appraisal, Offer? Approach, ValueList<LsaInstance> Lsas);
}
