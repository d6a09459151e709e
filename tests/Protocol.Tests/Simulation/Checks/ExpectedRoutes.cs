using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Tests.Simulation.Checks;

/// <summary>The routes that one router should have, from the topology and from what the others say.</summary>
internal sealed class ExpectedRoutes
{
    private Dictionary<(AreaId Area, RouterId Router), Way>? _near;
    private Dictionary<(AreaId Area, RouterId Router), Way> _boundaryRouters = [];

    public ExpectedRoutes(ExpectedNetwork world, SimulatedInstance self)
    {
        (World, Self, Configuration) = (world, self, self.Configuration);
        var up = self.Ports.FindAll(port => port.IsUp);
        Areas = Configuration.Areas.Where(area => area.Id == self.Router.LoopbackArea || up.Exists(port => port.Area == area.Id))
            .ToDictionary(area => area.Id);
        IsBorder = Areas.Count > 1 && Areas.ContainsKey(AreaId.Backbone);
        HasBackboneNeighbor = up.Exists(port => port.Area == AreaId.Backbone && Topology.Gateways(port).Any());
    }

    public ExpectedNetwork World { get; }

    public SimulatedInstance Self { get; }

    public RouterConfiguration Configuration { get; }

    public Dictionary<AreaId, AreaConfiguration> Areas { get; }

    public bool IsBorder { get; }

    public bool HasBackboneNeighbor { get; }

    public Dictionary<Prefix, Way> Inside { get; private set; } = [];

    public Dictionary<Prefix, Way> Outside { get; private set; } = [];

    public Dictionary<(AreaId Area, AddressRange Range), uint> ActiveRanges { get; private set; } = [];

    /// <summary>The discard routes of the ranges that it translates.</summary>
    public Dictionary<Prefix, Way> Aggregates { get; } = [];

    public IEnumerable<RouterId> BoundaryRouters => _boundaryRouters.Keys.Select(key => key.Router).Distinct();

    /// <summary>The other routers of its areas. A neighbor is a next hop if the rest of the way from it makes up the distance.</summary>
    public Dictionary<(AreaId Area, RouterId Router), Way> Near => _near ??= (
        from area in Areas.Keys
        from far in World[area].From(Self.Id)
        where far.Key != Self.Id
        let hops = Self.Ports.Where(port => port.Area == area).SelectMany(port => Topology.Gateways(port)
            .Where(gateway => port.Settings.Cost + World[area].From(gateway.Owner)[far.Key] == far.Value)
            .Select(gateway => new NextHop(port.Name, gateway.Gateway)))
        select ((area, far.Key), new Way(RouteType.IntraArea, 0, far.Value, [.. hops], area))).ToDictionary();

    public static AddressRange? RangeOf(Prefix prefix, IEnumerable<AddressRange> ranges) =>
        ranges.Where(range => new Prefix(prefix.Address, Math.Min(prefix.Length, range.Prefix.Length)) == range.Prefix)
            .MaxBy(range => range.Prefix.Length);

    public Dictionary<Prefix, Way> Routes()
    {
        var routes = new Dictionary<Prefix, Way>(Outside);
        foreach (var (prefix, way) in Aggregates
            .Where(it => Outside.GetValueOrDefault(it.Key)?.Type is not (RouteType.Nssa1 or RouteType.Nssa2)))
            routes[prefix] = way;
        foreach (var announcement in Self.Announcements)
            routes.Remove(announcement.Prefix);
        foreach (var (prefix, way) in Inside)
            routes[prefix] = way;
        foreach (var route in Configuration.Externals.Static.Where(route => route.Blackhole))
            routes[route.Prefix] = new(RouteType.Static, 0, 0, [], default);
        return routes;
    }

    public void Calculate(List<Claim> heard)
    {
        (Inside, Outside) = ([], []);
        AddIntraArea();
        AddRanges();
        _boundaryRouters = Near.Where(near => IsBoundary(near.Key.Router)).ToDictionary();
        foreach (var claim in heard.Where(claim => claim.Type is LsaType.Summary or LsaType.AsbrSummary))
            AddSummary(claim);
        foreach (var claim in heard.Where(claim => claim.Type is LsaType.External or LsaType.Nssa))
            WayOut(claim)?.OfferTo(Outside, claim.Prefix);
    }

    public Way? ToBoundaryRouter(RouterId router) => _boundaryRouters
        .Where(known => known.Key.Router == router && Areas[known.Key.Area].Type == AreaType.Normal)
        .Select(known => known.Value)
        .MinBy(way => (IsFar(way), way.Distance, -(long)way.Area.Value));

