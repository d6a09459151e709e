using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

namespace Pawl.Protocol.Comparing;

/// <summary>Pawl in the old router's place: a <see cref="Rehearsal"/> with that router's adjacencies and its database.</summary>
internal sealed class StandIn
{
    private readonly Rehearsal _rehearsal;
    private readonly OldRouter _old;

    public StandIn(RouterConfiguration configuration, OldRouter old, HostView host)
    {
        _old = old;
        _rehearsal = new(configuration);
        if (old.Protocol != RoutingProtocol.Ospfv2)
        {
            Router.Recovery.Inherit(
                host.Links.Select(link => new InheritedId(old.Protocol, new(EdgeName.Default, link.Name), (uint)link.Index)));
        }

        Router.SetLinks(EdgeName.Default, host.Links, _rehearsal.Now);
        Router.SetKernelRoutes(EdgeName.Default, host.Redistributable);
        _rehearsal.Run(ReportOf, old.Database);
    }

    public IEnumerable<InterfacePlan> Interfaces => Router.Interfaces.Select(planned => planned.Plan);

    public IEnumerable<ScopedLsa> Database => Router.Database(_rehearsal.Now);

    private Router Router => _rehearsal.Router;

    /// <summary>What the kernel would be given. Call it once.</summary>
    public Dictionary<Prefix, ValueList<NextHop>> TakeRoutes()
    {
        Dictionary<GroupId, ValueList<NextHop>> groups = [];
        Dictionary<Prefix, GroupId?> routes = [];
        while (Router.Kernels.TakeChanges(EdgeName.Default) is { } changes)
        {
            foreach (var (id, hops) in changes.Groups)
                groups[id] = hops;
            foreach (var (prefix, group) in changes.Routes)
                routes[prefix] = group;
        }

        return routes.Where(route => route.Value is not null).ToDictionary(route => route.Key, route => groups[route.Value!.Value]);
    }

    private InterfaceReport ReportOf(InterfaceSpec spec)
    {
        var identity = spec.Identity;
        var neighbors = NeighborsOf(spec);
        var dr = identity.Type.Elects() ? DesignatedAmong(identity, neighbors) : default;
        var state = !identity.Type.Elects() ? InterfaceState.PointToPoint
            : dr == identity.Self.Id ? InterfaceState.Dr
            : InterfaceState.DrOther;
        return new(identity, state, new(dr, default), [.. neighbors], null);
    }

    private List<AdjacentNeighbor> NeighborsOf(InterfaceSpec spec)
    {
        if (spec.Virtual is null)
        {
            return _old.Neighbors.FindAll(neighbor => neighbor.Interface == spec.Identity.Name.Link)
                .ConvertAll(neighbor => new AdjacentNeighbor(neighbor.Key, NeighborState.Full) { InterfaceId = neighbor.InterfaceId });
        }

        var peer = VirtualLinkName.Read(spec.Identity.Name.Link)!.Value.Peer;
        return OwnLinks(AreaId.Backbone).Where(link => link.Type == RouterLinkType.Virtual && link.To == peer).Take(1)
            .Select(link => new AdjacentNeighbor(new(peer, spec.Virtual.Destination), NeighborState.Full) { InterfaceId = link.Far })
            .ToList();
    }

    /// <summary>The DR is whoever the old router's own link to the network names.</summary>
    private NeighborId DesignatedAmong(InterfaceIdentity identity, List<AdjacentNeighbor> neighbors)
    {
        var networks = OwnLinks(identity.Area).Where(link => link.IsTransit).Select(link => link.To).ToHashSet();
        return neighbors.Prepend(new(identity.Self, NeighborState.Full) { InterfaceId = identity.InterfaceId })
            .FirstOrDefault(router => networks.Contains(new(router.Key.Id.Value, router.InterfaceId))).Key.Id;
    }

    private List<GraphLink> OwnLinks(AreaId area)
    {
        List<GraphLink> links = [];
        var own = _old.Database.Where(held => held.Scope.Area == area && held.Lsa.Key.Advertiser == _old.Id).Select(held => held.Lsa);
        foreach (var lsa in own.Where(lsa => lsa.Key.Type == LsaType.Router))
            lsa.Format.AddLinks(lsa, links);
        return links;
    }
}
