using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>A link of this router's router-LSA, and the next hop that leads onto it.</summary>
internal readonly record struct OwnLink(RouterLink Link, NextHop Hop);

/// <summary>What one interface adds to its area: links of the router-LSA (RFC 2328 §12.4.1), and a network-LSA (§12.4.2).</summary>
internal sealed class InterfaceLinks
{
    private readonly List<OwnLink> _links = [];

    public InterfaceLinks(Attachment attachment)
    {
        if (attachment.Spec is { Virtual: not null } crossing)
            AddActive(crossing, attachment.Report);
        if (attachment.Link is not { IsUp: true } link)
            return;
        if (attachment.Spec is { } spec)
            AddActive(spec, attachment.Report);
        foreach (var address in link.Addresses)
            AddOtherAddress(attachment, link, address);
    }

    public IReadOnlyList<OwnLink> Links => _links;

    /// <summary>Null unless this router is the DR, with an adjacency.</summary>
    public (LsaKey Key, byte[] Body)? Network { get; private set; }

    private void AddActive(InterfaceSpec spec, InterfaceReport? report)
    {
        var identity = spec.Identity;
        var cost = spec.Settings.Cost;
        var local = identity.Address.Local;
        var direct = new NextHop(identity.Name, Ipv4Address.Any);
        List<NeighborKey> full = [.. (report?.Adjacent ?? [])
            .Where(neighbor => neighbor.State == NeighborState.Full || neighbor.IsHelped)
            .Select(neighbor => neighbor.Key)];
        full.Sort((a, b) => a.RouterId.Value.CompareTo(b.RouterId.Value));

        if (identity.Type == NetworkType.PointToPoint)
        {
            var (type, data) = spec.Virtual is not null
                ? (RouterLinkType.Virtual, local)
                : (RouterLinkType.PointToPoint, identity.Unnumbered ? new((uint)identity.LinkIndex) : local);
            foreach (var neighbor in full)
                _links.Add(new(new(type, new(neighbor.RouterId.Value), data, cost), new(identity.Name, neighbor.Address)));
            if (!identity.Unnumbered)
                _links.Add(new(RouterLink.Stub(identity.Address.Network, cost), direct));
            return;
        }

        // §12.4.1.4: the subnet is not advertised, because its members may not all reach each other.
        if (identity.Type == NetworkType.PointToMultipoint)
        {
            foreach (var (router, address) in full)
            {
                var toNeighbor = spec.Settings.Neighbors.FirstOrDefault(listed => listed.Address == address)?.Cost ?? cost;
                _links.Add(new(new(RouterLinkType.PointToPoint, new(router.Value), local, toNeighbor), new(identity.Name, address)));
            }

            _links.Add(new(RouterLink.Stub(new(local, 32), 0), direct));
            return;
        }

        var designated = report?.Designation.Designated ?? Ipv4Address.Any;
        var isTransit = full.Exists(neighbor => designated == local || designated == neighbor.Address);
        var link = isTransit ? new(RouterLinkType.Transit, designated, local, cost) : RouterLink.Stub(identity.Address.Network, cost);
        _links.Add(new(link, direct));
        if (isTransit && designated == local)
        {
            var body = NetworkLsa.Body(identity.Address.Network.Mask, [identity.RouterId, .. full.Select(neighbor => neighbor.RouterId)]);
            Network = (new(LsaType.Network, local, identity.RouterId), body);
        }
    }

    /// <summary>
    /// An address on which OSPF does not run is a stub: its subnet, or a host of cost 0 on a loopback and in the subnet of a
    /// point-to-multipoint network.
    /// </summary>
    private void AddOtherAddress(Attachment attachment, Link link, LinkAddress address)
    {
        var running = attachment.Spec?.Identity;
        var sharesSubnet = address.Network == running?.Address.Network;
        var isHost = link.IsLoopback || (sharesSubnet && running?.Type == NetworkType.PointToMultipoint);
        if (!address.Network.IsRoutable || address.Network.IsLinkLocal || address == running?.Address || (sharesSubnet && !isHost)
            || (attachment.Settings.Unnumbered && running is null))
            return;
        var stub = isHost ? RouterLink.Stub(new(address.Local, 32), 0) : RouterLink.Stub(address.Network, attachment.Settings.Cost);
        _links.Add(new(stub, new(attachment.Name, Ipv4Address.Any)));
    }
}