    public Way? WayOut(Claim claim)
    {
        var exit = claim.Area is { } nssa ? _boundaryRouters.GetValueOrDefault((nssa, claim.By)) : ToBoundaryRouter(claim.By);
        if (exit is null || (claim is { Area: { } area, Prefix.Length: 0 } && IsBorder && !(claim.Propagates && Areas[area].Summaries)))
            return null;

        if (claim.Forwarding != IpAddress.None)
        {
            exit = Inside.Where(route => route.Key.Contains(claim.Forwarding)).OrderBy(route => route.Key.Length).LastOrDefault().Value;
            var isOwn = Self.Router.Edges.SelectMany(edge => edge.Links)
                .Any(link => link.AddressesOf(Self.Protocol.Family).Any(address => address.Local == claim.Forwarding));
            if (isOwn || exit is null or { Type: RouteType.Discard }
                || (claim.Area is null
                    ? Areas[exit.Area].Type != AreaType.Normal
                    : (exit.Type, exit.Area) != (RouteType.IntraArea, claim.Area)))
                return null;
        }

        HashSet<NextHop> hops =
            [.. exit.Hops.Select(hop => hop.Address == IpAddress.None ? hop with { Address = claim.Forwarding } : hop)];
        var way = claim.IsType2
            ? new(claim.Area is null ? RouteType.External2 : RouteType.Nssa2, claim.Metric, exit.Distance, hops, exit.Area)
            : new Way(claim.Area is null ? RouteType.External1 : RouteType.Nssa1, 0, exit.Distance + claim.Metric, hops, exit.Area);
        return way with { IsFar = IsFar(exit) };
    }

    private bool IsFar(Way way) => !Configuration.Rfc1583Compatibility && (way.Type == RouteType.InterArea || way.Area == AreaId.Backbone);

    /// <summary>A speaker is no router of the world, and claims every role.</summary>
    private bool IsBoundary(RouterId id) => World.Routers.GetValueOrDefault(id) is not { } router
        || router.Configuration.Externals.Static.Count + router.Self.Announcements.Count > 0
        || (router.IsBorder && router.Areas.Values.Any(area => area.Type == AreaType.Nssa));

    private void AddIntraArea()
    {
        new Way(RouteType.IntraArea, 0, 0, [new(InterfaceName.Parse("lo"), IpAddress.None)], Self.Router.LoopbackArea)
            .OfferTo(Inside, Self.Loopback);
        foreach (var port in Self.Ports.Where(port => port.IsUp && !port.Settings.Unnumbered))
            new Way(RouteType.IntraArea, 0, port.Settings.Cost, [new(port.Name, IpAddress.None)], port.Area)
                .OfferTo(Inside, port.Subnet);
        foreach (var ((area, id), way) in Near)
        {
            if (World.Routers.GetValueOrDefault(id)?.Self is { } router && router.Router.LoopbackArea == area)
                way.OfferTo(Inside, router.Loopback);
            foreach (var station in World[area].Stations[id].Where(station => !station.Settings.Unnumbered))
                way.Plus(station.Settings.Cost).OfferTo(Inside, station.Subnet);
        }
    }

    private void AddRanges()
    {
        ActiveRanges = (
            from route in Inside
            let range = IsBorder ? RangeOf(route.Key, Areas[route.Value.Area].Ranges) : null
            where range is not null
            group route.Value.Distance by (route.Value.Area, range) into members
            select (members.Key, members.Key.range.Cost ?? members.Max())).ToDictionary();
        foreach (var ((area, range), cost) in ActiveRanges.Where(active => active.Key.Range.Advertise))
            new Way(RouteType.Discard, 0, cost, [], area).OfferTo(Inside, range.Prefix);
    }

    private void AddSummary(Claim claim)
    {
        var area = claim.Area.GetValueOrDefault();
        if (!Near.TryGetValue((area, claim.By), out var border) || (HasBackboneNeighbor && area != AreaId.Backbone))
            return;

        var way = border.Plus(claim.Metric) with { Type = RouteType.InterArea };
        var isOwnDefault = claim.Prefix.Length == 0 && IsBorder && Areas[area].Type != AreaType.Normal;
        if (claim.Type == LsaType.AsbrSummary && claim.Prefix.Address.Bits != Self.Id.Value)
            way.OfferTo(_boundaryRouters, (area, new(claim.Prefix.Address.ToIpv4().Value)));
        else if (claim.Type == LsaType.Summary && !isOwnDefault && ActiveRanges.Keys.All(active => active.Range.Prefix != claim.Prefix))
            way.OfferTo(Inside, claim.Prefix);
    }
}
