using System.Net;
using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Configuration;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>
/// A classic BPF program that lets a notification through only if another program changed a route of this table and metric,
/// or a nexthop of its block. Pawl's own writes, and a BGP daemon's, then cost no wake-up and cannot overflow the socket.
/// </summary>
internal static class ForeignChangeFilter
{
    private const int AttachFilter = 26;

    private const ushort LoadConstant = 0x00;
    private const ushort LoadIndexConstant = 0x01;
    private const ushort LoadWord = 0x20;
    private const ushort LoadHalfWord = 0x28;
    private const ushort LoadIndexedWord = 0x40;
    private const ushort CopyToIndex = 0x07;
    private const ushort And = 0x54;
    private const ushort JumpIfEqual = 0x15;
    private const ushort Return = 0x06;

    // SKF_AD_OFF + SKF_AD_NLATTR: the offset of the attribute of type X, searching from offset A; zero if there is none.
    private const uint FindAttribute = 0xFFFF_F00C;

    private static readonly Instruction Drop = new(Return, 0, 0, 0);
    private static readonly Instruction Accept = new(Return, 0, 0, uint.MaxValue);

    public static unsafe void Attach(NetlinkSocket notifications, uint ownPort, KernelSettings settings)
    {
        Instruction[] route =
        [
            .. Require(KernelRoute.HeaderSize, KernelRoute.TableAttribute, uint.MaxValue, settings.Table),
            .. Require(KernelRoute.HeaderSize, KernelRoute.MetricAttribute, uint.MaxValue, settings.Metric),
            Accept,
        ];
        Instruction[] program =
        [
            new(LoadWord, 0, 0, 12),
            new(JumpIfEqual, 0, 1, AsLoaded(ownPort)),
            Drop,
            new(LoadHalfWord, 0, 0, 4),
            new(JumpIfEqual, 1, 0, AsLoaded(MessageType.NewRoute)),
            new(JumpIfEqual, 0, (byte)route.Length, AsLoaded(MessageType.DeleteRoute)),
            .. route,
            .. Require(KernelNexthop.HeaderSize, KernelNexthop.IdAttribute, NexthopBlock.Mask, NexthopBlock.For(settings).First),
            Accept,
        ];
        fixed (Instruction* first = program)
        {
            var filter = new Program((ushort)program.Length, (nint)first);
            notifications.Handle.Set(KernelSocket.SocketLevel, AttachFilter, filter, "filter netlink notifications");
        }
    }

    // Drops the message unless the attribute has the value. The kernel leaves out an attribute that is zero.
    private static Instruction[] Require(int headerSize, ushort attribute, uint mask, uint value) =>
    [
        new(LoadConstant, 0, 0, (uint)(NetlinkMessage.HeaderSize + headerSize)),
        new(LoadIndexConstant, 0, 0, attribute),
        new(LoadWord, 0, 0, FindAttribute),
        new(JumpIfEqual, 3, 0, 0),
        new(CopyToIndex, 0, 0, 0),
        new(LoadIndexedWord, 0, 0, NetlinkAttributes.HeaderSize),
        new(And, 0, 0, AsLoaded(mask)),
        new(JumpIfEqual, 1, 0, AsLoaded(value)),
        Drop,
    ];

    // BPF loads in network order what netlink stores in the host's.
    private static uint AsLoaded(uint value) => (uint)IPAddress.HostToNetworkOrder((int)value);

    private static uint AsLoaded(MessageType type) => (ushort)IPAddress.HostToNetworkOrder((short)type);

    /// <summary><c>struct sock_filter</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Instruction(ushort Code, byte SkipIfTrue, byte SkipIfFalse, uint Operand);

    /// <summary><c>struct sock_fprog</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Program(ushort Length, nint Instructions);
}
