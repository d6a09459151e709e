using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>A link of this router, and the way onto it.</summary>
internal readonly record struct OwnLink(RouterLink Link, NextHop Hop);

/// <summary>This router's part of one area's graph: its router-LSA (RFC 2328 §12.4.1) and its network-LSAs (§12.4.2).</summary>
internal sealed class OwnTopology
{
    private readonly List<OwnLink> _links = [];
    private readonly Dictionary<(Scope Scope, LsaKey Key), LsaContent> _lsas = [];

    public OwnTopology(RouterId self, AreaId area, OspfOptions options, IEnumerable<Attachment> attachments)
    {
        (Area, Self) = (area, self);
        foreach (var attachment in attachments.OrderBy(attachment => attachment.Name.ToString(), StringComparer.Ordinal))
        {
            if (attachment.Link is not { IsUp: true } link)
                continue;
            if (attachment.Spec is { } spec)
                AddActive(spec, attachment.Report);
            foreach (var address in link.Addresses)
                AddOtherAddress(attachment, link, address);
        }

        // Should the links ever outgrow an LSA, those that carry traffic matter more than the stubs.
        var advertised = _links.Select(own => own.Link).Distinct()
            .OrderBy(link => link.Type == RouterLinkType.Stub)
            .Take(RouterLsa.MaxLinks);
        _lsas[(new(area), LsaKey.OfRouter(self))] = new(options, RouterLsa.Body(RouterBits.None, [.. advertised]));
    }

    public AreaId Area { get; }

    public RouterId Self { get; }

    public IReadOnlyList<OwnLink> Links => _links;

    public IReadOnlyDictionary<(Scope Scope, LsaKey Key), LsaContent> Lsas => _lsas;

    private void AddActive(InterfaceSpec spec, InterfaceReport? report)
    {
        var (identity, cost) = (spec.Identity, spec.Settings.Cost);
        var (local, direct) = (identity.Address.Local, new NextHop(identity.Name, Ipv4Address.Any));
        List<NeighborKey> full = [.. (report?.Adjacent ?? [])
            .Where(neighbor => neighbor.State == NeighborState.Full)
            .Select(neighbor => neighbor.Key)];
        full.Sort((a, b) => a.RouterId.Value.CompareTo(b.RouterId.Value));

        if (identity.Type == NetworkType.PointToPoint)
        {
            var data = identity.Unnumbered ? new((uint)identity.LinkIndex) : local;
            foreach (var neighbor in full)
                _links.Add(
                    new(new(RouterLinkType.PointToPoint, new(neighbor.RouterId.Value), data, cost), new(identity.Name, neighbor.Address)));
            if (!identity.Unnumbered)
                _links.Add(new(RouterLink.Stub(identity.Address.Network, cost), direct));
            return;
        }

        var designated = report?.Designation.Designated ?? Ipv4Address.Any;
        var isTransit = full.Exists(neighbor => designated == local || designated == neighbor.Address);
        var link = isTransit ? new(RouterLinkType.Transit, designated, local, cost) : RouterLink.Stub(identity.Address.Network, cost);
        _links.Add(new(link, direct));
        if (isTransit && designated == local)
        {
            var body = NetworkLsa.Body(identity.Address.Network.Mask, [Self, .. full.Select(neighbor => neighbor.RouterId)]);
            _lsas[(new(Area), new(LsaType.Network, local, Self))] = new(identity.Options, body);
        }
    }

    /// <summary>An address on which OSPF does not run is a stub: a host of cost 0 on a loopback, else its subnet.</summary>
    private void AddOtherAddress(Attachment attachment, Link link, LinkAddress address)
    {
        if (address.Local.IsLoopback || attachment.Settings.Unnumbered || address.Network == attachment.Spec?.Identity.Address.Network)
            return;
        var stub = link.IsLoopback
            ? RouterLink.Stub(new(address.Local, 32), 0)
            : RouterLink.Stub(address.Network, attachment.Settings.Cost);
        _links.Add(new(stub, new(attachment.Name, Ipv4Address.Any)));
    }
}
