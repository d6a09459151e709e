using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>The routes inside the AS: intra-area (RFC 2328 §16.1) and inter-area (§16.2).</summary>
internal sealed class InternalRoutes
{
    private readonly Dictionary<Prefix, Offer> _networks = [];
    private readonly Dictionary<RouterId, Offer> _boundaryRouters = [];
    private readonly Dictionary<(AreaId, RouterId), Offer> _borderRouters = [];

    public InternalRoutes(IReadOnlyCollection<OwnTopology> areas, LinkStateDatabase database)
    {
        foreach (var area in areas)
            AddIntraArea(area, new(area, database));

        // A border router believes only the backbone's summaries.
        foreach (var area in areas.Where(area => areas.Count == 1 || area.Area == AreaId.Backbone))
            AddInterArea(area, database);
    }

    public IReadOnlyDictionary<Prefix, Offer> Networks => _networks;

    public Offer? ToBoundaryRouter(RouterId router) => _boundaryRouters.TryGetValue(router, out var offer) ? offer : null;

    public Offer? LongestMatch(Ipv4Address address)
    {
        for (var length = 32; length >= 0; length--)
        {
            if (_networks.TryGetValue(new(address, length), out var offer))
                return offer;
        }

        return null;
    }

    private void AddIntraArea(OwnTopology root, ShortestPathTree tree)
    {
        var area = root.Area;
        foreach (var (link, hop) in root.Links)
            AddStub(link, new(RouteType.IntraArea, 0, new([new(FateKind.Connected, area, 0)], [hop]), area));

        foreach (var vertex in tree.Vertices)
        {
            var key = vertex.Lsa.Key;
            var paths = new Paths([new(vertex.IsNetwork ? FateKind.Network : FateKind.Router, area, key.Id.Value)], vertex.NextHops);
            var offer = new Offer(RouteType.IntraArea, vertex.Cost, paths, area);
            if (vertex.IsNetwork)
            {
                if (new NetworkLsa(vertex.Lsa).Prefix is { } prefix)
                    _networks.Consider(prefix, offer);
                continue;
            }

            var router = new RouterLsa(vertex.Lsa);
            if (router.Bits.HasFlag(RouterBits.AreaBorder))
                _borderRouters[(area, key.Advertiser)] = offer;
            if (router.Bits.HasFlag(RouterBits.AsBoundary))
                _boundaryRouters.Consider(key.Advertiser, offer);
            foreach (var link in router.Links)
                AddStub(link, offer);
        }
    }

    /// <summary>§16.1, stage 2.</summary>
    private void AddStub(RouterLink link, Offer toRouter)
    {
        if (link.Type == RouterLinkType.Stub && Prefix.FromMask(link.Id, link.Data) is { } prefix)
            _networks.Consider(prefix, toRouter with { Cost = toRouter.Cost + link.Cost });
    }

    private void AddInterArea(OwnTopology root, LinkStateDatabase database)
    {
        foreach (var entry in database.Of(new(root.Area), LsaType.Summary).Concat(database.Of(new(root.Area), LsaType.AsbrSummary)))
        {
            var (key, summary) = (entry.Lsa.Key, new SummaryLsa(entry.Lsa));
            if (entry.Lsa.IsMaxAge || summary.Metric == SummaryLsa.Unreachable
                || !_borderRouters.TryGetValue((root.Area, key.Advertiser), out var border))
                continue;

            var offer = border with { Type = RouteType.InterArea, Cost = border.Cost + summary.Metric };
            if (key.Type == LsaType.AsbrSummary && key.Id.Value != root.Self.Value)
                _boundaryRouters.Consider(new(key.Id.Value), offer);
            else if (key.Type == LsaType.Summary && summary.Prefix is { } prefix)
                _networks.Consider(prefix, offer);
        }
    }
}
