using Pawl.Protocol.Configuration;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.WhatIf;

/// <summary>The routes that one router calculates from a model's database.</summary>
internal sealed class Viewpoint
{
    private readonly ModelNetwork _network;
    private readonly RouterConfiguration _configuration;

    /// <param name="configuration">The router's own, or as much of it as its LSAs show.</param>
    public Viewpoint(ModelNetwork network, RouterConfiguration configuration)
    {
        _network = network;
        _configuration = configuration;
        List<LocalArea> areas =
        [
            .. from area in configuration.Areas
               let router = network.GraphOf(area.Id).Router(Router)
               where router is not null
               select new AdvertisedArea(network, router, area),
        ];
        var hosts = areas.SelectMany(area => area.Stubs).Where(stub => stub is { Prefix.IsHost: true, Cost: 0 });
        var ends = areas.SelectMany(area => area.Links).Select(own => AddressOf(own.Link.Near)).OfType<IpAddress>();
        var local = new LocalTopology(configuration, areas, [.. hosts.Select(stub => stub.Prefix.Address), .. ends], isStubRouter: false);
        Inside = new(local, network.Database, network.Summaries);
        Externals = new(network.Type5, network.Type7);
        Externals.Rebase(Inside);
    }

    public RouterId Router => _configuration.RouterId;

    public InternalRoutes Inside { get; }

    public ExternalRoutes Externals { get; }

    /// <summary>The other routers that it reaches inside its areas.</summary>
    public IEnumerable<RouterId> Reached => Inside.Areas.Values.SelectMany(area => area.Tree.Vertices)
        .Where(vertex => !vertex.IsNetwork).Select(vertex => new RouterId(vertex.Id.Id)).Distinct();

    private bool IsOwn => Router == _network.Own.Configuration.RouterId;

    /// <summary>Null if it has none, or is taken to have one from outside OSPF because it advertises the prefix as an external.</summary>
    public ForecastRoute? RouteTo(Prefix prefix)
    {
        var own = IsOwn ? _network.Own.Statics.GetValueOrDefault(prefix) : null;
        var isFloating = own?.Configured.IsFloating() == true;
        var learned = Inside.Networks.Find(prefix) ?? (Originates(prefix) && !isFloating ? null : Externals.Best(prefix));
        if (learned is { } candidate && !IsInstalled(prefix, candidate))
            learned = null;
        if (own?.Route is { } configured && (!isFloating || learned is null))
        {
            var gateways = configured.Paths.NextHops.Select(hop =>
                new ForecastHop(null, hop.Address.IsUnspecified ? null : hop.Address, $"{hop.Interface}"));
            return new(RouteType.Static, 0, [.. gateways]);
        }

        if (learned is not { } route)
            return null;
        var hops = route.Paths.NextHops.Select(Describe).OrderBy(hop => hop.Address).Take(_configuration.MaxPaths ?? Paths.MaxNextHops);
        return new(route.Type, route.IsType2 ? route.Type2Cost : route.Cost, [.. hops]);
    }

    /// <summary>A translator's type 5 LSA, and a border router's default for an NSSA, stand for no route of its own.</summary>
    private bool Originates(Prefix prefix) =>
        _network.Type7[prefix].Any(entry => entry.Lsa.Key.Advertiser == Router && (prefix.Length > 0 || !Inside.LocalTopology.IsBorder))
        || (_network.Type5[prefix].Any(entry => entry.Lsa.Key.Advertiser == Router) && Externals.Best(prefix) is not { IsNssa: true });

    /// <summary>OSPFv2 calls a link's end by its address, or by a small number if the link is unnumbered.</summary>
    private IpAddress? AddressOf(uint end) => _network.Protocol == RoutingProtocol.Ospfv2 && end >> 24 != 0 ? new IpAddress(end) : null;

    private bool IsInstalled(Prefix prefix, CandidateRoute route)
    {
        if (_configuration.InstallFilter.Rules.Count == 0 || route.Type == RouteType.Discard || route.Paths.IsConnected)
            return prefix.IsRoutable;

        var hops = route.Paths.NextHops.Select(hop =>
            InterfaceName.TryParse(Describe(hop).Link, out var name) ? hop with { Interface = name } : hop);
        return prefix.IsRoutable
            && _configuration.InstallFilter.Judge(new(prefix, _network.Protocol.Name(), [.. hops], route.Tag, route.Type)).Passes;
    }

    private ForecastHop Describe(NextHop hop)
    {
        uint? near = uint.TryParse(hop.Interface.Link, out var number) ? number : null;
        var own = IsOwn && near is not null ? _network.Own.At(number) : null;
        var link = own?.Plan.Name.ToString() ?? (near is null ? null : AddressOf(number)?.ToString() ?? $"#{number}");
        if (AdvertisedArea.ReadStandIn(hop.Address) is not var (neighbor, end))
            return new(null, hop.Address.IsUnspecified ? null : hop.Address, link);

        var heard = own?.Report?.Adjacent.Select(it => it.Key)
            .Where(key => key.RouterId == neighbor && key.Address.Family == _network.Protocol.Family)
            .Select(IpAddress? (key) => key.Address);
        return new(neighbor, AddressOf(end) ?? heard?.FirstOrDefault(), link);
    }
}
