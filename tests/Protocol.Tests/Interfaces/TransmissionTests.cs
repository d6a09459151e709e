using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public class TransmissionTests
{
    private readonly Network _network = new();

    [Theory]
    [InlineData(AuthenticationMode.None, 576)]
    [InlineData(AuthenticationMode.Cryptographic, 1500)]
    [InlineData(AuthenticationMode.Extended, 1500)]
    public void Packets_are_filled_until_one_more_item_would_exceed_the_mtu(AuthenticationMode mode, int mtu)
    {
        var speaker = _network.AddSpeaker(_network.AddRouter());
        for (var i = 0u; i < 500; i++)
            speaker.External(new(new(0x6400_0000 + (i << 8)), 24), 1);
        _network.Converge();

        (_network.Mtu, _network.Settings) = (mtu, _network.Settings with { Authentication = Keying.Of(mode) });
        var link = _network.Link(speaker.Peer.Router, _network.AddRouter());
        _network.Converge();

        int Room(PacketType type) => mtu - link.Recording.Where(packet => packet.Header.Type == type).Max(packet => packet.Size);
        Assert.InRange(Room(PacketType.DatabaseDescription), 0, LsaHeader.Size - 1);
        Assert.InRange(Room(PacketType.LinkStateUpdate), 0, 35);
        Assert.InRange(Room(PacketType.LinkStateAck), 0, LsaHeader.Size - 1);
    }

    [Fact]
    public void An_lsa_that_fits_no_packet_travels_alone()
    {
        var speaker = _network.AddSpeaker(_network.AddRouter());
        var large = speaker.Advertise(new(LsaType.Network, Ipv4Address.Parse("192.0.2.1"), speaker.Owner), new byte[2000]);
        _network.Converge();

        var link = _network.Link(speaker.Peer.Router, _network.AddRouter());
        _network.Converge();

        var oversized = Assert.Single(link.Recording, packet => packet.Size > link.Mtu);
        Assert.Equal(large.Key, Assert.Single(Assert.IsType<LinkStateUpdate>(oversized.Body).Lsas).Key);
    }

    [Fact]
    public void An_interface_that_stops_says_goodbye_so_its_neighbor_need_not_wait()
    {
        var link = _network.Link(_network.AddRouter(), _network.AddRouter());
        var (leaving, staying) = (_network.Routers[0][link], _network.Routers[1][link]);
        _network.Converge();

        leaving.Settings = leaving.Settings with { Passive = true };

        _network.RunUntil(() => staying.StateOf(leaving) == NeighborState.Init, seconds: 0.5);
    }

    [Theory]
    [InlineData(-400)]
    [InlineData(400)]
    public void A_wall_clock_that_jumps_moves_no_timer_and_no_age(int days)
    {
        static List<string> Packets(int days)
        {
            var network = new Network();
            var lan = network.Lan(network.AddRouter(), network.AddRouter());
            network.Run(2);
            network.Routers[0].WallClockError = TimeSpan.FromDays(days);
            network.Run(20);
            network.Routers[1].WallClockError = TimeSpan.FromDays(days);
            network.Run(1900);
            return [.. lan.Recording.Select(packet => $"{packet.At} {Convert.ToHexString(packet.Datagram.Payload.Span)}")];
        }

        Assert.Equal(Packets(0), Packets(days));
    }
}
