using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>RFC 2328 §15: a virtual link's cost and addresses, as the shortest-path tree of its transit area gives them.</summary>
public sealed record VirtualPath(ushort Cost, IpAddress Source, VirtualEnds Ends)
{
    /// <summary>Null if the peer cannot be reached, or only at a cost that no link can have.</summary>
    /// <param name="near">The addresses of each interface that the link may use. It would send from the first.</param>
    /// <param name="usedBefore">Sources to keep if they are as good as any, since another one restarts the adjacency.</param>
    internal static VirtualPath? To(
        RouterId peer, ShortestPathTree tree, ILookup<InterfaceName, IpAddress> near, IEnumerable<IpAddress> usedBefore)
    {
        if (tree.Router(peer) is not { Cost: <= StubRouter.MaxLinkMetric } vertex || near.Count == 0)
            return null;

        List<NextHop> hops = [.. vertex.NextHops.Where(hop => near.Contains(hop.Interface))];
        var sources = hops is [] ? Sorted(near.Select(own => own.First())) : [.. hops.Select(hop => near[hop.Interface].First())];
        var source = sources.Intersect(usedBefore).DefaultIfEmpty(sources[0]).First();
        var way = hops.Where(hop => near[hop.Interface].First() == source).DefaultIfEmpty(vertex.NextHops[0]).First();
        return tree.Graph.VirtualEndsOf(vertex, way) is [var destination, ..] far
            ? new((ushort)vertex.Cost, source, new(destination, Sorted(near.SelectMany(own => own)), Sorted(far)))
            : null;
    }

    private static ValueList<IpAddress> Sorted(IEnumerable<IpAddress> addresses) => [.. addresses.Distinct().Order()];
}
