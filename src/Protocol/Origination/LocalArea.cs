using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>This router's part of one area's graph: its router-LSA (RFC 2328 §12.4.1) and its network-LSAs (§12.4.2).</summary>
internal sealed class LocalArea
{
    private readonly List<OwnLink> _links = [];
    private readonly List<OwnLink> _lans = [];
    private readonly List<(LsaKey Key, byte[] Body)> _networks = [];

    public LocalArea(RouterId self, AreaConfiguration settings, IEnumerable<Attachment> attachments)
    {
        Settings = settings;
        Self = self;
        List<(Ipv4Address Address, Attachment On)> advertised = [];
        foreach (var attachment in attachments.OrderBy(attachment => attachment.Name.ToString(), StringComparer.Ordinal))
        {
            var own = new InterfaceLinks(attachment);
            _links.AddRange(own.Links);
            if (own.Network is { } network)
                _networks.Add(network);
            IsAttached |= attachment.Spec is not null || own.Links.Count > 0;
            if (attachment.Spec is { Identity.Type: not NetworkType.PointToPoint } spec && IsSubnetOf(own, spec.Identity.Address.Network))
                _lans.Add(new(RouterLink.Stub(spec.Identity.Address.Network, spec.Settings.Cost), new(attachment.Name, Ipv4Address.Any)));
            if (settings.Type == AreaType.Nssa)
                advertised.AddRange(AdvertisedAddresses(attachment, own).Select(address => (address, attachment)));
        }

        // RFC 3101 §2.3: a loopback's address first, then a stub network's. The router ID is the least likely to be anycast.
        ForwardingAddress = advertised
            .OrderByDescending(own => (own.Address.Value == self.Value, own.On.Link?.IsLoopback, own.On.Settings.Passive))
            .Select(own => own.Address)
            .FirstOrDefault();
    }

    public AreaConfiguration Settings { get; }

    public AreaId Area => Settings.Id;

    public RouterId Self { get; }

    /// <summary>RFC 3509 §2.1, actively attached: some interface is up.</summary>
    public bool IsAttached { get; }

    public IReadOnlyList<OwnLink> Links => _links;

    /// <summary>The subnets of its LANs, as stubs. They stay reachable while a network-LSA is on its way, so no summary flaps.</summary>
    public IReadOnlyList<OwnLink> Lans => _lans;

    /// <summary>An address of this router that the NSSA has a route to; <see cref="Ipv4Address.Any"/> if there is none.</summary>
    public Ipv4Address ForwardingAddress { get; }

    /// <summary>RFC 2328 §12.1.2. In an LSA, the bit that Hellos use for an NSSA is the P-bit of type 7.</summary>
    public OspfOptions LsaOptions => Settings.Options & OspfOptions.External;

    public bool SaysTheSameAs(LocalArea other) => (IsAttached, ForwardingAddress) == (other.IsAttached, other.ForwardingAddress)
        && _links.SequenceEqual(other._links) && _lans.SequenceEqual(other._lans);

    public bool Leads(ValueList<NextHop> hops) => hops.Any(hop => _links.Exists(own => own.Hop.Interface == hop.Interface));

    /// <summary>Whether other routers can send straight to a gateway of this one (RFC 2328 §2.3).</summary>
    public bool SharesLanWith(NextHop gateway) =>
        _lans.Exists(lan => lan.Hop.Interface == gateway.Interface && (gateway.Address.Value & lan.Link.Data.Value) == lan.Link.Id.Value);

    public IEnumerable<(Scope Scope, LsaKey Key, LsaContent Content)> Lsas(RouterBits bits, bool isStubRouter)
    {
        // Should the links ever outgrow an LSA, those that carry traffic matter more than the stubs.
        var links = _links.Select(own => own.Link)
            .Select(link => isStubRouter && link.Type != RouterLinkType.Stub ? link with { Cost = StubRouter.MaxLinkMetric } : link)
            .Distinct()
            .OrderBy(link => link.Type == RouterLinkType.Stub)
            .Take(RouterLsa.MaxLinks);
        return _networks.Append((Key: LsaKey.OfRouter(Self), Body: RouterLsa.Body(bits, [.. links])))
            .Select(lsa => (new Scope(Area), lsa.Key, new LsaContent(LsaOptions, lsa.Body)));
    }

    private static bool IsSubnetOf(InterfaceLinks own, Prefix subnet) =>
        own.Links.Any(it => it.Link.Type == RouterLinkType.Transit || it.Link == RouterLink.Stub(subnet, it.Link.Cost));

    private static IEnumerable<Ipv4Address> AdvertisedAddresses(Attachment attachment, InterfaceLinks own) =>
        (attachment.Link?.Addresses ?? []).Select(address => address.Local).Where(local => own.Links.Any(it => it.Link.Type switch
        {
            RouterLinkType.Transit => it.Link.Data == local,
            RouterLinkType.Stub => (local.Value & it.Link.Data.Value) == it.Link.Id.Value,
            _ => false,
        }));
}
