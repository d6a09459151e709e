using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 §4.4.3: this router's router-LSAs, network-LSAs, link-LSAs and intra-area-prefix-LSAs in one area.</summary>
internal sealed class V3Area : LocalArea
{
    private readonly List<(Scope Scope, LsaKey Key, byte[] Body)> _ofLinks = [];
    private readonly HashSet<Prefix> _ownHosts = [];
    private readonly IpFamily _family;
    private readonly OspfOptions _options;
    private readonly LinkStateDatabase _database;

    /// <summary>What the virtual links through this area send from.</summary>
    private readonly IpAddress _virtualEnd;
    private InterfaceName? _crowded;

    public V3Area(
        RoutingProtocol protocol, RouterId self, AreaConfiguration settings, IEnumerable<Attachment> attachments,
        LinkStateDatabase database)
        : base(self, settings)
    {
        _family = protocol.Family;
        _options = settings.Options | V3Options.Of(protocol);
        _database = database;
        var members = InOrder(attachments);
        List<(IpAddress Address, Attachment On)> addresses =
            [.. members.SelectMany(AddressesOn, (attachment, own) => (own.Local, attachment))];

        // §4.4.3.9: the far end of a virtual link looks for the first prefix with the LA-bit.
        var onEdge = addresses.FindAll(own => settings.VirtualLinks.Any(link => settings.NameOf(link).Edge == own.On.Name.Edge));
        _virtualEnd = Steadiest(onEdge);
        if (onEdge.Count > 0)
            AddHost(_virtualEnd, 0, onEdge.Find(own => own.Address == _virtualEnd).On.Name);

        foreach (var attachment in members)
        {
            var isTransit = attachment.Spec is { } spec && AddRunning(attachment, spec, new(spec, attachment.Report));
            foreach (var address in AddressesOn(attachment))
                AddAddress(attachment, address, isTransit);
            IsAttached |= attachment.Spec is not null || Stubs.Count > 0;
        }

        IsAttached |= AddStubNetworks();
        if (settings.Type == AreaType.Nssa)
            ForwardingAddress = Steadiest(addresses.Where(own => Stubs.Concat(Lans).Any(known => known.Prefix.Contains(own.Address))));
    }

    public override string? Trouble => _crowded is { } link
        ? $"The link {link} has more than {IntraAreaPrefixLsa.MaxPrefixes} prefixes, and its LSAs leave out the rest. Move some elsewhere."
        : null;

    public override IEnumerable<IpAddress> VirtualEndsOn(Attachment attachment) =>
        _virtualEnd.IsUnspecified ? [] : _ownHosts.Select(host => host.Address).Prepend(_virtualEnd);

    public override IEnumerable<(Scope Scope, LsaKey Key, LsaContent Content)> Lsas(RouterBits bits, bool isStubRouter)
    {
        var area = new Scope(Area);
        var router = new LsaKey(LsaType.Router, default, Self);
        var ofRouter = AdvertisedLinks(isStubRouter).Chunk(V3RouterLsa.MaxLinks).DefaultIfEmpty([])
            .Select((links, index) => (area, router with { Id = new((uint)index) }, V3RouterLsa.Body(bits, _options, links)));

        // An interface ID that was inherited from another daemon is small, and a network's LSA may have it.
        var free = Enumerable.Range(0, int.MaxValue).Select(index => KeyOf(LsaType.IntraAreaPrefix, (uint)index))
            .Where(key => !_ofLinks.Exists(lsa => lsa.Key == key));
        var ofStubs = Stubs.GroupBy(stub => stub.Prefix, (prefix, alike) => FieldOf(prefix, alike.Min(stub => stub.Cost)))
            .Chunk(IntraAreaPrefixLsa.MaxPrefixes)
            .Zip(free, (fields, key) => (area, key, IntraAreaPrefixLsa.Body(router, fields)));
        List<(Scope Scope, LsaKey Key, byte[] Body)> lsas = [.. _ofLinks, .. ofStubs, .. ofRouter];
        return lsas.Select(lsa => (lsa.Scope, lsa.Key, new LsaContent(OspfOptions.None, lsa.Body)));
    }

    /// <summary>§4.4.3.9: each of its addresses is advertised by itself, at no cost, and not its subnet.</summary>
    private static bool AdvertisesOnlyHosts(Attachment attachment) =>
        attachment.IsLoopback || attachment.Spec?.Identity.Type == NetworkType.PointToMultipoint;

    private static bool IsHost(Attachment attachment, LinkAddress address) => address.IsAlone() || AdvertisesOnlyHosts(attachment);

    private LsaKey KeyOf(LsaType type, uint id) => new(type, new(id), Self);

    private PrefixField FieldOf(Prefix prefix, ushort cost) =>
        new(prefix, _ownHosts.Contains(prefix) ? PrefixOptions.LocalAddress : PrefixOptions.None, cost);

