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
/// <param name="Id">Its designated router's address.</param>
public sealed record TopologyNetwork(Ipv4Address Id, AreaId Area, Prefix? Prefix, RouterId Designated);

/// <summary>One direction of a link, as its router describes it.</summary>
/// <param name="To">A network's id if <paramref name="Type"/> is transit, else a router's.</param>
/// <param name="Address">Of the router on the link; its interface's index if the link is unnumbered.</param>
/// <param name="TwoWay">The other end names it too (RFC 2328 §16.1 (2b)).</param>
public sealed record TopologyLink(
    RouterId From, Ipv4Address To, RouterLinkType Type, AreaId Area, Ipv4Address Address, ushort Cost, bool TwoWay);

/// <summary>The graph in one router's database.</summary>
public sealed record Topology(
    RouterId Root, IReadOnlyList<TopologyRouter> Routers, IReadOnlyList<TopologyNetwork> Networks, IReadOnlyList<TopologyLink> Links)
{
    /// <param name="database">Any LSA but those of routers and networks is passed over.</param>
    public static Topology Of(RouterId root, IEnumerable<ScopedLsa> database, ValueList<NamedRouter> names = default)
    {
        var lsas = database.Where(scoped => !scoped.Lsa.IsMaxAge && scoped.Scope.Area is not null)
            .OrderBy(scoped => (scoped.Lsa.Key.Order, scoped.Scope.Area!.Value.Value))
            .Select(scoped => (Area: scoped.Scope.Area!.Value, scoped.Lsa.Key, Body: LsaDetails.Of(scoped.Lsa)))
            .ToLookup(lsa => lsa.Key.Type);
        var routers = lsas[LsaType.Router];
        var networks = lsas[LsaType.Network];
        var named = routers.SelectMany(lsa => lsa.Body.Links ?? [], (lsa, link) => (lsa.Area, From: lsa.Key.Advertiser, Link: link))
            .Where(each => each.Link.Type is RouterLinkType.PointToPoint or RouterLinkType.Transit or RouterLinkType.Virtual)
            .ToList();
        var towardsRouters = named.Where(each => each.Link.Type != RouterLinkType.Transit)
            .Select(each => (each.Area, each.Link.Id.Value, each.From.Value))
            .ToHashSet();
        var attached = networks
            .SelectMany(lsa => lsa.Body.AttachedRouters ?? [], (lsa, router) => (lsa.Area, router.Value, lsa.Key.Id.Value))
            .ToHashSet();
        var links = named.ConvertAll(each => new TopologyLink(
            each.From, each.Link.Id, each.Link.Type, each.Area, each.Link.Data, each.Link.Cost,
            (each.Link.Type == RouterLinkType.Transit ? attached : towardsRouters)
                .Contains((each.Area, each.From.Value, each.Link.Id.Value))));

        var reached = Reach(root, links);
        var hostNames = names.ToDictionary(named => named.Id, named => named.Name);
        var used = links.Where(link => link.Type == RouterLinkType.Transit).Select(link => (link.Area, link.To)).ToHashSet();
        return new(
            root,
            [.. routers.GroupBy(lsa => lsa.Key.Advertiser, (id, own) => new TopologyRouter(
                id,
                hostNames.GetValueOrDefault(id),
                [.. own.Select(lsa => lsa.Area).Distinct()],
                [.. own.SelectMany(lsa => lsa.Body.Bits ?? []).Distinct()],
                [.. own.SelectMany(lsa => Stubs(lsa.Body)).Distinct()],
                reached.Contains((false, id.Value))))],
            [.. networks.Where(lsa => used.Contains((lsa.Area, lsa.Key.Id))).DistinctBy(lsa => (lsa.Area, lsa.Key.Id))
                .Select(lsa => new TopologyNetwork(lsa.Key.Id, lsa.Area, lsa.Body.Prefix, lsa.Key.Advertiser))],
            links);
    }

    private static IEnumerable<Prefix> Stubs(LsaDetails router) => (router.Links ?? [])
        .Where(link => link.Type == RouterLinkType.Stub)
        .Select(link => Prefix.FromMask(link.Id, link.Data))
        .OfType<Prefix>();

    private static HashSet<(bool IsNetwork, uint Id)> Reach(RouterId root, List<TopologyLink> links)
    {
        var pairs = links.Where(link => link.TwoWay)
            .Select(link => (Near: (false, link.From.Value), Far: (link.Type == RouterLinkType.Transit, link.To.Value)))
            .ToList();
        var next = pairs.Concat(pairs.Select(pair => (Near: pair.Far, Far: pair.Near))).ToLookup(pair => pair.Near, pair => pair.Far);
        HashSet<(bool, uint)> reached = [(false, root.Value)];
        for (Queue<(bool, uint)> open = new(reached); open.TryDequeue(out var vertex);)
        {
            foreach (var far in next[vertex].Where(reached.Add))
                open.Enqueue(far);
        }

        return reached;
    }
}
