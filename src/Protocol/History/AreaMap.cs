using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.History;

internal readonly record struct MapNode(AreaId Area, bool IsNetwork, VertexId Id)
{
    public RouterId Router => new(Id.Id);

    public static MapNode Of(AreaId area, RouterId router) => new(area, false, router);
}

/// <param name="Cost">The lowest, if there are several.</param>
/// <param name="Count">How many links run side by side.</param>
internal readonly record struct MapEdge(ushort Cost, int Count);

/// <summary>The links that both ends name (RFC 2328 §16.1 (2b)), in all areas of one instance.</summary>
internal sealed class AreaMap
{
    public static readonly AreaMap Empty = new([]);

    private readonly Dictionary<MapNode, Prefix> _prefixes = [];
    private readonly Dictionary<MapNode, RouterId> _designated = [];

    /// <param name="lsas">None is at MaxAge. Those that are no part of a graph are passed over.</param>
    public AreaMap(IEnumerable<ScopedLsa> lsas)
    {
        Dictionary<(MapNode From, MapNode To), MapEdge> named = [];
        List<GraphLink> links = [];
        foreach (var (scope, lsa) in lsas)
        {
            var area = scope.Area ?? default;
            if (lsa.Key.Type == LsaType.Router)
            {
                links.Clear();
                lsa.Format.AddLinks(lsa, links);
                foreach (var link in links)
                    Name(MapNode.Of(area, lsa.Key.Advertiser), new(area, link.IsTransit, link.To), link.Cost);
            }
            else if (lsa.Key.Type == LsaType.Network)
            {
                var (network, details) = (new MapNode(area, true, lsa.Format.NetworkOf(lsa.Key)), LsaDetails.Of(lsa));
                _designated[network] = lsa.Key.Advertiser;
                if (details.Prefix is { } prefix)
                    _prefixes[network] = prefix;
                foreach (var router in details.AttachedRouters ?? [])
                    Name(network, MapNode.Of(area, router), 0);
            }
            else if (lsa.Key.Type == LsaType.IntraAreaPrefix
                && LsaDetails.Of(lsa) is { ReferencedType: LsaType.Network, ReferencedId: { } id, Prefixes: [var first, ..] })
            {
                _prefixes[new(area, true, lsa.Format.NetworkOf(new(LsaType.Network, id, lsa.Key.Advertiser)))] = first.Prefix;
            }
        }

        foreach (var ((from, to), edge) in named)
        {
            if (named.TryGetValue((to, from), out var back))
                Edges[(from, to)] = edge with { Count = Math.Min(edge.Count, back.Count) };
        }

        void Name(MapNode from, MapNode to, ushort cost) => named[(from, to)] =
            named.TryGetValue((from, to), out var twin) ? new(Math.Min(cost, twin.Cost), twin.Count + 1) : new(cost, 1);
    }

    public Dictionary<(MapNode From, MapNode To), MapEdge> Edges { get; } = [];

    public Prefix? PrefixOf(MapNode network) => _prefixes.TryGetValue(network, out var prefix) ? prefix : null;

    public RouterId? DesignatedOf(MapNode network) => _designated.TryGetValue(network, out var router) ? router : null;

    /// <summary>By a link or by a LAN.</summary>
    public HashSet<RouterId> NeighborsOf(RouterId router)
    {
        var near = Edges.Keys.Where(edge => !edge.From.IsNetwork && edge.From.Router == router).Select(edge => edge.To).ToHashSet();
        var beyond = Edges.Keys.Where(edge => edge.From.IsNetwork && near.Contains(edge.From)).Select(edge => edge.To);
        return [.. near.Concat(beyond).Where(node => !node.IsNetwork).Select(node => node.Router)];
    }

    /// <summary>One shortest path that has <paramref name="via"/>, if given, for its first router. Empty if there is none.</summary>
    public ValueList<PathStep> Path(MapNode root, RouterId? via, MapNode target)
    {
        var next = Edges.ToLookup(edge => edge.Key.From);
        Dictionary<MapNode, (MapNode Parent, uint Cost)> reached = [];
        PriorityQueue<(MapNode Node, MapNode Parent), uint> open = new([((root, root), 0u)]);
        while (!reached.ContainsKey(target) && open.TryDequeue(out var step, out var cost))
        {
            if (!reached.TryAdd(step.Node, (step.Parent, cost)))
                continue;
            var isFirst = step.Node == root || (step.Node.IsNetwork && step.Parent == root);
            foreach (var ((_, to), edge) in next[step.Node])
            {
                var leadsToVia = to.IsNetwork ? Edges.ContainsKey((to, MapNode.Of(to.Area, via ?? default))) : to.Router == via;
                if (via is null || !isFirst || leadsToVia)
                    open.Enqueue((to, step.Node), cost + edge.Cost);
            }
        }

        List<PathStep> steps = [];
        for (var node = target; node != root && reached.TryGetValue(node, out var way); node = way.Parent)
            steps.Insert(0, node.IsNetwork ? new(null, PrefixOf(node), way.Cost) : new(node.Router, null, way.Cost));
        return [.. steps];
    }
}