    /// <summary>Those that are advertised. The IPv4 address of an unnumbered link is another interface's.</summary>
    private IEnumerable<LinkAddress> AddressesOn(Attachment attachment) =>
        attachment.Link is { IsUp: true } link && !(attachment.Settings.Unnumbered && _family == IpFamily.Ipv4)
            ? link.AddressesOf(_family).Where(own => own.Network is { IsRoutable: true, IsLinkLocal: false })
            : [];

    private void AddHost(IpAddress address, ushort cost, InterfaceName on)
    {
        if (_ownHosts.Add(Prefix.Host(address)))
            Stubs.Add(new(Prefix.Host(address), cost, on));
    }

    private void AddAddress(Attachment attachment, LinkAddress address, bool isTransit)
    {
        if (IsHost(attachment, address))
        {
            var usual = AdvertisesOnlyHosts(attachment) ? default : attachment.Settings.Cost;
            AddHost(address.Local, attachment.Settings.HostCost ?? usual, attachment.Name);
            return;
        }

        var subnet = new OwnPrefix(address.Network, attachment.Settings.Cost, attachment.Name);
        if (attachment.Spec?.Identity.Type.Elects() == true)
            Lans.Add(subnet);
        if (!isTransit)
            Stubs.Add(subnet);
    }

    /// <summary>True if the link is a transit network, whose DR advertises the prefixes.</summary>
    private bool AddRunning(Attachment attachment, InterfaceSpec spec, FullNeighbors full)
    {
        var identity = spec.Identity;
        var scope = Scope.OfLink(identity);
        foreach (var (link, to) in full.LinksToEach(identity.InterfaceId))
        {
            // §4.8.2 allows the source of the Hellos, and so a neighbor that suppresses its link-LSA. That gives no IPv4 address.
            var gateway = to.Key.Address.Family == _family ? to.Key.Address : LinkLsaOf(to, scope)?.Gateway;
            Links.Add(new(link, new(identity.Name, gateway ?? IpAddress.None)));
        }

        if (spec.Virtual is not null)
            return false;

        var subnets = AddressesOn(attachment).Where(address => !IsHost(attachment, address));
        var own = Fit(subnets.Select(address => new PrefixField(address.Network)), identity.Name);
        var body = LinkLsa.Body(spec.Settings.Priority, _options, spec.Gateway ?? identity.Address.Local, own);
        _ofLinks.Add((scope, KeyOf(LsaType.Link, identity.InterfaceId), body));
        if (full.Designated is not { } dr)
            return false;

        var network = new VertexId(dr.Key.RouterId.Value, dr.InterfaceId);
        var transit = new GraphLink(RouterLinkType.Transit, network, spec.Settings.Cost, identity.InterfaceId, dr.InterfaceId);
        Links.Add(new(transit, new(identity.Name, IpAddress.None)));
        if (full.IsDesignated)
            AddNetwork(identity, full, own);
        return true;
    }

    /// <summary>§4.4.3.3 and §4.4.3.9: the DR speaks for the link, with the options and the prefixes of all who are on it.</summary>
    private void AddNetwork(InterfaceIdentity identity, FullNeighbors full, List<PrefixField> own)
    {
        List<LinkLsa> others = [.. full.All.Select(neighbor => LinkLsaOf(neighbor, Scope.OfLink(identity))).OfType<LinkLsa>()];
        var key = KeyOf(LsaType.Network, identity.InterfaceId);
        var body = NetworkLsa.Body(default, full.Attached);
        V3Options.Write(body, 0, others.Aggregate(_options, (all, other) => all | other.Options));
        _ofLinks.Add((new(Area), key, body));

        var listed = others.SelectMany(other => other.Prefixes)
            .Where(field => field.Unicast is not null && !field.Options.HasFlag(PrefixOptions.LocalAddress));
        if (Fit(own.Concat(listed), identity.Name) is [_, ..] prefixes)
            _ofLinks.Add((new(Area), key with { Type = LsaType.IntraAreaPrefix }, IntraAreaPrefixLsa.Body(key, prefixes)));
    }

    private LinkLsa? LinkLsaOf(AdjacentNeighbor neighbor, Scope link) =>
        LinkLsa.Find(_database, link, neighbor.Key.RouterId, neighbor.InterfaceId);

    /// <summary>Each prefix once, with all its options, in an order that does not change, and no more than one LSA holds.</summary>
    private List<PrefixField> Fit(IEnumerable<PrefixField> fields, InterfaceName link)
    {
        List<PrefixField> merged =
        [
            .. fields.AggregateBy(field => field.Prefix.GetValueOrDefault(), PrefixOptions.None, (all, field) => all | field.Options)
                .Select(each => new PrefixField(each.Key, each.Value))
                .OrderBy(field => field.Prefix),
        ];
        if (merged.Count <= IntraAreaPrefixLsa.MaxPrefixes)
            return merged;
        _crowded = link;
        return merged[..IntraAreaPrefixLsa.MaxPrefixes];
    }
}
