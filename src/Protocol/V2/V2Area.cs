using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.V2;

/// <summary>This router's router-LSA (RFC 2328 §12.4.1) and network-LSAs (§12.4.2) in one area.</summary>
internal sealed class V2Area : LocalArea
{
    private readonly List<(LsaKey Key, byte[] Body)> _networks = [];

    public V2Area(RouterId self, AreaConfiguration settings, IEnumerable<Attachment> attachments)
        : base(self, settings)
    {
        List<(IpAddress, Attachment)> advertised = [];
        foreach (var attachment in InOrder(attachments))
        {
            var firstStub = Stubs.Count;
            var transit = attachment.Spec is { } spec ? AddRunning(attachment, spec, new(spec, attachment.Report)) : null;
            var addresses = attachment.Link is { IsUp: true } link ? link.Addresses : [];
            foreach (var address in addresses)
                AddOtherAddress(attachment, address);
            IsAttached |= attachment.Spec is not null || Stubs.Count > 0;
            if (settings.Type != AreaType.Nssa)
                continue;

            var stubs = Stubs[firstStub..];
            advertised.AddRange(addresses
                .Where(own => own.Local == transit || stubs.Exists(stub => stub.Prefix.Contains(own.Local)))
                .Select(own => (own.Local, attachment)));
        }

        IsAttached |= AddStubNetworks();
        ForwardingAddress = Steadiest(advertised);
    }

    public override string? Trouble => Links.Count + Stubs.Count >= RouterLsa.MaxLinks && RouterLinks(false).Count == RouterLsa.MaxLinks
        ? $"Its router-LSA for area {Area} is full at {RouterLsa.MaxLinks} links, and leaves out any more. "
            + "Split the area, or make links unnumbered."
        : null;

    public override IEnumerable<IpAddress> VirtualEndsOn(Attachment attachment) => [attachment.Spec!.Identity.Address.Local];

    public override IEnumerable<(Scope Scope, LsaKey Key, LsaContent Content)> Lsas(RouterBits bits, bool isStubRouter) => _networks
        .Append((Key: LsaKey.OfRouter(Self), Body: RouterLsa.Body(bits, RouterLinks(isStubRouter))))
        .Select(lsa => (new Scope(Area), lsa.Key, new LsaContent(V2Lsas.InLsa(Settings.Options), lsa.Body)));

    /// <summary>Should the links ever outgrow an LSA, those that carry traffic matter more than the stubs.</summary>
    private List<RouterLink> RouterLinks(bool isStubRouter) =>
    [
        .. AdvertisedLinks(isStubRouter).Select(link => new RouterLink(link.Type, new(link.To.Id), new(link.Near), link.Cost))
            .Concat(Stubs.Select(stub => RouterLink.Stub(stub.Prefix, stub.Cost)).Distinct())
            .Take(RouterLsa.MaxLinks),
    ];

    /// <summary>Returns the interface's address if it is on a transit network.</summary>
    private IpAddress? AddRunning(Attachment attachment, InterfaceSpec spec, FullNeighbors full)
    {
        var identity = spec.Identity;
        var local = identity.Address.Local.ToIpv4();
        var subnet = new OwnPrefix(identity.Address.Network, spec.Settings.Cost, identity.Name);
        var near = identity.Unnumbered && spec.Virtual is null ? (uint)identity.LinkIndex : local.Value;
        Links.AddRange(full.LinksToEach(near).Select(it => new OwnLink(it.Link, new(identity.Name, it.To.Key.Address))));
        if (identity.Type.Elects())
            Lans.Add(subnet);

        // §12.4.1.4: the subnet of a point-to-multipoint network is not advertised, because its members may not all reach each other.
        if (identity.Type == NetworkType.PointToMultipoint)
            Stubs.Add(new(Prefix.Host(local), spec.Settings.HostCost ?? 0, identity.Name));
        else if (full.Designated is null && !identity.Unnumbered)
            Stubs.Add(subnet with { Cost = attachment.CostOf(identity.Address) });
        if (full.Designated is not { } designated)
            return null;

        Links.Add(new(new(RouterLinkType.Transit, new(designated.Key.Id.Value), subnet.Cost, near), new(identity.Name, IpAddress.None)));
        if (full.IsDesignated)
            _networks.Add((new(LsaType.Network, local, Self), NetworkLsa.Body(subnet.Prefix.Mask, full.Attached)));
        return local;
    }

    /// <summary>
    /// An address on which OSPF does not run is a stub: its subnet, or a host of cost 0 on a loopback and in the subnet of a
    /// point-to-multipoint network.
    /// </summary>
    private void AddOtherAddress(Attachment attachment, LinkAddress address)
    {
        var running = attachment.Spec?.Identity;
        var sharesSubnet = address.Network == running?.Address.Network;
        var isHost = attachment.IsLoopback || (sharesSubnet && running?.Type == NetworkType.PointToMultipoint);
        if (!address.Network.IsRoutable || address.Network.IsLinkLocal || address == running?.Address || (sharesSubnet && !isHost)
            || (attachment.Settings.Unnumbered && running is null))
            return;
        Stubs.Add(isHost
            ? new(Prefix.Host(address.Local), attachment.Settings.HostCost ?? 0, attachment.Name)
            : new(address.Network, attachment.CostOf(address), attachment.Name));
    }
}
