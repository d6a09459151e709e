using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routing;

/// <summary>Follows a route's next hop through the shortest-path trees, and takes the route's cost apart.</summary>
internal sealed class PathTracer(InternalRoutes inside)
{
    /// <summary>One path, and the router- and network-LSAs along it.</summary>
    /// <param name="approach">The route to the prefix; for an external, to its boundary router or forwarding address.</param>
    /// <param name="route">The route to the prefix; null if it cannot be used.</param>
    public (ExplainedPath Path, List<LsaInstance> Lsas) Trace(NextHop hop, CandidateRoute approach, CandidateRoute? route)
    {
        var target = approach.Paths.Targets.FirstOrDefault(target => VertexOf(target)?.NextHops.Contains(hop) == true);
        var vertices = VertexOf(target)?.PathBy(hop) ?? [];
        var area = vertices is [] ? approach.Area : target.Area;
        var steps = vertices.Select((vertex, index) =>
            Step(area, vertex) with { Virtual = index > 0 && IsVirtualLink(vertices[index - 1], vertex) ? true : null }).ToList();
        var lsas = vertices.ConvertAll(vertex => Instance(area, vertex));
        if (vertices is [var first, ..] && Across(area, first, hop) is var (transit, below))
        {
            steps = [.. below.Select(vertex => Step(transit, vertex) with { Virtual = true, Transit = transit }), .. steps.Skip(1)];
            lsas.InsertRange(0, below.Select(vertex => Instance(transit, vertex)));
        }

        // RFC 2328 §16.3: a route that a transit area's summary has improved keeps its type, and the backbone as its area.
        var isSummarized = approach.Type == RouteType.InterArea || area != approach.Area;
        var gateway = route?.Paths.NextHops.FirstOrDefault(real => real.Interface == hop.Interface, hop) ?? hop;
        var path = new ExplainedPath(hop.Address == IpAddress.None ? gateway : hop, area, [.. steps])
        {
            Costs = [.. Costs(vertices.LastOrDefault(), approach.Cost, isSummarized, route)],
        };
        return (path, lsas);
    }

    public Vertex? VertexOf(PathTarget target) =>
        inside.Areas.GetValueOrDefault(target.Area)?.Tree.Vertices.FirstOrDefault(vertex => vertex.TargetIn(target.Area) == target);

    private static LsaInstance Instance(AreaId area, Vertex vertex) => new(area, vertex.Lsa.Key, vertex.Lsa.Header.Sequence);

    private static bool IsVirtualLink(Vertex from, Vertex to) => !from.IsNetwork && !to.IsNetwork
        && from.Links.Where(link => !link.IsTransit && link.To == to.Id && link.Cost == to.Cost - from.Cost)
            .All(link => link.Type == RouterLinkType.Virtual);

    /// <param name="end">The last vertex of the path; null for a prefix on a link of this router.</param>
    private IEnumerable<CostPart> Costs(Vertex? end, uint approach, bool isSummarized, CandidateRoute? route)
    {
        RouterId? router = end is null ? inside.LocalTopology.Self : end.IsNetwork ? null : end.Lsa.Key.Advertiser;
        var links = end?.Cost ?? 0;
        if (end is not null)
            yield return new(CostKind.Links, links, router);
        if (isSummarized || end is null || approach > links)
            yield return new(isSummarized ? CostKind.Summary : CostKind.Network, approach - links, router);
        if (route is { IsExternal: true } external)
            yield return new(CostKind.External, external.IsType2 ? external.Type2Cost : external.Cost - approach, null);
    }

    /// <summary>If a virtual link of this router leads to the vertex: its transit area, and the path there.</summary>
    private (AreaId Transit, List<Vertex> Path)? Across(AreaId area, Vertex first, NextHop hop)
    {
        foreach (var own in inside.Areas[area].Root.Links)
        {
            if (VirtualLinkName.Read(own.Hop.Interface.Link) is { } link && !first.IsNetwork && link.Peer == first.Lsa.Key.Advertiser
                && inside.Areas.GetValueOrDefault(link.Transit)?.Tree.Router(link.Peer) is { } peer && peer.NextHops.Contains(hop))
                return (link.Transit, peer.PathBy(hop));
        }

        return null;
    }

    private PathStep Step(AreaId area, Vertex vertex) => vertex.IsNetwork
        ? new(null, inside.Areas[area].Tree.Graph.PrefixesOf(vertex).Select(Prefix? (it) => it.Prefix).FirstOrDefault(), vertex.Cost)
        : new(vertex.Lsa.Key.Advertiser, null, vertex.Cost);
}
