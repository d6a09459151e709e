using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.WhatIf;

/// <summary>Changes the router-LSAs of a model as their routers would, if a link failed or got another cost.</summary>
/// <param name="before">Where the links are looked up, so that the order of several changes makes no difference.</param>
internal sealed class LinkChanges(ModelNetwork before, ModelNetwork after)
{
    public static IEnumerable<GraphLink> Between(AreaGraph graph, RouterPair pair) => (graph.Router(pair.Near)?.Links ?? []).Where(link =>
        link.IsTransit ? pair.Far != pair.Near && graph.Network(link.To, pair.Far) is not null
        : link.Type == RouterLinkType.PointToPoint && link.To == pair.Far);

    /// <summary>Whether a LAN has only the two routers, and so is most likely a cable.</summary>
    public static bool IsCable(AreaGraph graph, RouterId router, GraphLink link) =>
        !link.IsTransit || graph.Network(link.To, router) is not { } lan || new NetworkLsa(lan.Lsa).Count <= 2;

    /// <summary>The prefixes that go with the links between two routers.</summary>
    public static HashSet<Prefix> SubnetsOf(ModelNetwork network, AreaId area, RouterPair pair)
    {
        var graph = network.GraphOf(area);
        HashSet<Prefix> subnets = [];
        foreach (var link in Between(graph, pair))
        {
            subnets.UnionWith(link.IsTransit
                ? graph.PrefixesOf(graph.Network(link.To, pair.Far)!).Select(it => it.Prefix)
                : SubnetsOf(network, graph, pair, link));
        }

        return subnets;
    }

    public void Apply(Scenario scenario)
    {
        foreach (var area in before.Areas)
        {
            foreach (var (pair, cost) in scenario.Costs)
                SetCost(area, pair, cost, _ => true);
            foreach (var pair in scenario.Cuts)
            {
                SetCost(area, pair, null, _ => true);
                SetCost(area, new(pair.Far, pair.Near), null, link => IsCable(before.GraphOf(area), pair.Far, link));
            }

            // A network-LSA stays, since another router would become DR and originate its like.
            foreach (var entry in scenario.Down.SelectMany(router => after.LsasOf(router, new(area), LsaType.Router)))
                after.Put(entry.Scope, entry.Lsa.Key, null);
        }

        FollowVirtualLinks();
        foreach (var pair in scenario.Cuts)
            MoveForwardingAddresses(pair);
    }

    /// <summary>
    /// No LSA ties a stub network to its point-to-point link. In OSPFv2 it holds the link's address, or is the neighbor's. In OSPFv3 it is
    /// taken to be any that both routers advertise at the cost of their end of the link, unless this router is one of them and knows.
    /// </summary>
    private static IEnumerable<Prefix> SubnetsOf(ModelNetwork network, AreaGraph graph, RouterPair pair, GraphLink link)
    {
        var stubs = graph.PrefixesOf(graph.Router(pair.Near)!);
        var far = AdvertisedArea.FarEndOf(graph, pair.Near, link);
        if (network.Protocol == RoutingProtocol.Ospfv2)
        {
            return stubs.Select(stub => stub.Prefix)
                .Where(prefix => prefix.Contains(new(far)) && (prefix.IsHost || prefix.Contains(new(link.Near))))
                .OrderByDescending(prefix => prefix.Length)
                .Take(1);
        }

        var self = network.Own.Configuration.RouterId;
        if ((pair.Near == self ? network.Own.At(link.Near) : pair.Far == self ? network.Own.At(far) : null)?.Plan.Link is { } own)
            return own.AddressesOf(network.Protocol.Family).Select(address => address.Network).Where(prefix => !prefix.IsHost);
        if (graph.Router(pair.Far) is not { } neighbor)
            return [];

        var back = neighbor.Links.Find(it => it.Near == far);
        return stubs.Where(stub => Fits(stub, link)).Select(stub => stub.Prefix)
            .Intersect(graph.PrefixesOf(neighbor).Where(stub => Fits(stub, back)).Select(stub => stub.Prefix));

        static bool Fits((Prefix Prefix, ushort Cost) stub, GraphLink end) =>
            !stub.Prefix.IsHost && (stub.Cost == end.Cost || end.Cost == ushort.MaxValue);
    }

