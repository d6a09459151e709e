using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.WhatIf;

/// <summary>
/// Any router's part of an area, as its LSAs describe it, so that the route calculation can have it for its root. The database lacks the
/// names of its interfaces and, in OSPFv3, its neighbors' addresses. So a next hop has the number by which the router calls its end of the
/// link, and a made-up address that holds the neighbor's router ID and the number of the other end.
/// </summary>
internal sealed class AdvertisedArea(RouterId self, AreaConfiguration settings) : LocalArea(self, settings)
{
    /// <summary>It is multicast, so no LSA's forwarding address that is followed can be mistaken for one.</summary>
    private const ulong StandInMark = 0xFF00_0000_0000_0000;

    public AdvertisedArea(ModelNetwork network, Vertex router, AreaConfiguration settings)
        : this(new(router.Id.Id), settings)
    {
        var graph = network.GraphOf(Area);
        foreach (var advertised in router.Links)
        {
            // A stub router raises only the costs that it advertises.
            var real = Self == network.Own.Configuration.RouterId && advertised.Cost == StubRouter.MaxLinkMetric
                ? network.Own.At(advertised.Near)?.Plan.Settings.Cost
                : null;
            var link = advertised with { Cost = real ?? advertised.Cost };
            var name = new InterfaceName(EdgeName.Default, TransitAreaOf(network, Self, link) is { } transit
                ? new VirtualLinkName(transit, new(link.To.Id)).ToString()
                : $"{link.Near}");
            var lan = link.IsTransit ? graph.Network(link.To, Self) : null;
            if (lan is not null)
                Lans.AddRange(graph.PrefixesOf(lan).Select(it => new OwnPrefix(it.Prefix, link.Cost, name)));

            // With nobody left at the other end, the router would withdraw the link.
            var neighbors = lan is null ? [link.To] : new NetworkLsa(lan.Lsa).Attached.Where(id => id != Self).Select(VertexId (id) => id);
            if (neighbors.Any(id => graph.Router(id)?.Links.Exists(back => back.To == (lan?.Id ?? Self)) == true))
                Links.Add(new(link, new(name, link.IsTransit ? IpAddress.None : StandIn(link.To.Id, FarEndOf(graph, Self, link)))));
        }

        Stubs.AddRange(graph.PrefixesOf(router).Select(it => new OwnPrefix(it.Prefix, it.Cost, new(EdgeName.Default, $"stub:{Area}"))));
        IsAttached = Links.Count + Stubs.Count + Lans.Count > 0;
    }

    public override string? Trouble => null;

    /// <summary>Null unless it is a virtual link, and crosses an area that the database has.</summary>
    public static AreaId? TransitAreaOf(ModelNetwork network, RouterId router, GraphLink link) => network.Areas
        .Where(area => link.Type == RouterLinkType.Virtual && area != AreaId.Backbone && new VertexId[] { router, link.To }
            .All(end => network.GraphOf(area).Router(end)?.Bits.HasFlag(RouterBits.VirtualLinkEnd) == true))
        .Select(AreaId? (area) => area)
        .FirstOrDefault();

    /// <summary>
    /// What the neighbor calls its end of a point-to-point link. OSPFv2 does not say, so of parallel links it is the one whose address is
    /// nearest.
    /// </summary>
    public static uint FarEndOf(AreaGraph graph, RouterId router, GraphLink link) => link.Far != 0 ? link.Far
        : graph.Router(link.To)?.Links.Where(back => back.Type == link.Type && back.To == router)
            .OrderBy(back => back.Near ^ link.Near).FirstOrDefault().Near ?? 0;

    /// <summary>The neighbor and its end of the link; null if the address is a real one.</summary>
    public static (RouterId Router, uint End)? ReadStandIn(IpAddress address) =>
        address.Bits >> 64 == StandInMark ? (new((uint)(address.Bits >> 32)), (uint)address.Bits) : null;

    public override IpAddress? StandInFor(RouterId neighbor, GraphLink back) => StandIn(neighbor.Value, back.Near);

    public override IEnumerable<IpAddress> VirtualEndsOn(Attachment attachment) => [];

    public override IEnumerable<(Scope Scope, LsaKey Key, LsaContent Content)> Lsas(RouterBits bits, bool isStubRouter) => [];

    private static IpAddress StandIn(uint router, uint end) => new(IpFamily.Ipv6, new(StandInMark, ((ulong)router << 32) | end));
}
