using Pawl.Edge.Linux.Forwarding;
using Pawl.Edge.Linux.Links;
using Pawl.Edge.Linux.Netlink;
using Pawl.Edge.Linux.Sockets;

namespace Pawl.Edge.Tests.Linux;

/// <summary>The bytes follow linux/netlink.h, rtnetlink.h and nexthop.h on a little-endian host.</summary>
public sealed class WireFormatTests
{
    private const string Route = "3c000000 1800 0106 01000000 00000000  02180000 00bc0001 00000000"
        + " 0800 0100 ac100100  0800 0f00 fe000000  0800 0600 6e000000  0800 1e00 010000c0";

    private const string Gateway = "30000000 6800 0106 01000000 00000000  0200bc00 04000000"
        + " 0800 0100 010000c0  0800 0500 03000000  0800 0600 0a000102";

    private const string Group = "34000000 6800 0101 01000000 00000000  0000bc00 00000000"
        + " 0800 0100 030000c0  1400 0200 010000c0 00000000 020000c0 00000000";

    private const string Link = "34000000 1000 0000 00000000 00000000  00000100 03000000 41000100 00000000"
        + " 0900 0300 6574683000 000000  0800 0400 dc050000";

    private const string Address = "28000000 1400 0000 00000000 00000000  02200100 03000000  0800 0100 0a080002  0800 0200 0a090001";

    private const string Error =
        "2c000000 0200 0003 07000000 00000000  efffffff  3c000000 1800 0106 07000000 00000000  0700 0100 6e6f00 00";

    private readonly NetlinkWriter _writer = new();

    [Fact]
    public void A_route_is_created_exclusively_and_reads_back()
    {
        KernelRoute.Write(_writer, new(RouteAction.Create, Prefix.Parse("172.16.1.0/24"), 0xC0000001), new());

        Assert.Equal(Bytes(Route), _writer.Written.ToArray());
        Assert.Equal(new KernelRoute(Prefix.Parse("172.16.1.0/24"), 254, 110, 0xC0000001), KernelRoute.Read(Message(Route)));
    }

    [Fact]
    public void A_gateway_is_written_and_reads_back()
    {
        var nexthop = new KernelNexthop(0xC0000001, new(3, Ipv4Address.Parse("10.0.1.2"), OnLink: true), []);
        KernelNexthop.Create(_writer, nexthop);

        Assert.Equal(Bytes(Gateway), _writer.Written.ToArray());
        Assert.Equal(nexthop, KernelNexthop.Read(Message(Gateway)));
    }

    [Fact]
    public void A_group_is_replaced_without_being_created_and_reads_back()
    {
        var nexthop = new KernelNexthop(0xC0000003, default, [0xC0000001, 0xC0000002]);
        KernelNexthop.Replace(_writer, nexthop);

        Assert.Equal(Bytes(Group), _writer.Written.ToArray());
        Assert.Equal(nexthop, KernelNexthop.Read(Message(Group)));
    }

    [Fact]
    public void The_ids_of_the_default_table_are_those_that_earlier_versions_left() =>
        Assert.Equal(0xFDB0_0000, NexthopBlock.For(new()).First);

    [Fact]
    public void A_link_is_read_across_padding_and_a_bridge_port_is_no_link()
    {
        Assert.Equal(new KernelLink(3, "eth0", 1500, IsUp: true, IsLoopback: false), KernelLink.Read(Message(Link)));
        Assert.Null(KernelLink.Read(Message(Link.Replace(" 00000100 ", " 07000100 "))));
    }

    [Fact]
    public void An_address_keeps_its_peer() =>
        Assert.Equal("10.9.0.1 peer 10.8.0.2/32", KernelAddress.Read(Message(Address))?.Address.ToString());

    [Fact]
    public void An_error_carries_the_kernels_explanation_and_an_acknowledgement_is_none()
    {
        Assert.Equal(new NetlinkError(17, "no"), NetlinkError.Read(Message(Error)));
        Assert.Null(NetlinkError.Read(Message(Error.Replace("efffffff", "00000000"))));
    }

    [Theory]
    [InlineData("")]
    [InlineData("1000")]
    [InlineData("00000000 1800 0000 00000000 00000000")]
    [InlineData("0f000000 1800 0000 00000000 00000000")]
    [InlineData("11000000 1800 0000 00000000 00000000")]
    [InlineData("ffffffff 1800 0000 00000000 00000000")]
    public void A_message_of_impossible_length_ends_the_datagram(string hex)
    {
        ReadOnlySpan<byte> datagram = Bytes(hex);
        Assert.False(NetlinkMessage.TryTake(ref datagram, out _));
    }

    [Theory]
    [InlineData("0800 0100", "0000 0100")]
    [InlineData("0800 0100", "ff00 0100")]
    [InlineData("0800 1e00", "0700 1e00")]
    [InlineData("02180000", "02210000")]
    [InlineData("02180000", "0a180000")]
    public void A_malformed_or_foreign_route_is_not_read(string good, string bad) =>
        Assert.Null(KernelRoute.Read(Message(Route.Replace(good, bad))));

    [Theory]
    [InlineData(Route)]
    [InlineData(Gateway)]
    [InlineData(Group)]
    [InlineData(Link)]
    [InlineData(Address)]
    [InlineData(Error)]
    public void No_truncation_or_wrong_byte_makes_a_reader_throw(string hex)
    {
        var whole = Bytes(hex);
        for (var length = NetlinkMessage.HeaderSize; length <= whole.Length; length++)
        {
            for (var change = 4 * 256; change < length * 256; change++)
            {
                var bytes = whole[..length];
                (bytes[0], bytes[change / 256]) = ((byte)length, (byte)change);
                ReadOnlySpan<byte> datagram = bytes;
                Assert.True(NetlinkMessage.TryTake(ref datagram, out var m));
                object?[] read =
                    [KernelRoute.Read(m), KernelNexthop.Read(m), KernelLink.Read(m), KernelAddress.Read(m), NetlinkError.Read(m)];
                Assert.True(read.Count(value => value is not null) <= 1);
            }
        }
    }

    [Fact]
    public void Ip_options_are_skipped()
    {
        var datagram = Ipv4Packet.Read(Bytes("46c0001a 00000000 0259 0000 0a000101 e0000005 94040000 0201"))!.Value;

        Assert.Equal(("10.0.1.1", "224.0.0.5", 2), ($"{datagram.Source}", $"{datagram.Destination}", (int)datagram.Ttl));
        Assert.Equal([2, 1], datagram.Payload.ToArray());
    }

    [Theory]
    [InlineData("45c00014")]
    [InlineData("65c00014 00000000 0159 0000 0a000101 e0000005")]
    [InlineData("44c00014 00000000 0159 0000 0a000101 e0000005")]
    [InlineData("4fc00014 00000000 0159 0000 0a000101 e0000005")]
    [InlineData("45c00015 00000000 0159 0000 0a000101 e0000005")]
    public void A_malformed_ip_header_gives_no_datagram(string hex) => Assert.Null(Ipv4Packet.Read(Bytes(hex)));

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));

    private static NetlinkMessage Message(string hex)
    {
        ReadOnlySpan<byte> datagram = Bytes(hex);
        Assert.True(NetlinkMessage.TryTake(ref datagram, out var message) && datagram.IsEmpty);
        return message;
    }
}
