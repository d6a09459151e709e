using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge.Linux.Links;

/// <summary>An address as netlink describes it: <c>struct ifaddrmsg</c> and its attributes.</summary>
/// <param name="Rank">Of a link's addresses of one family, OSPF prefers the lowest.</param>
internal readonly record struct KernelAddress(int LinkIndex, LinkAddress Address, (bool IsSecondChoice, uint Order) Rank)
{
    private const int HeaderSize = 8;
    private const ushort PeerAttribute = 1;
    private const ushort LocalAttribute = 2;
    private const ushort TimesAttribute = 6;

    // IFA_F_*. The lowest bit means one thing in IPv4 and another in IPv6.
    private const byte Secondary = 0x01;
    private const byte Temporary = 0x01;
    private const byte Duplicate = 0x08;
    private const byte Deprecated = 0x20;
    private const byte Tentative = 0x40;

    public static void RequestAll(NetlinkWriter writer, IpFamily family) =>
        writer.Begin(MessageType.GetAddress, MessageFlags.Dump, HeaderSize)[0] = KernelFamily.Of(family).Domain;

    /// <summary>Null also for an IPv6 address that cannot be sent from yet, or will not last.</summary>
    public static KernelAddress? Read(NetlinkMessage message)
    {
        if (message is not { Type: MessageType.NewAddress, Family: { } family, Body: [_, var length, var flags, var scope, ..] }
            || message.Body.Length < HeaderSize)
            return null;

        // An IPv6 address that has no peer comes in the peer's attribute alone.
        var attributes = new NetlinkAttributes(message.Body[HeaderSize..]);
        var peer = attributes.Address(PeerAttribute, family);
        if ((attributes.Address(LocalAttribute, family) ?? peer) is not { } local || length > local.Width)
            return null;

        var index = MemoryMarshal.Read<int>(message.Body[4..]);
        var address = new LinkAddress(local, new(peer ?? local, length));

        // The kernel lists narrow scopes first, but 169.254.0.1 must not become the address that OSPF speaks from. Zero is global.
        if (family == IpFamily.Ipv4)
            return attributes.Has(LocalAttribute) ? new(index, address, ((flags & Secondary) != 0, scope)) : null;
        if ((flags & (Temporary | Duplicate | Tentative)) != 0 || local.IsMulticast)
            return null;

        // struct ifa_cacheinfo: two lifetimes, then when it was made, in hundredths of a second since boot.
        var made = attributes.Bytes(TimesAttribute) is { Length: 16 } times ? MemoryMarshal.Read<uint>(times[8..]) : 0;
        return new(index, address, ((flags & Deprecated) != 0, made));
    }
}
