using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 §4.8.1 and §4.8.2: prefixes come from intra-area-prefix-LSAs, and gateways from link-LSAs.</summary>
internal sealed class V3Graph : AreaGraph
{
    private readonly LinkStateDatabase _database;

    /// <summary>By the router-LSA or network-LSA that they refer to.</summary>
    private readonly ILookup<LsaKey, Lsa> _prefixLsas;

    public V3Graph(LocalArea root, LinkStateDatabase database)
        : base(root, database)
    {
        _database = database;

        // §4.4.3.9: a router speaks only for itself and for the networks whose DR it is.
        _prefixLsas = database.Of(new(root.Area), LsaType.IntraAreaPrefix)
            .Select(entry => entry.Lsa)
            .Where(lsa => !lsa.IsMaxAge && new IntraAreaPrefixLsa(lsa).Referenced.Advertiser == lsa.Key.Advertiser)
            .OrderBy(lsa => lsa.Key.Id.Value)
            .ToLookup(lsa => new IntraAreaPrefixLsa(lsa).Referenced);
    }

    /// <summary>A.2: a router without the R-bit is a host, which is reached and not crossed.</summary>
    public override bool CarriesTransit(Vertex router) => new V3RouterLsa(router.Lsa).Options.HasFlag(OspfOptions.Router);

    public override IpAddress? GatewayOf(Vertex router, GraphLink back, InterfaceName through) =>
        LinkLsa.Find(_database, new(Root.Area, through.ToString()), router.Lsa.Key.Advertiser, back.Near)?.Gateway;

    public override IEnumerable<(Prefix Prefix, ushort Cost)> PrefixesOf(Vertex vertex) =>
        FieldsOf(vertex).Select(field => (field.Prefix.GetValueOrDefault(), field.Metric));

    /// <summary>
    /// Routers on one link need not share a prefix, and the kernel has a connected route only to the link's own. Any other goes to the
    /// neighbors that list it in their link-LSAs.
    /// </summary>
    public override IEnumerable<IpAddress>? GatewaysTo(Prefix prefix, Vertex network, InterfaceName through) =>
        Root.Lans.Exists(lan => lan.Prefix == prefix && lan.Interface == through)
            ? null
            : _database.Of(new(Root.Area, through.ToString()), LsaType.Link)
                .Select(entry => entry.Lsa)
                .Where(lsa => !lsa.IsMaxAge && lsa.Key.Advertiser != Root.Self && new NetworkLsa(network.Lsa).Lists(lsa.Key.Advertiser))
                .Select(lsa => new LinkLsa(lsa))
                .Where(link => link.Prefixes.Exists(field => field.Unicast == prefix))
                .Select(link => link.Gateway)
                .OfType<IpAddress>();

    public override bool HasManyPrefixes(Vertex router) => LsasOf(router).Sum(lsa => new IntraAreaPrefixLsa(lsa).Count) >= 60;

    public override IEnumerable<Lsa> LsasNaming(Vertex vertex, Prefix prefix) =>
        LsasOf(vertex).Where(lsa => new IntraAreaPrefixLsa(lsa).Prefixes.Exists(field => field.Unicast == prefix));

    public override List<IpAddress> VirtualEndsOf(Vertex router, NextHop way) =>
    [
        .. FieldsOf(router).Where(field => field.Options.HasFlag(PrefixOptions.LocalAddress) && field.Prefix is { IsHost: true })
            .Select(field => field.Prefix.GetValueOrDefault().Address),
    ];

    /// <summary>RFC 5838 §2.2: the V6-bit counts for IPv6 alone.</summary>
    protected override bool TakesPart(Vertex router) =>
        router.Lsa.Protocol.Family == IpFamily.Ipv4 || new V3RouterLsa(router.Lsa).Options.HasFlag(OspfOptions.V6);

    /// <summary>Those of a router refer to the ID 0, whichever IDs its router-LSAs have.</summary>
    private IEnumerable<Lsa> LsasOf(Vertex vertex) => _prefixLsas[vertex.IsNetwork ? vertex.Lsa.Key : vertex.Lsa.Key with { Id = default }];

    private IEnumerable<PrefixField> FieldsOf(Vertex vertex) =>
        LsasOf(vertex).SelectMany(lsa => new IntraAreaPrefixLsa(lsa).Prefixes).Where(field => field.Unicast is not null);
}
