using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>
/// RFC 2328 §16.1, stage 1, with the next hops of §16.1.1. The root's links are taken as they are now, not from its router-LSA,
/// so that a local failure is routed around without waiting for MinLSInterval.
/// </summary>
internal sealed class ShortestPathTree
{
    private readonly Dictionary<Ipv4Address, Vertex> _routers = [];
    private readonly ILookup<Ipv4Address, Vertex> _networks;
    private readonly PriorityQueue<Vertex, ulong> _candidates = new();
    private readonly List<Vertex> _tree = [];

    /// <param name="across">Finds the far end of one of the root's virtual links in its transit area's tree.</param>
    public ShortestPathTree(LocalArea root, LinkStateDatabase database, Func<VirtualLinkName, Vertex?>? across = null)
    {
        foreach (var entry in database.Of(new(root.Area), LsaType.Router))
        {
            if (!entry.Lsa.IsMaxAge && entry.Lsa.Key.Advertiser != root.Self)
                _routers[entry.Lsa.Key.Id] = new(entry.Lsa);
        }

        // A DR that changed its router ID leaves two network-LSAs with one ID. The newer comes first.
        _networks = database.Of(new(root.Area), LsaType.Network)
            .Where(entry => !entry.Lsa.IsMaxAge)
            .OrderByDescending(entry => entry.ExpiresAt.Ticks)
            .ToLookup(entry => entry.Lsa.Key.Id, entry => new Vertex(entry.Lsa));

        foreach (var (link, hop) in root.Links)
        {
            if (VirtualLinkName.Read(hop.Interface.Link) is not { } name)
                Follow(null, root.Self, link, [hop]);
            else if (across?.Invoke(name) is { Cost: <= ushort.MaxValue } peer)
                Follow(null, root.Self, link with { Cost = (ushort)peer.Cost }, peer.NextHops);
        }

        while (_candidates.TryDequeue(out var vertex, out _))
        {
            if (!vertex.IsInTree)
                Add(vertex);
        }
    }

    /// <summary>Every reachable vertex but the root.</summary>
    public IReadOnlyList<Vertex> Vertices => _tree;

    /// <summary>Null if it cannot be reached.</summary>
    public Vertex? Router(RouterId id) => _routers.GetValueOrDefault(new(id.Value)) is { IsInTree: true } reached ? reached : null;

    private void Add(Vertex vertex)
    {
        vertex.IsInTree = true;
        _tree.Add(vertex);
        if (!vertex.IsNetwork)
        {
            foreach (var link in new RouterLsa(vertex.Lsa).Links)
                Follow(vertex, vertex.Lsa.Key.Advertiser, link, vertex.NextHops);
            return;
        }

        var network = new NetworkLsa(vertex.Lsa);
        for (var i = 0; i < network.Count; i++)
        {
            if (_routers.GetValueOrDefault(new(network[i].Value)) is not { IsInTree: false } router)
                continue;
            foreach (var back in new RouterLsa(router.Lsa).Links)
            {
                if (back.Type == RouterLinkType.Transit && back.Id == vertex.Lsa.Key.Id)
                    Reach(router, vertex, vertex.Cost, Through(vertex.NextHops, back.Data));
            }
        }
    }

    /// <summary>Step 2 for one link of a router: the far end counts only if it links back.</summary>
    private void Follow(Vertex? parent, RouterId from, RouterLink link, ValueList<NextHop> hops)
    {
        var cost = (parent?.Cost ?? 0) + link.Cost;
        if (link.Type == RouterLinkType.Transit)
        {
            if (_networks[link.Id].FirstOrDefault(network => new NetworkLsa(network.Lsa).Lists(from)) is { IsInTree: false } network)
                Reach(network, parent, cost, hops);
        }
        else if (link.Type is RouterLinkType.PointToPoint or RouterLinkType.Virtual)
        {
            if (_routers.GetValueOrDefault(link.Id) is { IsInTree: false } router && LinksBack(router, from))
                Reach(router, parent, cost, hops);
        }
    }

    private void Reach(Vertex vertex, Vertex? parent, uint cost, ValueList<NextHop> hops)
    {
        if (cost == vertex.Cost)
        {
            vertex.Reach(parent, cost, hops);
        }
        else if (cost < vertex.Cost && cost < SummaryLsa.Unreachable)
        {
            // Step 3: at equal cost networks go first, or the paths through them to a router would be missed.
            vertex.Reach(parent, cost, hops);
            _candidates.Enqueue(vertex, ((ulong)cost << 1) | (vertex.IsNetwork ? 0u : 1u));
        }
    }

    /// <summary>Gives the hops that end on an attached network a gateway there.</summary>
    public static ValueList<NextHop> Through(ValueList<NextHop> hops, Ipv4Address gateway) =>
        hops.Any(hop => hop.Address == Ipv4Address.Any)
            ? Paths.Sorted(hops.Select(hop => hop.Address == Ipv4Address.Any ? hop with { Address = gateway } : hop))
            : hops;

    private static bool LinksBack(Vertex router, RouterId to)
    {
        foreach (var link in new RouterLsa(router.Lsa).Links)
        {
            if (link.Type is RouterLinkType.PointToPoint or RouterLinkType.Virtual && link.Id.Value == to.Value)
                return true;
        }

        return false;
    }
}
