using System.Net;
using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Configuration;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>
/// Classic BPF programs that drop notifications in the kernel, where they cost no wake-up and cannot overflow a socket.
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

    /// <summary>Lets through what another program does to a route of this table and metric, or to a nexthop of its block.</summary>
    public static void Attach(NetlinkSocket notifications, uint ownPort, KernelSettings settings)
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
        Attach(notifications, program);
    }

    /// <summary>Lets through all but what concerns the routes and nexthops of any Pawl.</summary>
    public static void AttachForAllOthers(NetlinkSocket notifications) => Attach(
        notifications,
        [
            .. DropPawls(MessageType.NewRoute, MessageType.DeleteRoute, KernelRoute.HeaderSize, KernelRoute.NexthopAttribute),
            .. DropPawls(MessageType.NewNexthop, MessageType.DeleteNexthop, KernelNexthop.HeaderSize, KernelNexthop.IdAttribute),
            Accept,
        ]);

    private static unsafe void Attach(NetlinkSocket notifications, Instruction[] program)
    {
        fixed (Instruction* first = program)
        {
            var filter = new Program((ushort)program.Length, (nint)first);
            notifications.Handle.Set(KernelSocket.SocketLevel, AttachFilter, filter, "filter netlink notifications");
        }
    }

    // Drops a message of these two types if the attribute is an id of Pawl's.
    private static Instruction[] DropPawls(MessageType added, MessageType deleted, int headerSize, ushort attribute)
    {
        var masked = LoadMasked(headerSize, attribute, NexthopBlock.Marker);
        return
        [
            new(LoadHalfWord, 0, 0, 4),
            new(JumpIfEqual, 1, 0, AsLoaded(added)),
            new(JumpIfEqual, 0, (byte)(masked.Length + 2), AsLoaded(deleted)),
            .. masked,
            new(JumpIfEqual, 0, 1, AsLoaded(NexthopBlock.Marker)),
            Drop,
        ];
    }

    // Drops the message unless the attribute has the value.
    private static Instruction[] Require(int headerSize, ushort attribute, uint mask, uint value) =>
        [.. LoadMasked(headerSize, attribute, mask), new(JumpIfEqual, 1, 0, AsLoaded(value)), Drop];

    // The kernel leaves out an attribute that is zero, so one that is missing loads as zero.
    private static Instruction[] LoadMasked(int headerSize, ushort attribute, uint mask) =>
    [
        new(LoadConstant, 0, 0, (uint)(NetlinkMessage.HeaderSize + headerSize)),
        new(LoadIndexConstant, 0, 0, attribute),
        new(LoadWord, 0, 0, FindAttribute),
        new(JumpIfEqual, 3, 0, 0),
        new(CopyToIndex, 0, 0, 0),
        new(LoadIndexedWord, 0, 0, NetlinkAttributes.HeaderSize),
        new(And, 0, 0, AsLoaded(mask)),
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
