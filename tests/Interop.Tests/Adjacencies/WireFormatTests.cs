namespace Pawl.Interop.Tests.Adjacencies;

public sealed class WireFormatTests : InteropTest
{
    [Theory]
    [InlineData(RoutingProtocol.Ospfv2, "none")]
    [InlineData(RoutingProtocol.Ospfv2, "simple")]
    [InlineData(RoutingProtocol.Ospfv2, "hmac-sha-512")]
    [InlineData(RoutingProtocol.Ospfv3, "none")]
    [InlineData(RoutingProtocol.Ospfv3, "hmac-sha-512")]
    public async Task Tshark_finds_no_fault_and_no_fragment_in_any_packet_type(RoutingProtocol protocol, string authentication)
    {
        Bed.Protocols = [protocol];
        var (mtu, lsaSize) = protocol == RoutingProtocol.Ospfv2 ? (700, 36) : (1280, 48);
        var keying = Keying.Named(authentication);
        var (source, middle, sink) = (await Bed.Node(1), await Bed.Node(2), await Bed.Node(3));
        var (left, right) = (await Testbed.Link(1, source, middle), await Testbed.Link(2, middle, sink));
        foreach (var (node, link) in new[] { (source, left), (middle, left), (middle, right), (sink, right) })
            await node.Ip($"link set {link.Name} mtu {mtu}");
        var externals = External.Many(500);
        var capture = await Capture.Start(middle, "any");
        await Bird.Start(source, [left.Ospf(keying)], externals);
        await PawlRouter.Start(middle, left.Ospf(keying), right.Ospf(keying));

        // The second peer comes late, so that Pawl has a database of many packets to describe and to send.
        await middle.Learns(externals[^1].Prefix);
        await Bird.Start(sink, right.Ospf(keying));
        await sink.Learns(externals[^1].Prefix);
        var sent = await capture.Until(middle, packets => packets.DistinctBy(packet => packet.Type).Count() == 5);
        await capture.Stop();

        var fromPawl = protocol == RoutingProtocol.Ospfv2
            ? $"(ip.src == {left.Address(middle)} || ip.src == {right.Address(middle)})"
            : $"(ipv6.src == {left.LinkLocal(middle)} || ipv6.src == {right.LinkLocal(middle)})";
        Assert.Empty(await capture.Tshark(
            $"{fromPawl} && (!ospf || _ws.malformed || _ws.expert.severity >= warning || ip.flags.mf == 1 || ip.frag_offset > 0)"));
        var decoded = await capture.Tshark(fromPawl, "-O", "ospf");
        Assert.Equal(5, decoded.Where(line => line.Contains("Message Type:")).Distinct().Count());
        Assert.DoesNotContain(decoded, line => line.Contains("incorrect"));
        Assert.Contains(decoded, line => line.Contains(keying.Mode == AuthenticationMode.Cryptographic ? "0x0000 (None)" : "[correct]"));
        Assert.All(
            [PacketType.DatabaseDescription, PacketType.LinkStateUpdate],
            type => Assert.InRange(sent.Where(packet => packet.Type == type).Max(packet => packet.ToIp().Length), mtu - lsaSize, mtu));
    }
}
