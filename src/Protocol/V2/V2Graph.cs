using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.V2;

/// <summary>RFC 2328 §16.1: prefixes and addresses stand in the router-LSAs and network-LSAs themselves.</summary>
internal sealed class V2Graph(LocalArea root, LinkStateDatabase database) : AreaGraph(root, database)
{
    public override IpAddress? GatewayOf(Vertex router, GraphLink back, InterfaceName through) => new(back.Near);

    public override IEnumerable<(Prefix Prefix, ushort Cost)> PrefixesOf(Vertex vertex)
    {
        if (vertex.IsNetwork)
            return new NetworkLsa(vertex.Lsa).Prefix is { } subnet ? [(subnet, 0)] : [];

        List<(Prefix, ushort)> stubs = [];
        foreach (var link in new RouterLsa(vertex.Lsa).Links)
        {
            if (link.Type == RouterLinkType.Stub && Prefix.FromMask(link.Id, link.Data) is { } prefix)
                stubs.Add((prefix, link.Cost));
        }

        return stubs;
    }

    public override bool HasManyPrefixes(Vertex router) => router.Lsa.Length >= 750;

    public override List<IpAddress> VirtualEndsOf(Vertex router, NextHop way)
    {
        List<IpAddress> hosts = [.. PrefixesOf(router).Where(stub => stub.Prefix.IsHost).Select(stub => stub.Prefix.Address)];
        var destination = Arrival(router, way) ?? hosts.OrderBy(host => host.Bits != router.Id.Id).FirstOrDefault();
        var others = router.Links.Select(link => new IpAddress(link.Near)).Concat(hosts);
        return destination == IpAddress.None ? [] : [destination, .. others.Where(IsAddress)];
    }

    /// <summary>§16.1 (4): the peer's address on the link that points back along the path. An unnumbered link has none.</summary>
    private static IpAddress? Arrival(Vertex router, NextHop way)
    {
        if (router.PathBy(way) is not [.., var parent, _])
            return way.Address;

        var type = parent.IsNetwork ? RouterLinkType.Transit : RouterLinkType.PointToPoint;
        return router.Links.Where(link => link.Type == type && link.To == parent.Id && IsAddress(new(link.Near)))
            .OrderBy(link => link.Cost)
            .Select(IpAddress? (link) => new(link.Near))
            .FirstOrDefault();
    }

    /// <summary>In place of an address, an unnumbered link gives its interface's index.</summary>
    private static bool IsAddress(IpAddress data) => data.Bits >> 24 != 0;
}
