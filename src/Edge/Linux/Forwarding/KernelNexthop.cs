using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Configuration;

namespace Pawl.Edge.Linux.Forwarding;

/// <param name="Address">All zeros if the destination is on the link itself.</param>
/// <param name="OnLink">The kernel is told to reach the address directly, although no subnet of the link holds it.</param>
internal readonly record struct Gateway(int LinkIndex, IpAddress Address, bool OnLink, bool Discards = false)
{
    /// <summary>An IPv6 route cannot use the blackhole of IPv4.</summary>
    public static Gateway Blackhole(IpFamily family) => new(0, new(family, 0), OnLink: false, Discards: true);
}

/// <summary>A nexthop object as netlink describes it: <c>struct nhmsg</c> and its attributes. It has a gateway or members.</summary>
internal readonly record struct KernelNexthop(
    uint Id, Gateway Gateway, ValueList<uint> Members, byte Protocol = KernelSettings.OspfProtocol)
{
    public const int HeaderSize = 8;
    public const ushort IdAttribute = 1;

    private const ushort GroupAttribute = 2;
    private const ushort BlackholeAttribute = 4;
    private const ushort LinkAttribute = 5;
    private const ushort GatewayAttribute = 6;
    private const byte OnLinkFlag = 4;

    // struct nexthop_grp: an id, then a weight less one.
    private const int MemberSize = 8;

    public bool IsGroup => Members.Count > 0;

    public static void RequestAll(NetlinkWriter writer) => writer.Begin(MessageType.GetNexthop, MessageFlags.Dump, HeaderSize);

    public static void Create(NetlinkWriter writer, KernelNexthop nexthop) =>
        nexthop.Write(writer, MessageFlags.Create | MessageFlags.Exclusive);

    /// <summary>Refused if the object is gone: its routes went with it, and creating it again would hide that.</summary>
    public static void Replace(NetlinkWriter writer, KernelNexthop nexthop) => nexthop.Write(writer, MessageFlags.Replace);

    public static void Delete(NetlinkWriter writer, uint id)
    {
        writer.Begin(MessageType.DeleteNexthop, 0, HeaderSize);
        writer.Add(IdAttribute, id);
    }

    public static KernelNexthop? Read(NetlinkMessage message)
    {
        var body = message.Body;
        if (message.Type != MessageType.NewNexthop || body.Length < HeaderSize)
            return null;

        var attributes = new NetlinkAttributes(body[HeaderSize..]);
        var group = attributes.Bytes(GroupAttribute);
        if (attributes.Number(IdAttribute) is not { } id || group.Length % MemberSize != 0)
            return null;

        var members = new uint[group.Length / MemberSize];
        for (var i = 0; i < members.Length; i++)
            members[i] = MemoryMarshal.Read<uint>(group[(i * MemberSize)..]);

        var onLink = (MemoryMarshal.Read<uint>(body[4..]) & OnLinkFlag) != 0;
        var family = message.Family ?? IpFamily.Ipv4;
        var address = attributes.Address(GatewayAttribute, family) ?? new(family, 0);
        var gateway = new Gateway((int)(attributes.Number(LinkAttribute) ?? 0), address, onLink);
        return new(id, attributes.Has(BlackholeAttribute) ? Gateway.Blackhole(family) : gateway, [.. members], body[2]);
    }

    private void Write(NetlinkWriter writer, int flags)
    {
        var header = writer.Begin(MessageType.NewNexthop, flags, HeaderSize);
        header[0] = IsGroup ? default(byte) : KernelFamily.Of(Gateway.Address.Family).Domain;
        header[2] = Protocol;
        MemoryMarshal.Write(header[4..], Gateway.OnLink ? OnLinkFlag : 0u);
        writer.Add(IdAttribute, Id);
        if (IsGroup)
        {
            var group = writer.Reserve(GroupAttribute, Members.Count * MemberSize);
            for (var i = 0; i < Members.Count; i++)
                MemoryMarshal.Write(group[(i * MemberSize)..], Members[i]);
        }
        else if (Gateway.Discards)
        {
            writer.Reserve(BlackholeAttribute, 0);
        }
        else
        {
            writer.Add(LinkAttribute, (uint)Gateway.LinkIndex);
            if (!Gateway.Address.IsUnspecified)
                writer.Add(GatewayAttribute, Gateway.Address);
        }
    }
}
