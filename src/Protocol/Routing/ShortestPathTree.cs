using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routing;

/// <summary>
/// RFC 2328 §16.1, stage 1, with the next hops of §16.1.1. The root's links are taken as they are now, not from its router-LSA,
/// so that a local failure is routed around without waiting for MinLSInterval.
/// </summary>
internal sealed class ShortestPathTree
{
    private readonly PriorityQueue<Vertex, ulong> _candidates = new();
    private readonly List<Vertex> _tree = [];

    /// <param name="across">Finds the far end of one of the root's virtual links in its transit area's tree.</param>
    public ShortestPathTree(AreaGraph graph, Func<VirtualLinkName, Vertex?>? across = null)
    {
        Graph = graph;
        var self = graph.Root.Self;
        foreach (var (link, hop) in graph.Root.Links)
        {
            if (VirtualLinkName.Read(hop.Interface.Link) is not { } name)
            {
                if (link.IsTransit || hop.Address != IpAddress.None)
                    Follow(null, self, link, [hop]);
            }
            else if (across?.Invoke(name) is { Cost: <= ushort.MaxValue } peer)
            {
                Follow(null, self, link with { Cost = (ushort)peer.Cost }, peer.NextHops);
            }
        }

        while (_candidates.TryDequeue(out var vertex, out _))
        {
            if (!vertex.IsInTree)
                Add(vertex);
        }
    }

    public AreaGraph Graph { get; }

    /// <summary>Every reachable vertex but the root.</summary>
    public IReadOnlyList<Vertex> Vertices => _tree;

    /// <summary>Gives the hops that end on an attached network a gateway there, and leaves out those for which none is known.</summary>
    public static ValueList<NextHop> Through(ValueList<NextHop> hops, Func<InterfaceName, IpAddress?> gatewayOn) =>
        hops.Any(hop => hop.Address == IpAddress.None)
            ? Paths.Sorted(
                from hop in hops
                let gateway = hop.Address == IpAddress.None ? gatewayOn(hop.Interface) : hop.Address
                where gateway is not null
                select hop with { Address = gateway.Value })
            : hops;

    /// <summary>Null if it cannot be reached.</summary>
    public Vertex? Router(RouterId id) => Graph.Router(id) is { IsInTree: true } reached ? reached : null;

    /// <param name="near">
    /// For a link of the root, its own end. The neighbor must name that very end where its LSA names one, as in OSPFv3. An adjacency
    /// that was made with packets recorded on a parallel link then carries nothing.
    /// </param>
    private static bool LinksBack(Vertex router, RouterId to, uint? near)
    {
        foreach (var back in router.Links)
        {
            if (!back.IsTransit && back.To == to && (near is null || back.Far == 0 || back.Far == near))
                return true;
        }

        return false;
    }

    private void Add(Vertex vertex)
    {
        vertex.IsInTree = true;
        _tree.Add(vertex);
        if (vertex.IsNetwork)
        {
            AddAttached(vertex);
        }
        else if (Graph.CarriesTransit(vertex))
        {
            foreach (var link in vertex.Links)
                Follow(vertex, new(vertex.Id.Id), link, vertex.NextHops);
        }
    }

    private void AddAttached(Vertex network)
    {
        foreach (var id in new NetworkLsa(network.Lsa).Attached)
        {
            if (Graph.Router(id) is not { IsInTree: false } router)
                continue;
            foreach (var back in router.Links.Where(link => link.IsTransit && link.To == network.Id))
            {
                var standIn = Graph.Root.StandInFor(id, back);
                if (Through(network.NextHops, through => standIn ?? Graph.GatewayOf(router, back, through)) is { Count: > 0 } hops)
                    Reach(router, network, network.Cost, hops);
            }
        }
    }

    /// <summary>Step 2 for one link of a router: the far end counts only if it links back.</summary>
    private void Follow(Vertex? parent, RouterId from, GraphLink link, ValueList<NextHop> hops)
    {
        var far = link.IsTransit ? Graph.Network(link.To, from) : Graph.Router(link.To);
        if (far is { IsInTree: false } && (link.IsTransit || LinksBack(far, from, parent is null ? link.Near : null)))
            Reach(far, parent, (parent?.Cost ?? 0) + link.Cost, hops);
    }

    private void Reach(Vertex vertex, Vertex? parent, uint cost, ValueList<NextHop> hops)
    {
        if (cost == vertex.Cost)
        {
            vertex.Reach(parent, cost, hops);
        }
        else if (cost < vertex.Cost && cost < Lsa.Unreachable)
        {
            // Step 3: at equal cost networks go first, or the paths through them to a router would be missed.
            vertex.Reach(parent, cost, hops);
            _candidates.Enqueue(vertex, ((ulong)cost << 1) | (vertex.IsNetwork ? 0u : 1u));
        }
    }
}
