using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge.Linux.Links;

/// <summary>An IPv4 address as netlink describes it: <c>struct ifaddrmsg</c> and its attributes.</summary>
/// <param name="Scope">Zero is global; higher is narrower.</param>
internal readonly record struct KernelAddress(int LinkIndex, LinkAddress Address, bool IsSecondary, byte Scope)
{
    private const int HeaderSize = 8;
    private const ushort PeerAttribute = 1;
    private const ushort LocalAttribute = 2;
    private const byte Secondary = 1;

    public static void RequestAll(NetlinkWriter writer) =>
        writer.Begin(MessageType.GetAddress, MessageFlags.Dump, HeaderSize)[0] = Libc.AfInet;

    public static KernelAddress? Read(NetlinkMessage message)
    {
        if (message.Type != MessageType.NewAddress || message.Body is not [Libc.AfInet, <= 32 and var length, var flags, var scope, ..]
            || message.Body.Length < HeaderSize)
            return null;

        var attributes = new NetlinkAttributes(message.Body[HeaderSize..]);
        if (attributes.Address(LocalAttribute) is not { } local)
            return null;

        var network = new Prefix(attributes.Address(PeerAttribute) ?? local, length);
        return new(MemoryMarshal.Read<int>(message.Body[4..]), new(local, network), (flags & Secondary) != 0, scope);
    }
}
