using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>A route that no Pawl has made.</summary>
/// <param name="Gateway"><see cref="IpAddress.None"/> if it has none, or several.</param>
internal readonly record struct ForeignRoute(Prefix Prefix, uint Metric, IpAddress Gateway, byte Protocol, bool HasCarrier)
{
    private const ushort GatewayAttribute = 5;

    // RTPROT_*
    private const byte Redirect = 1;
    private const byte Kernel = 2;
    private const byte Static = 4;
    private const byte Dhcp = 16;

    // RTNH_F_DEAD and RTM_F_CLONED; RTNH_F_LINKDOWN.
    private const uint Unused = 0x1 | 0x200;
    private const uint LinkDown = 0x10;

    /// <summary>It works, and is neither that of one of the host's own subnets nor another OSPF daemon's.</summary>
    public bool MayBeRedistributed => HasCarrier && Protocol is not (Redirect or Kernel or KernelSettings.OspfProtocol);

    private string ProtocolName => Protocol switch
    {
        Kernel => "kernel",
        3 => "boot",
        Static => "static",
        11 => "zebra",
        12 => "bird",
        Dhcp => "dhcp",
        186 => "bgp",
        KernelSettings.OspfProtocol => "ospf",
        _ => $"{Protocol}",
    };

    public static void RequestAll(NetlinkWriter writer) =>
        writer.Begin(MessageType.GetRoute, MessageFlags.Dump, KernelRoute.HeaderSize)[0] = Libc.AfInet;

    /// <summary>Of the types, it takes unicast (1), blackhole (6), unreachable (7) and prohibit (8).</summary>
    public static ForeignRoute? Read(NetlinkMessage message, uint wantedTable)
    {
        if (message.Type != MessageType.NewRoute || message.Body.Length < KernelRoute.HeaderSize
            || message.Body is not [Libc.AfInet, <= 32 and var length, _, 0, var table, var protocol, _, 1 or (>= 6 and <= 8), ..])
            return null;

        var flags = MemoryMarshal.Read<uint>(message.Body[8..]);
        var attributes = new NetlinkAttributes(message.Body[KernelRoute.HeaderSize..]);
        if ((flags & Unused) != 0 || (attributes.Number(KernelRoute.TableAttribute) ?? table) != wantedTable
            || NexthopBlock.IsPawls(attributes.Number(KernelRoute.NexthopAttribute) ?? 0))
            return null;
        return new(
            new(attributes.Address(KernelRoute.DestinationAttribute) ?? IpAddress.None, length),
            attributes.Number(KernelRoute.MetricAttribute) ?? 0,
            attributes.Address(GatewayAttribute) ?? IpAddress.None,
            protocol,
            HasCarrier: (flags & LinkDown) == 0);
    }

    /// <summary>
    /// What this route and Pawl's for the same prefix do to each other. Null if that is no news: a route with a worse metric is usually
    /// meant as a fall-back. That cannot be assumed of one from DHCP, nor of a default route that nobody has marked as static.
    /// </summary>
    public RouteConflict? Conflict(uint pawlsMetric, ValueList<NextHop> pawlsHops)
    {
        var gateway = Gateway;
        var leadsTheSameWay = pawlsHops.Any(hop => hop.Address == gateway);
        var wasGiven = Protocol == Dhcp || (Prefix.Length == 0 && Protocol != Static);
        ConflictKind? kind = Metric < pawlsMetric ? (leadsTheSameWay ? ConflictKind.Duplicate : ConflictKind.Hidden)
            : Metric > pawlsMetric && wasGiven ? ConflictKind.Displacing
            : null;
        var via = gateway == IpAddress.None ? "" : $"via {gateway} ";
        return kind is { } some ? new(Prefix, some, $"the host's route `{via}proto {ProtocolName} metric {Metric}`") : null;
    }
}
