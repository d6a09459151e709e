using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Netlink;

namespace Pawl.Edge.Linux.Links;

/// <summary>A device as netlink describes it: <c>struct ifinfomsg</c> and its attributes.</summary>
internal readonly record struct KernelLink(int Index, string Name, int Mtu, bool IsUp, bool IsLoopback, bool IsPointToPoint = false)
{
    private const int HeaderSize = 16;
    private const ushort NameAttribute = 3;
    private const ushort MtuAttribute = 4;
    private const ushort InfoAttribute = 18;
    private const ushort KindAttribute = 1;
    private const ushort DetailsAttribute = 29;
    private const uint SkipStatistics = 8;
    private const uint Loopback = 0x8;
    private const uint PointToPoint = 0x10;

    // IFF_UP, IFF_RUNNING and IFF_LOWER_UP: enabled, not dormant, and with carrier.
    private const uint Working = 0x1 | 0x40 | 0x10000;

    /// <summary>It takes its speed from the devices below it.</summary>
    public bool IsStacked { get; init; }

    public static void RequestAll(NetlinkWriter writer)
    {
        writer.Begin(MessageType.GetLink, MessageFlags.Dump, HeaderSize);
        writer.Add(DetailsAttribute, SkipStatistics);
    }

    public static KernelLink? Read(NetlinkMessage message)
    {
        // A bridge announces and deletes its ports with the same messages under its own family, while the device stays.
        var body = message.Body;
        if (message.Type is not (MessageType.NewLink or MessageType.DeleteLink) || body.Length < HeaderSize || body[0] != 0)
            return null;

        var attributes = new NetlinkAttributes(body[HeaderSize..]);
        if (attributes.Text(NameAttribute) is not { } name || attributes.Number(MtuAttribute) is not { } mtu)
            return null;

        var flags = MemoryMarshal.Read<uint>(body[8..]);
        var index = MemoryMarshal.Read<int>(body[4..]);
        var kind = new NetlinkAttributes(attributes.Bytes(InfoAttribute)).Text(KindAttribute);
        return new(index, name, (int)mtu, (flags & Working) == Working, (flags & Loopback) != 0, (flags & PointToPoint) != 0)
        {
            IsStacked = kind is "bond" or "team" or "bridge" or "vlan" or "macvlan" or "ipvlan",
        };
    }
}
