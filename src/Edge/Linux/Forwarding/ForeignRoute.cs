using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Netlink;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>A route that no Pawl has made.</summary>
internal readonly record struct ForeignRoute(Prefix Prefix, ForeignPath Path)
{
    private const ushort LinkAttribute = 4;
    private const ushort GatewayAttribute = 5;

    // RTNH_F_DEAD and RTM_F_CLONED; RTNH_F_LINKDOWN.
    private const uint Unused = 0x1 | 0x200;
    private const uint LinkDown = 0x10;

    public static void RequestAll(NetlinkWriter writer, IpFamily family) => KernelRoute.RequestAll(writer, family, protocol: 0);

    public static bool IsIn(NetlinkMessage route, uint table) => route.Body.Length >= KernelRoute.HeaderSize
        && (new NetlinkAttributes(route.Body[KernelRoute.HeaderSize..]).Number(KernelRoute.TableAttribute) ?? route.Body[4]) == table;

    /// <summary>Of the types, it takes unicast (1), blackhole (6), unreachable (7) and prohibit (8).</summary>
    public static ForeignRoute? Read(NetlinkMessage message, uint wantedTable)
    {
        if (KernelRoute.ReadPrefix(message) is not { } prefix || (prefix.Family == IpFamily.Ipv6 && !prefix.IsRoutable)
            || message.Body is not [_, _, _, _, _, var protocol, _, 1 or (>= 6 and <= 8), ..])
            return null;

        var flags = MemoryMarshal.Read<uint>(message.Body[8..]);
        var attributes = new NetlinkAttributes(message.Body[KernelRoute.HeaderSize..]);
        if ((flags & Unused) != 0 || !IsIn(message, wantedTable)
            || NexthopBlock.IsPawls(attributes.Number(KernelRoute.NexthopAttribute) ?? 0))
            return null;

        var path = new ForeignPath(
            attributes.Number(KernelRoute.MetricAttribute) ?? 0,
            attributes.Address(GatewayAttribute, prefix.Family) ?? IpAddress.None,
            (int)(attributes.Number(LinkAttribute) ?? 0),
            protocol,
            HasCarrier: (flags & LinkDown) == 0);
        return new(prefix, path);
    }
}