    /// <param name="cost">Null removes the links.</param>
    private void SetCost(AreaId area, RouterPair pair, ushort? cost, Func<GraphLink, bool> isAffected)
    {
        var links = Between(before.GraphOf(area), pair).Where(isAffected).Select(link => (link.Type, link.To, link.Near)).ToHashSet();
        if (links.Count == 0)
            return;

        var subnets = SubnetsOf(before, area, pair);
        after.SetCosts(
            pair.Near,
            area,
            link => links.Contains((link.Type, link.To, link.Near)) ? cost : link.Cost,
            (prefix, old) => subnets.Contains(prefix) ? cost : old);
    }

    /// <summary>
    /// RFC 3101 §2.3: a boundary router whose forwarding address was on a link that has failed takes another. Which one is its own choice.
    /// Here it is a host route's, or else one in its lowest subnet.
    /// </summary>
    private void MoveForwardingAddresses(RouterPair pair)
    {
        foreach (var (area, router) in before.Areas.SelectMany(_ => new[] { pair.Near, pair.Far }, (area, router) => (area, router)))
        {
            if (after.GraphOf(area).Router(router) is not { } vertex || after.LsasOf(router, new(area), LsaType.Nssa) is not [_, ..] lsas)
                continue;

            var left = new AdvertisedArea(after, vertex, new(area, []));
            var subnets = left.Stubs.Concat(left.Lans).Select(own => own.Prefix).OrderBy(prefix => (!prefix.IsHost, prefix)).ToList();
            var gone = SubnetsOf(before, area, pair).Except(subnets).ToList();
            foreach (var (entry, path) in lsas.Select(entry => (entry, entry.Lsa.Format.PathOf(entry.Lsa))))
            {
                if (!gone.Exists(subnet => subnet.Contains(path.ForwardingAddress))
                    || entry.Lsa.Format.PrefixOf(entry.Lsa) is not { } prefix)
                    continue;
                var moved = subnets.Select(subnet => path with { ForwardingAddress = AddressIn(subnet, vertex) })
                    .Select(next => entry.Lsa.Format.External(LsaType.Nssa, prefix, next));
                after.Put(entry.Scope, entry.Lsa.Key, moved.FirstOrDefault());
            }
        }

        static IpAddress AddressIn(Prefix subnet, Vertex router) =>
            router.Links.Select(link => new IpAddress(link.Near)).FirstOrDefault(subnet.Contains, subnet.Address);
    }

    /// <summary>RFC 2328 §15: a virtual link costs as much as its path through the transit area, and is down while there is none.</summary>
    private void FollowVirtualLinks()
    {
        var ends = before.Database.Of(new(AreaId.Backbone), LsaType.Router).Select(entry => entry.Lsa.Key.Advertiser).Distinct();
        foreach (var end in ends.Where(end => before.GraphOf(AreaId.Backbone).Router(end)?.Links.Exists(IsVirtual) == true))
            after.SetCosts(end, AreaId.Backbone, link => CostOf(end, link), (_, cost) => cost);

        static bool IsVirtual(GraphLink link) => link.Type == RouterLinkType.Virtual;
    }

    private ushort? CostOf(RouterId end, GraphLink link)
    {
        if (AdvertisedArea.TransitAreaOf(before, end, link) is not { } transit)
            return link.Cost;
        if (after.GraphOf(transit).Router(end) is not { } router)
            return null;

        var root = new AdvertisedArea(after, router, new(transit, []));
        var tree = new ShortestPathTree(after.Protocol.Dialect.GraphOf(root, after.Database));
        return tree.Router(new(link.To.Id)) is { Cost: <= ushort.MaxValue } far ? (ushort)far.Cost : null;
    }
}
