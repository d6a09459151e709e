using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.V2;
using Pawl.Protocol.V3;

namespace Pawl.Protocol;

/// <summary>
/// All that differs between OSPFv2 and OSPFv3. The state machines, flooding, the database, Dijkstra and route selection exist once,
/// and ask their instance's dialect.
/// </summary>
public abstract class Dialect(PacketCodec packets, LsaFormat lsas)
{
    private static readonly Dialect[] ByProtocol =
        [new V2Dialect(), new V3Dialect(RoutingProtocol.Ospfv3), new V3Dialect(RoutingProtocol.Ospfv3Ipv4)];

    public PacketCodec Packets => packets;

    public LsaFormat Lsas => lsas;

    /// <summary>The MTU that every link of its packets' family has. A virtual link's path has no known MTU, so it takes this.</summary>
    internal abstract ushort LeastMtu { get; }

    public static Dialect Of(RoutingProtocol protocol) => ByProtocol[(int)protocol];

    /// <summary>By the first byte of a packet. Null if that is no version of OSPF.</summary>
    public static Dialect? OfVersion(byte version) => version is 2 or 3 ? ByProtocol[version - 2] : null;

    /// <summary>Why OSPF cannot run on a link for which <see cref="Bind"/> finds no address.</summary>
    public abstract string LacksAddress(InterfaceSettings settings, Link link);

    /// <summary>The addresses that OSPF runs with on a link; null if it lacks one.</summary>
    /// <param name="borrowed">An IPv4 address of the host, for an unnumbered link that has none.</param>
    internal abstract Binding? Bind(InterfaceSettings settings, Link link, ValueList<Link> devices, LinkAddress? borrowed);

    /// <summary>Gives each interface its interface ID, where the version has those.</summary>
    public abstract Func<InterfaceName, uint> NumberInterfaces(IEnumerable<InterfaceName> names);

    internal abstract LocalArea Describe(
        RouterId self, AreaConfiguration area, IEnumerable<Attachment> attachments, LinkStateDatabase database);

    internal abstract AreaGraph GraphOf(LocalArea root, LinkStateDatabase database);

    /// <summary>
    /// Whether the database has forgotten LSAs of a link that routes need. It does so when the link goes down, and an interface that
    /// failed over meanwhile comes back with its adjacencies.
    /// </summary>
    /// <param name="seen">The latest change that has reached the interface.</param>
    internal virtual bool HasForgottenLink(InterfaceReport report, DatabaseVersion seen, LinkStateDatabase database) => false;
}

/// <param name="Source">What packets are sent from.</param>
/// <param name="Gateway">What neighbors forward to, if that is another address.</param>
internal readonly record struct Binding(LinkAddress Source, NetworkType Type, bool Unnumbered, IpAddress? Gateway = null);

public static class Dialects
{
    extension(RoutingProtocol protocol)
    {
        public Dialect Dialect => Dialect.Of(protocol);
    }
}
