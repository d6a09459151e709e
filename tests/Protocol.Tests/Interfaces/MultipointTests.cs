using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public class MultipointTests
{
    private readonly Network _network = new();

    [Theory]
    [InlineData(AuthenticationMode.None)]
    [InlineData(AuthenticationMode.Simple)]
    [InlineData(AuthenticationMode.Cryptographic)]
    [InlineData(AuthenticationMode.Extended)]
    public void Spokes_reach_each_other_through_the_hub_and_nobody_advertises_the_subnet(AuthenticationMode mode)
    {
        _network.Settings = _network.Settings with { Authentication = Keying.Of(mode) };
        var cloud = Cloud.Star(_network, 3);

        cloud.Settle();

        var route = cloud[1].Router.RouteTo(new(cloud[2].Address, 32))!;
        Assert.Equal((20u, cloud[0].Address), (route.Cost, Assert.Single(route.NextHops).Address));
        Assert.Null(cloud[1].Router.RouteTo(cloud.Segment.Prefix));
        Assert.DoesNotContain(cloud.Segment.Recording, packet => packet.Datagram.Destination.IsMulticast);
    }

    [Fact]
    public void With_broadcast_only_hellos_are_multicast_and_every_pair_is_adjacent()
    {
        var cloud = Cloud.Build(_network, _network.Settings with { Type = NetworkType.PointToMultipoint }, 4);

        cloud.Settle();

        Assert.All(cloud.Ports, port => Assert.Equal(3, cloud.Ports.Count(other => port.StateOf(other) == NeighborState.Full)));
        Assert.All(cloud.Segment.Recording, packet => Assert.Equal(packet.Body is Hello, packet.Datagram.Destination.IsMulticast));
        Assert.DoesNotContain(cloud[0].Router.Database, held => held.Lsa.Key.Type == LsaType.Network);
    }

    [Fact]
    public void An_lsa_crosses_each_circuit_once_and_is_acknowledged_to_its_sender_alone()
    {
        var cloud = Cloud.Star(_network, 4);
        cloud.Settle();
        cloud.Segment.Recording.Clear();

        cloud[1].Settings = cloud[1].Settings with { Cost = 7 };
        _network.Run(20);

        IEnumerable<(uint, uint)> Hops(PacketType type) => cloud.Segment.Recording.Where(packet => packet.Header.Type == type)
            .Select(packet => (packet.Datagram.Source.ToIpv4().Value & 0xFF, packet.Datagram.Destination.ToIpv4().Value & 0xFF)).Order();
        Assert.Equal([(1u, 3u), (1, 4), (2, 1)], Hops(PacketType.LinkStateUpdate));
        Assert.Equal([(1u, 2u), (3, 1), (4, 1)], Hops(PacketType.LinkStateAck));
    }

    [Fact]
    public void A_neighbor_may_have_a_cost_of_its_own()
    {
        var cloud = Cloud.Build(_network, _network.Settings with { Type = NetworkType.PointToMultipoint }, 3);
        cloud.Settle();

        cloud[0].Settings = cloud[0].Settings with { Neighbors = [new(cloud[2].Address, Cost: 50)] };
        cloud.Settle();

        var route = cloud[0].Router.RouteTo(cloud[2].Router.Loopback)!;
        Assert.Equal((20u, cloud[1].Address), (route.Cost, Assert.Single(route.NextHops).Address));
    }

    [Fact]
    public void Multicast_is_turned_off_without_a_change_of_state()
    {
        var cloud = Cloud.Build(_network, _network.Settings with { Type = NetworkType.PointToMultipoint }, 3);
        cloud.Settle();
        var changes = cloud.Ports.Sum(port => port.Changes.Count());

        cloud.Ports.ForEach(port => port.Settings = port.Settings with { NonBroadcast = true });
        cloud.Segment.Loses = packet => packet.Datagram.Destination.IsMulticast;
        _network.Run(20);

        Assert.Equal(changes, cloud.Ports.Sum(port => port.Changes.Count()));
    }
}
