using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>What one area's shortest-path tree leads to (RFC 2328 §16.1).</summary>
internal sealed class AreaRoutes
{
    /// <summary>
    /// A router whose router-LSA is this long, about 60 links, has enough stub networks to get a nexthop group of its own.
    /// </summary>
    private const int OwnGroupLength = 750;

    private readonly Dictionary<RouterId, (RouterBits Bits, CandidateRoute Route)> _gateways = [];
    private readonly Dictionary<RouterId, CandidateRoute> _boundaryRouters = [];

    public AreaRoutes(LocalArea root, LinkStateDatabase database, Func<VirtualLinkName, Vertex?> across)
    {
        Root = root;
        Tree = new(root, database, across);
        foreach (var vertex in Tree.Vertices)
        {
            var bits = vertex.IsNetwork ? RouterBits.None : new RouterLsa(vertex.Lsa).Bits;
            if (bits != RouterBits.None)
                _gateways[vertex.Lsa.Key.Advertiser] = (bits, To(vertex));
            if (bits.HasFlag(RouterBits.AsBoundary))
                _boundaryRouters[vertex.Lsa.Key.Advertiser] = To(vertex);
        }
    }

    public LocalArea Root { get; }

    public ShortestPathTree Tree { get; }

    /// <summary>The routes to AS boundary routers: those in the area, and those that its summaries lead to.</summary>
    public Dictionary<RouterId, CandidateRoute> BoundaryRouters => _boundaryRouters;

    public IEnumerable<(RouterId Id, RouterBits Bits)> BorderRouters =>
        _gateways.Where(router => router.Value.Bits.HasFlag(RouterBits.AreaBorder)).Select(router => (router.Key, router.Value.Bits));

    /// <summary>§16.1 (2): another router has a virtual link across the area.</summary>
    public bool IsCrossed => _gateways.Values.Any(router => router.Bits.HasFlag(RouterBits.VirtualLinkEnd));

    /// <summary>Calls <paramref name="found"/> for each way to each network of the area (§16.1, stage 2).</summary>
    public void VisitNetworks(Action<Prefix, CandidateRoute> found)
    {
        foreach (var (link, hop) in Root.Links.Concat(Root.Lans))
            VisitStub(link, new(RouteType.IntraArea, 0, new([new(PathTargetKind.Connected, Root.Area, 0)], [hop]), Root.Area), found);

        foreach (var vertex in Tree.Vertices)
        {
            var candidate = To(vertex, hasOwnGroup: !vertex.IsNetwork && vertex.Lsa.Length >= OwnGroupLength);
            if (!vertex.IsNetwork)
            {
                foreach (var link in new RouterLsa(vertex.Lsa).Links)
                    VisitStub(link, candidate, found);
            }
            else if (new NetworkLsa(vertex.Lsa).Prefix is { } prefix)
            {
                found(prefix, candidate);
            }
        }
    }

    /// <summary>§16.2 (1) and (4), for a summary-LSA of either type.</summary>
    public Evaluation Evaluate(Lsa summary)
    {
        var metric = new SummaryLsa(summary).Metric;
        if (!_gateways.TryGetValue(summary.Key.Advertiser, out var border) || !border.Bits.HasFlag(RouterBits.AreaBorder))
            return SelectionResult.RouterUnreachable;
        return summary.IsMaxAge || metric == SummaryLsa.Unreachable
            ? SelectionResult.InfiniteMetric
            : border.Route with { Type = RouteType.InterArea, Cost = border.Route.Cost + metric };
    }

    private static void VisitStub(RouterLink link, CandidateRoute toRouter, Action<Prefix, CandidateRoute> found)
    {
        if (link.Type == RouterLinkType.Stub && Prefix.FromMask(link.Id, link.Data) is { } prefix)
            found(prefix, toRouter with { Cost = toRouter.Cost + link.Cost });
    }

    private CandidateRoute To(Vertex vertex, bool hasOwnGroup = true)
    {
        var paths = new Paths([vertex.TargetIn(Root.Area)], vertex.NextHops) { HasOwnNexthopGroup = hasOwnGroup };
        return new(RouteType.IntraArea, vertex.Cost, paths, Root.Area);
    }
}
