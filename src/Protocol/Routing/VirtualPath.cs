using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>RFC 2328 §15: a virtual link's cost and addresses, as the shortest-path tree of its transit area gives them.</summary>
public sealed record VirtualPath(ushort Cost, Ipv4Address Source, VirtualEnds Ends)
{
    /// <summary>Null if the peer cannot be reached, or only at a cost that no link can have.</summary>
    /// <param name="near">The address of each interface that the link may send from.</param>
    /// <param name="usedBefore">Sources to keep if they are as good as any, since another one restarts the adjacency.</param>
    internal static VirtualPath? To(
        RouterId peer, ShortestPathTree tree, Dictionary<InterfaceName, Ipv4Address> near, IEnumerable<Ipv4Address> usedBefore)
    {
        if (tree.Router(peer) is not { Cost: <= StubRouter.MaxLinkMetric } vertex || near.Count == 0)
            return null;

        var all = Sorted(near.Values);
        List<NextHop> hops = [.. vertex.NextHops.Where(hop => near.ContainsKey(hop.Interface))];
        var sources = hops is [] ? all : [.. hops.Select(hop => near[hop.Interface])];
        var source = sources.Intersect(usedBefore).DefaultIfEmpty(sources[0]).First();
        var way = hops.Where(hop => near[hop.Interface] == source).DefaultIfEmpty(vertex.NextHops[0]).First();

        var links = LsaDetails.Of(vertex.Lsa).Links ?? [];
        var hosts = links.Where(link => link is { Type: RouterLinkType.Stub, Data.Value: uint.MaxValue }).Select(link => link.Id);
        var destination = Arrival(vertex.PathBy(way), way, links) ?? hosts.OrderBy(host => host.Value != peer.Value).FirstOrDefault();
        var far = links.Where(link => link.Type != RouterLinkType.Stub).Select(link => link.Data).Concat(hosts).Append(destination);
        return destination == Ipv4Address.Any
            ? null
            : new((ushort)vertex.Cost, source, new(destination, all, Sorted(far.Where(IsAddress))));
    }

    /// <summary>§16.1 (4): the peer's address on the link that points back along the path. An unnumbered link has none.</summary>
    private static Ipv4Address? Arrival(List<Vertex> path, NextHop way, ValueList<RouterLink> links)
    {
        if (path is not [.., var parent, _])
            return way.Address;

        var type = parent.IsNetwork ? RouterLinkType.Transit : RouterLinkType.PointToPoint;
        return links.Where(link => link.Type == type && link.Id == parent.Lsa.Key.Id && IsAddress(link.Data))
            .OrderBy(link => link.Cost)
            .Select(Ipv4Address? (link) => link.Data)
            .FirstOrDefault();
    }

    /// <summary>In place of an address, an unnumbered link gives its interface's index.</summary>
    private static bool IsAddress(Ipv4Address data) => data.Value >> 24 != 0;

    private static ValueList<Ipv4Address> Sorted(IEnumerable<Ipv4Address> addresses) => [.. addresses.Distinct().OrderBy(it => it.Value)];
}
