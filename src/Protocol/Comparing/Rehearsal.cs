using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

namespace Pawl.Protocol.Comparing;

/// <summary>
/// A <see cref="Router"/>, as <c>pawl run</c> has one, in the old router's place: with its adjacencies and with everybody else's LSAs. No
/// packet is sent, and its time is its own.
/// </summary>
internal sealed class Rehearsal
{
    /// <summary>Beyond any delay of SPF or of an LSA, and short of the age at which the others' LSAs would expire.</summary>
    private static readonly TimeSpan Round = TimeSpan.FromMinutes(10);

    private readonly Router _router;
    private readonly OldRouter _old;
    private readonly HashSet<(Scope, LsaKey)> _given = [];
    private Instant _now;

    public Rehearsal(RouterConfiguration configuration, OldRouter old, HostView host)
    {
        _old = old;

        // What counts is the router once it has settled.
        _router = new(configuration with { StubRouter = configuration.StubRouter with { OnStart = 0 } }, _now);
        if (old.Protocol != RoutingProtocol.Ospfv2)
        {
            _router.Recovery.Inherit(
                host.Links.Select(link => new InheritedId(old.Protocol, new(EdgeName.Default, link.Name), (uint)link.Index)));
        }

        _router.SetLinks(EdgeName.Default, host.Links, _now);
        _router.SetKernelRoutes(EdgeName.Default, host.Redistributable);

        // A virtual link comes up once the area below it is known.
        HashSet<InterfaceIdentity> joined = [];
        for (var round = 0; round < 3; round++)
        {
            foreach (var spec in Interfaces.Select(plan => plan.Spec).OfType<InterfaceSpec>().Where(it => joined.Add(it.Identity)).ToList())
                Join(spec);
            Run();
        }
    }

    public IEnumerable<InterfacePlan> Interfaces => _router.Interfaces.Select(planned => planned.Plan);

    public IEnumerable<ScopedLsa> Database => _router.Database(_now);

    /// <summary>What the kernel would be given. Call it once.</summary>
    public Dictionary<Prefix, ValueList<NextHop>> TakeRoutes()
    {
        Dictionary<GroupId, ValueList<NextHop>> groups = [];
        Dictionary<Prefix, GroupId?> routes = [];
        while (_router.Kernels.TakeChanges(EdgeName.Default) is { } changes)
        {
            foreach (var (id, hops) in changes.Groups)
                groups[id] = hops;
            foreach (var (prefix, group) in changes.Routes)
                routes[prefix] = group;
        }

        return routes.Where(route => route.Value is not null).ToDictionary(route => route.Key, route => groups[route.Value!.Value]);
    }

    private void Run()
    {
        var end = _now + Round;
        for (_router.Tick(_now); _router.NextWake <= end; _router.Tick(_now))
            _now = Instant.Latest(_now + TimeSpan.FromMilliseconds(1), _router.NextWake);
    }

    private void Join(InterfaceSpec spec)
    {
        var identity = spec.Identity;
        var neighbors = NeighborsOf(spec);
        var dr = identity.Type.Elects() ? DesignatedAmong(identity, neighbors) : default;
        var state = !identity.Type.Elects() ? InterfaceState.PointToPoint
            : dr == identity.Self.Id ? InterfaceState.Dr
            : InterfaceState.DrOther;
        _router.Take(new(identity, state, new(dr, default), [.. neighbors], null), _now);

        var lsas = _old.Database.Where(held => held.Lsa.Key.Advertiser != _old.Id && identity.Carries(held.Lsa.Key.Type)
            && held.Scope == Scope.Of(held.Lsa.Key.Type, identity) && _given.Add((held.Scope, held.Lsa.Key)));
        _router.Answer(new Install(identity, default, [.. lsas.Select(held => new Arrival(held.Lsa, Requested: true))]), _now);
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
