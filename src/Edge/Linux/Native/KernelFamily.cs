using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Pawl.Edge.Linux.Native;

/// <summary>The kernel's numbers for one IP version: its domain, and the socket options of ip(7) or ipv6(7).</summary>
internal sealed record KernelFamily(
    IpFamily Family, byte Domain, int Level, int TrafficClass, int UnicastTtl, int MtuDiscovery, int MulticastLoop, int MulticastAll,
    int AddMembership, int DropMembership, int ReceiveTtl, int ReceivePacketInfo, int TtlMessage, int PacketInfoMessage)
{
    public static readonly KernelFamily Ipv4 = new(
        IpFamily.Ipv4, Libc.AfInet, Level: 0, TrafficClass: 1, UnicastTtl: 2, MtuDiscovery: 10, MulticastLoop: 34, MulticastAll: 49,
        AddMembership: 35, DropMembership: 36, ReceiveTtl: 12, ReceivePacketInfo: 8, TtlMessage: 2, PacketInfoMessage: 8);

    public static readonly KernelFamily Ipv6 = new(
        IpFamily.Ipv6, Libc.AfInet6, Level: 41, TrafficClass: 67, UnicastTtl: 16, MtuDiscovery: 23, MulticastLoop: 19, MulticastAll: 29,
        AddMembership: 20, DropMembership: 21, ReceiveTtl: 51, ReceivePacketInfo: 49, TtlMessage: 52, PacketInfoMessage: 50);

    public static KernelFamily Of(IpFamily family) => family == IpFamily.Ipv4 ? Ipv4 : Ipv6;

    /// <summary>Null for a domain other than IP's two.</summary>
    public static IpFamily? FamilyOf(int domain) => domain switch
    {
        Libc.AfInet => IpFamily.Ipv4,
        Libc.AfInet6 => IpFamily.Ipv6,
        _ => null,
    };

    /// <summary>Makes each received packet come with what <see cref="PacketEnvelope.Read"/> needs.</summary>
    public void AskForEnvelopes(SafeFileHandle socket, string action)
    {
        socket.Set(Level, ReceivePacketInfo, 1, action);
        socket.Set(Level, ReceiveTtl, 1, action);
    }

    public bool TrySetMembership(SafeFileHandle socket, IpAddress group, int linkIndex, bool member)
    {
        // struct ip_mreqn has a local address between the group and the link. struct ipv6_mreq has none.
        Span<int> request = stackalloc int[Family == IpFamily.Ipv4 ? 3 : 5];
        request.Clear();
        group.Write(MemoryMarshal.AsBytes(request));
        request[^1] = linkIndex;
        return socket.TrySetAll<int>(Level, member ? AddMembership : DropMembership, request);
    }
}
