using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;

namespace Pawl.Management.Web;

/// <param name="HostName">What it calls itself (RFC 5642).</param>
/// <param name="Bits">From any of its router-LSAs.</param>
/// <param name="Prefixes">Its stub networks.</param>
/// <param name="Reachable">Links that both ends name lead to it. A router that has died leaves its LSA behind for up to an hour.</param>
public sealed record TopologyRouter(
    RouterId Id, string? HostName, IReadOnlyList<AreaId> Areas, IReadOnlyList<RouterBits> Bits, IReadOnlyList<Prefix> Prefixes,
    bool Reachable);

/// <summary>A transit network.</summary>
/// <param name="Id">Its designated router's address. In OSPFv3, that router's ID and interface ID.</param>
public sealed record TopologyNetwork(VertexId Id, AreaId Area, Prefix? Prefix, RouterId Designated);

/// <summary>One direction of a link, as its router describes it.</summary>
/// <param name="To">A network's id if <paramref name="Type"/> is transit, else a router's.</param>
/// <param name="Address">Of the router on the link; its interface's index if that is unnumbered, and its interface ID in OSPFv3.</param>
/// <param name="TwoWay">The other end names it too (RFC 2328 §16.1 (2b)).</param>
/// <param name="FarAddress">In OSPFv3, the <paramref name="Address"/> of the other end.</param>
public sealed record TopologyLink(
    RouterId From, VertexId To, RouterLinkType Type, AreaId Area, Ipv4Address Address, ushort Cost, bool TwoWay,
    Ipv4Address? FarAddress = null);

/// <summary>The graph in the database of one of a router's instances.</summary>
public sealed record Topology(
    RouterId Root, IReadOnlyList<TopologyRouter> Routers, IReadOnlyList<TopologyNetwork> Networks, IReadOnlyList<TopologyLink> Links)
{
    public RoutingProtocol Protocol { get; init; }

    /// <summary>All that the router runs.</summary>
    public IReadOnlyList<RoutingProtocol> Protocols { get; init; } = [];

    /// <param name="database">Of one instance. Any LSA that is no part of a graph is passed over.</param>
    public static Topology Of(RouterId root, IEnumerable<ScopedLsa> database, ValueList<NamedRouter> names = default)
    {
        var lsas = database.Where(scoped => !scoped.Lsa.IsMaxAge && scoped.Scope.Area is not null)
            .OrderBy(scoped => (scoped.Lsa.Key.Order, scoped.Scope.Area!.Value.Value))
            .Select(scoped => (Area: scoped.Scope.Area!.Value, scoped.Lsa, scoped.Lsa.Key, Body: LsaDetails.Of(scoped.Lsa)))
            .ToLookup(lsa => lsa.Key.Type);
        var routers = lsas[LsaType.Router];
        var networks = lsas[LsaType.Network].Select(lsa => (lsa.Area, Id: lsa.Lsa.Format.NetworkOf(lsa.Key), lsa.Key, lsa.Body)).ToList();
        var listed = lsas[LsaType.IntraAreaPrefix].SelectMany(lsa => lsa.Body.Prefixes ?? [], (lsa, each) => (lsa, each.Prefix)).ToLookup(
            it => (it.lsa.Area, new LsaKey(it.lsa.Body.ReferencedType!.Value, it.lsa.Body.ReferencedId!.Value, it.lsa.Key.Advertiser)),
            it => it.Prefix);
        var named = routers.SelectMany(lsa => LinksOf(lsa.Lsa), (lsa, link) => (lsa.Area, From: lsa.Key.Advertiser, Link: link)).ToList();
        var towardsRouters = named.Where(each => !each.Link.IsTransit)
            .Select(each => (each.Area, new RouterId(each.Link.To.Id), (VertexId)each.From))
            .ToHashSet();
        var attached = networks.SelectMany(lsa => lsa.Body.AttachedRouters ?? [], (lsa, router) => (lsa.Area, router, lsa.Id)).ToHashSet();
        var links = named.ConvertAll(each => new TopologyLink(
            each.From, each.Link.To, each.Link.Type, each.Area, new(each.Link.Near), each.Link.Cost,
            (each.Link.IsTransit ? attached : towardsRouters).Contains((each.Area, each.From, each.Link.To)),
            each.Link.Far == 0 ? null : new(each.Link.Far)));

        var reached = Reach(root, links);
        var hostNames = names.ToDictionary(named => named.Id, named => named.Name);
        var used = named.Where(each => each.Link.IsTransit).Select(each => (each.Area, each.Link.To)).ToHashSet();
        return new(
            root,
            [.. routers.GroupBy(lsa => lsa.Key.Advertiser, (id, own) => new TopologyRouter(
                id,
                hostNames.GetValueOrDefault(id),
                [.. own.Select(lsa => lsa.Area).Distinct()],
                [.. own.SelectMany(lsa => lsa.Body.Bits ?? []).Distinct()],
                [.. own.SelectMany(lsa => Stubs(lsa.Body).Concat(listed[(lsa.Area, lsa.Key with { Id = default })])).Distinct()],
                reached.Contains((false, id))))],
            [.. networks.Where(lsa => used.Contains((lsa.Area, lsa.Id))).DistinctBy(lsa => (lsa.Area, lsa.Id)).Select(lsa =>
                new TopologyNetwork(
                    lsa.Id,
                    lsa.Area,
                    lsa.Body.Prefix ?? listed[(lsa.Area, lsa.Key)].Cast<Prefix?>().FirstOrDefault(),
                    lsa.Key.Advertiser))],
            links);
    }

    private static List<GraphLink> LinksOf(Lsa router)
    {
        List<GraphLink> links = [];
        router.Format.AddLinks(router, links);
        return links;
    }

    private static IEnumerable<Prefix> Stubs(LsaDetails router) => (router.Links ?? [])
        .Where(link => link.Type == RouterLinkType.Stub)
        .Select(link => Prefix.FromMask(link.Id, link.Data))
        .OfType<Prefix>();

    private static HashSet<(bool IsNetwork, VertexId Id)> Reach(RouterId root, List<TopologyLink> links)
    {
        var pairs = links.Where(link => link.TwoWay)
            .Select(link => (Near: (false, (VertexId)link.From), Far: (link.Type == RouterLinkType.Transit, link.To)))
            .ToList();
        var next = pairs.Concat(pairs.Select(pair => (Near: pair.Far, Far: pair.Near))).ToLookup(pair => pair.Near, pair => pair.Far);
        HashSet<(bool, VertexId)> reached = [(false, root)];
        for (Queue<(bool, VertexId)> open = new(reached); open.TryDequeue(out var vertex);)
        {
            foreach (var far in next[vertex].Where(reached.Add))
                open.Enqueue(far);
        }

        return reached;
    }
}
