using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.V2;

/// <summary>RFC 2328.</summary>
internal sealed class V2Dialect() : Dialect(V2Packets.Codec, new V2Lsas())
{
    internal override ushort LeastMtu => 576;

    public override string LacksAddress(InterfaceSettings settings, Link link) => settings.Address is { } address
        ? $"The link does not have the address {address}. Add it, or correct `address`."
        : "The link has no IPv4 address to run OSPF on.";

    internal override Binding? Bind(InterfaceSettings settings, Link link, ValueList<Link> devices, LinkAddress? borrowed) =>
        Ipv4Choice.On(link, settings.Address, settings.Unnumbered, devices, borrowed) is { } address
            ? new(address, TypeOn(address, settings.Type), settings.Unnumbered)
            : null;

    public override Func<InterfaceName, uint> NumberInterfaces(IEnumerable<InterfaceName> names) => _ => 0;

    internal override LocalArea Describe(
        RouterId self, AreaConfiguration area, IEnumerable<Attachment> attachments, LinkStateDatabase database) =>
        new V2Area(self, area, attachments);

    internal override AreaGraph GraphOf(LocalArea root, LinkStateDatabase database) => new V2Graph(root, database);

    /// <summary>A /32 peer leaves no subnet for a network-LSA to describe, so nobody is elected.</summary>
    private static NetworkType TypeOn(LinkAddress address, NetworkType type) => type switch
    {
        _ when address.Network.Length < 32 || address.Network.Contains(address.Local) => type,
        NetworkType.Broadcast => NetworkType.PointToPoint,
        NetworkType.Nbma => NetworkType.PointToMultipoint,
        _ => type,
    };
}
