using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>What one area's shortest-path tree leads to (RFC 2328 §16.1).</summary>
internal sealed class AreaRoutes
{
    /// <summary>A router-LSA of about 60 links.</summary>
    private const int MajorLength = 750;

    private readonly Dictionary<RouterId, (RouterBits Bits, Offer Offer)> _gateways = [];
    private readonly Dictionary<RouterId, Offer> _boundaryRouters = [];

    public AreaRoutes(OwnTopology root, LinkStateDatabase database, Func<VirtualLinkName, Vertex?> across)
    {
        (Root, Tree) = (root, new(root, database, across));
        foreach (var vertex in Tree.Vertices)
        {
            var bits = vertex.IsNetwork ? RouterBits.None : new RouterLsa(vertex.Lsa).Bits;
            if (bits != RouterBits.None)
                _gateways[vertex.Lsa.Key.Advertiser] = (bits, To(vertex));
            if (bits.HasFlag(RouterBits.AsBoundary))
                _boundaryRouters[vertex.Lsa.Key.Advertiser] = To(vertex);
        }
    }

    public OwnTopology Root { get; }

    public ShortestPathTree Tree { get; }

    /// <summary>Those in the area, and those that its summaries lead to.</summary>
    public Dictionary<RouterId, Offer> BoundaryRouters => _boundaryRouters;

    public IEnumerable<(RouterId Id, RouterBits Bits)> BorderRouters =>
        _gateways.Where(router => router.Value.Bits.HasFlag(RouterBits.AreaBorder)).Select(router => (router.Key, router.Value.Bits));

    /// <summary>§16.1 (2): another router has a virtual link across the area.</summary>
    public bool IsCrossed => _gateways.Values.Any(router => router.Bits.HasFlag(RouterBits.VirtualLinkEnd));

    /// <summary>Calls <paramref name="found"/> for each way to each network of the area (§16.1, stage 2).</summary>
    public void VisitNetworks(Action<Prefix, Offer> found)
    {
        foreach (var (link, hop) in Root.Links.Concat(Root.Lans))
            VisitStub(link, new(RouteType.IntraArea, 0, new([new(FateKind.Connected, Root.Area, 0)], [hop]), Root.Area), found);

        foreach (var vertex in Tree.Vertices)
        {
            var offer = To(vertex, isMinor: vertex.IsNetwork || vertex.Lsa.Length < MajorLength);
            if (!vertex.IsNetwork)
            {
                foreach (var link in new RouterLsa(vertex.Lsa).Links)
                    VisitStub(link, offer, found);
            }
            else if (new NetworkLsa(vertex.Lsa).Prefix is { } prefix)
            {
                found(prefix, offer);
            }
        }
    }

    /// <summary>§16.2 (1) and (4), for a summary-LSA of either type.</summary>
    public Appraisal Appraise(Lsa summary)
    {
        var metric = new SummaryLsa(summary).Metric;
        if (!_gateways.TryGetValue(summary.Key.Advertiser, out var border) || !border.Bits.HasFlag(RouterBits.AreaBorder))
            return Standing.RouterUnreachable;
        return summary.IsMaxAge || metric == SummaryLsa.Unreachable
            ? Standing.InfiniteMetric
            : border.Offer with { Type = RouteType.InterArea, Cost = border.Offer.Cost + metric };
    }

    private static void VisitStub(RouterLink link, Offer toRouter, Action<Prefix, Offer> found)
    {
        if (link.Type == RouterLinkType.Stub && Prefix.FromMask(link.Id, link.Data) is { } prefix)
            found(prefix, toRouter with { Cost = toRouter.Cost + link.Cost });
    }

    private Offer To(Vertex vertex, bool isMinor = false) =>
        new(RouteType.IntraArea, vertex.Cost, new([vertex.FateIn(Root.Area)], vertex.NextHops) { IsMinor = isMinor }, Root.Area);
}
