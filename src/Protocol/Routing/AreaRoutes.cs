using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>What one area's shortest-path tree leads to (RFC 2328 §16.1).</summary>
internal sealed class AreaRoutes
{
    private readonly Dictionary<RouterId, (RouterBits Bits, CandidateRoute Route)> _gateways = [];
    private readonly Dictionary<RouterId, CandidateRoute> _boundaryRouters = [];

    public AreaRoutes(AreaGraph graph, Func<VirtualLinkName, Vertex?> across)
    {
        Tree = new(graph, across);
        foreach (var vertex in Tree.Vertices)
        {
            var bits = vertex.Bits;
            if (bits != RouterBits.None)
                _gateways[vertex.Lsa.Key.Advertiser] = (bits, To(vertex));
            if (bits.HasFlag(RouterBits.AsBoundary))
                _boundaryRouters[vertex.Lsa.Key.Advertiser] = To(vertex);
        }
    }

    public LocalArea Root => Tree.Graph.Root;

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
        foreach (var (prefix, cost, name) in Root.Stubs.Concat(Root.Lans))
        {
            var connected = new Paths([new(PathTargetKind.Connected, Root.Area, 0)], [new(name, IpAddress.None)]);
            found(prefix, new(RouteType.IntraArea, cost, connected, Root.Area));
        }

        foreach (var vertex in Tree.Vertices)
        {
            var candidate = To(vertex, hasOwnGroup: !vertex.IsNetwork && Tree.Graph.HasManyPrefixes(vertex));
            foreach (var (prefix, cost) in Tree.Graph.PrefixesOf(vertex))
            {
                var paths = candidate.Paths.IsConnected ? OnAttached(vertex, prefix, candidate.Paths) : candidate.Paths;
                if (paths.NextHops.Count > 0)
                    found(prefix, candidate with { Cost = candidate.Cost + cost, Paths = paths });
            }
        }
    }

    /// <summary>§16.2 (1) and (4), for a summary-LSA of either type.</summary>
    public Evaluation Evaluate(Lsa summary)
    {
        var metric = summary.Format.MetricOf(summary);
        if (!_gateways.TryGetValue(summary.Key.Advertiser, out var border) || !border.Bits.HasFlag(RouterBits.AreaBorder))
            return SelectionResult.RouterUnreachable;
        return summary.IsMaxAge || metric == Lsa.Unreachable
            ? SelectionResult.InfiniteMetric
            : border.Route with { Type = RouteType.InterArea, Cost = border.Route.Cost + metric };
    }

    /// <summary>The paths to a prefix of a network that this router is on, with gateways where the kernel needs them.</summary>
    private Paths OnAttached(Vertex network, Prefix prefix, Paths toNetwork)
    {
        var hops = Paths.Sorted(toNetwork.NextHops.SelectMany(hop =>
            hop.Address == IpAddress.None && Tree.Graph.GatewaysTo(prefix, network, hop.Interface) is { } gateways
                ? gateways.Select(gateway => hop with { Address = gateway })
                : [hop]));
        var added = hops.Except(toNetwork.NextHops).Select(hop => new PathTarget(PathTargetKind.Gateway, Root.Area, hop.Address.Bits));
        return hops == toNetwork.NextHops ? toNetwork : new([.. toNetwork.Targets, .. added], hops) { HasOwnNexthopGroup = false };
    }

    private CandidateRoute To(Vertex vertex, bool hasOwnGroup = true)
    {
        var paths = new Paths([vertex.TargetIn(Root.Area)], vertex.NextHops) { HasOwnNexthopGroup = hasOwnGroup };
        return new(RouteType.IntraArea, vertex.Cost, paths, Root.Area);
    }
}
