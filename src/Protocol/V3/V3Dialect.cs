using System.Text;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340, for IPv6 or, under RFC 5838, for IPv4.</summary>
internal sealed class V3Dialect(RoutingProtocol protocol) : Dialect(new V3Packets(protocol), new V3Lsas(protocol))
{
    /// <summary>A network's intra-area-prefix-LSA has the interface ID for its own ID. Those of the router count up from zero.</summary>
    private const uint FirstInterfaceId = 0x1_0000;

    internal override ushort LeastMtu => 1280;

    public override string LacksAddress(InterfaceSettings settings, Link link) => (SourceOn(link, settings), settings.Address) switch
    {
        (null, { Family: IpFamily.Ipv6 }) or (not null, { Family: IpFamily.Ipv4 }) =>
            $"The link does not have the address {settings.Address}. Add it, or correct `address`.",
        (null, _) => "The link has no IPv6 link-local address to run OSPFv3 on. One that is still tentative comes in a second or two. "
            + "Otherwise check `disable_ipv6`, `addr_gen_mode` and an MTU of 1280 or more, and look for `dadfailed` in `ip -6 address`.",
        _ => "The link has no IPv4 address for neighbors to forward to. Add one, or set `unnumbered: true` to borrow the host's.",
    };

    internal override Binding? Bind(InterfaceSettings settings, Link link, ValueList<Link> devices, LinkAddress? borrowed)
    {
        if (SourceOn(link, settings) is not { } source)
            return null;

        var binding = new Binding(new(source, new(source, 64)), settings.Type, Unnumbered: false);
        if (protocol.Family == IpFamily.Ipv6)
            return binding;
        var wanted = settings.Address?.Family == IpFamily.Ipv4 ? settings.Address : null;
        return Ipv4Choice.On(link, wanted, settings.Unnumbered, devices, borrowed) is { } own ? binding with { Gateway = own.Local } : null;
    }

    /// <summary>
    /// RFC 5187 §3.2 wants the same ID after a restart. The kernel's index changes when a link is made again, and repeats on another
    /// edge, so the ID is a hash of the name. It has 31 bits, since some routers keep it in a signed number.
    /// </summary>
    public override Func<InterfaceName, uint> NumberInterfaces(IEnumerable<InterfaceName> names)
    {
        Dictionary<InterfaceName, uint> ids = [];
        HashSet<uint> taken = [];
        foreach (var name in names.OrderBy(name => name.ToString(), StringComparer.Ordinal))
        {
            var id = FirstInterfaceId + (StableHash.Of(Encoding.UTF8.GetBytes(name.ToString())) % (int.MaxValue - (2 * FirstInterfaceId)));
            while (!taken.Add(id))
                id++;
            ids[name] = id;
        }

        return name => ids[name];
    }

    internal override LocalArea Describe(
        RouterId self, AreaConfiguration area, IEnumerable<Attachment> attachments, LinkStateDatabase database) =>
        new V3Area(protocol, self, area, attachments, database);

    internal override AreaGraph GraphOf(LocalArea root, LinkStateDatabase database) => new V3Graph(root, database);

    /// <summary>A neighbor may suppress its link-LSA. So its lack counts only if the interface has not seen this router's.</summary>
    internal override bool HasForgottenLink(InterfaceReport report, DatabaseVersion seen, LinkStateDatabase database)
    {
        var (identity, link) = (report.Identity, Scope.OfLink(report.Identity));
        var own = database.Find(link, new(LsaType.Link, new(identity.InterfaceId), identity.RouterId));
        return !identity.Name.IsVirtual && (own is null || own.Version > seen) && report.Adjacent.Any(neighbor =>
            neighbor.State >= NeighborState.Exchange && LinkLsa.Find(database, link, neighbor.Key.RouterId, neighbor.InterfaceId) is null);
    }

    private static IpAddress? SourceOn(Link link, InterfaceSettings settings) => link.Ipv6Addresses
        .Select(IpAddress? (own) => own.Local)
        .FirstOrDefault(own => own is { IsIpv6LinkLocal: true } && (settings.Address?.Family != IpFamily.Ipv6 || own == settings.Address));
}
