using Pawl.Protocol;
using Pawl.Protocol.V2;
using Pawl.Protocol.V3;

namespace Pawl.Benchmarks.Peers;

internal static class Lsas
{
    /// <summary>Host routes in 100.64.0.0/10, which lead nowhere outside a benchmark's namespaces.</summary>
    public static Ipv4Address Destination(int number) => new(0x6440_0000 + (uint)number);

    /// <summary>For IPv6, host routes in 2001:db8:ffff::/64.</summary>
    public static IpAddress Destination(IpFamily family, int number) =>
        family == IpFamily.Ipv4 ? Destination(number) : new IpAddress(family, new(0x2001_0DB8_FFFF_0000, 1 + (ulong)number));

    public static RouterLink To(RouterId router, ushort cost) => new(RouterLinkType.PointToPoint, new(router.Value), new(1), cost);

    public static RouterId InGrid(int number) => new(0x0C00_0001 + (uint)number);

    /// <summary>The links of one router in a grid of so many: to those around it, and to its own destination.</summary>
    public static IEnumerable<RouterLink> Grid(int number, int count)
    {
        const int Width = 50;
        int[] around = [number - Width, number + Width, number % Width > 0 ? number - 1 : -1, (number + 1) % Width > 0 ? number + 1 : -1];
        return around.Where(other => other >= 0 && other < count)
            .Select(other => To(InGrid(other), (ushort)(1 + ((number + other) % 7))))
            .Append(new(RouterLinkType.Stub, Destination(number), new(uint.MaxValue), 1));
    }

    /// <summary>
    /// Under OSPFv3 an interface's ID is that of the router it leads to, unless a link names the neighbor's. Stub links are OSPFv2's.
    /// </summary>
    public static Lsa Router(
        RoutingProtocol protocol, RouterId id, IReadOnlyList<RouterLink> links, int instance = 0, RouterBits bits = RouterBits.None)
    {
        var sequence = new LsaSequence(LsaSequence.Initial.Value + instance);
        if (protocol == RoutingProtocol.Ospfv2)
            return Lsa.Create(LsaKey.OfRouter(id), OspfOptions.External, sequence, RouterLsa.Body(bits, links));

        var edges = links.Select(
            link => new GraphLink(link.Type, new(link.Id.Value), link.Cost, link.Id.Value, link.NeighborInterface?.Value ?? id.Value));
        var body = V3RouterLsa.Body(bits, V3Options.Of(protocol) | OspfOptions.External, [.. edges]);
        return Lsa.Create(new(LsaType.Router, default, id), default, sequence, body, protocol);
    }

    public static Lsa External(RoutingProtocol protocol, RouterId advertiser, int number)
    {
        var prefix = Prefix.Host(Destination(protocol.Family, number));
        var body = protocol.Dialect.Lsas.External(LsaType.External, prefix, new(IsType2: true, Metric: 20, default, Tag: 0)).Body;
        var key = new LsaKey(LsaType.External, Destination(number), advertiser);
        return Lsa.Create(key, OspfOptions.External, LsaSequence.Initial, body, protocol);
    }

    public static Lsa Link(RoutingProtocol protocol, RouterId id, uint interfaceId, IpAddress address)
    {
        var body = LinkLsa.Body(1, V3Options.Of(protocol) | OspfOptions.External, address, []);
        return Lsa.Create(new(LsaType.Link, new(interfaceId), id), default, LsaSequence.Initial, body, protocol);
    }
}
