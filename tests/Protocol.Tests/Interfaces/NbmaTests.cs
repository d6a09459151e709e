using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public class NbmaTests
{
    private readonly Network _network = new();

    [Theory]
    [InlineData(AuthenticationMode.None)]
    [InlineData(AuthenticationMode.Simple)]
    [InlineData(AuthenticationMode.Cryptographic)]
    [InlineData(AuthenticationMode.Extended)]
    public void Routers_elect_and_route_directly_without_a_single_multicast(AuthenticationMode mode)
    {
        _network.Settings = _network.Settings with { Authentication = Keying.Of(mode) };
        var cloud = Cloud.Nbma(_network, 3, 2, 1, 0);

        cloud.Settle();

        Assert.Equal(
            [InterfaceState.Dr, InterfaceState.Backup, InterfaceState.DrOther, InterfaceState.DrOther],
            cloud.Ports.Select(port => port.Status!.State));
        Assert.Equal([NeighborState.Full, NeighborState.Full, NeighborState.Down], cloud.Ports[..3].Select(cloud[3].StateOf));
        Assert.Equal([new(cloud[3].Name, cloud[2].Address)], cloud[3].Router.RouteTo(cloud[2].Router.Loopback)!.NextHops);
        Assert.DoesNotContain(cloud.Segment.Recording, packet => packet.Datagram.Destination.IsMulticast);
    }

    [Fact]
    public void Only_the_designated_routers_exchange_hellos_with_an_ineligible_one()
    {
        var cloud = Cloud.Nbma(_network, 3, 2, 1, 1, 0);
        cloud.Settle();

        cloud.Segment.Recording.Clear();
        _network.Run(30);

        Assert.Equal([true, true, false, false], cloud.Ports[..4].Select(port => cloud.Hellos(port, cloud[4]).Count > 0));
        Assert.Equal([true, true, false, false], cloud.Ports[..4].Select(port => cloud.Hellos(cloud[4], port).Count > 0));
        Assert.Equal(NeighborState.TwoWay, cloud[2].StateOf(cloud[3]));
    }

    [Fact]
    public void A_silent_neighbor_is_in_attempt_for_a_dead_interval_and_is_then_polled_until_it_answers()
    {
        var cloud = Cloud.Nbma(_network, 1, 0);
        var (caller, silent) = (cloud[0], cloud[1]);
        caller.Settings = caller.Settings with { Neighbors = [new(silent.Address)] };
        cloud.Segment.IsCut = true;

        _network.Run(3);
        Assert.Equal(NeighborState.Attempt, Cloud.ViewOf(caller, silent)?.Status.State);
        Assert.InRange(cloud.Hellos(caller, silent).Count, 3, 4);
        _network.Run(5);
        cloud.Segment.Recording.Clear();
        _network.Run(50);

        var polls = cloud.Hellos(caller, silent);
        Assert.InRange(polls.Count, 4, 5);
        Assert.All(polls.Zip(polls.Skip(1)), pair => Assert.InRange((pair.Second - pair.First).TotalSeconds, 9.9, 11.1));
        Assert.Equal("It is silent, and is polled every 10 s.", Cloud.ViewOf(caller, silent)?.Hint);
        Assert.Empty(cloud.Hellos(silent, caller));

        cloud.Segment.IsCut = false;
        _network.RunUntil(() => caller.StateOf(silent) == NeighborState.Full, seconds: 13);
    }

    [Fact]
    public void A_router_that_becomes_bdr_starts_to_poll_the_ineligible()
    {
        var cloud = Cloud.Nbma(_network, 3, 2, 1, 0);
        cloud.Settle();

        cloud[0].Router.Crash();

        _network.RunUntil(() => cloud[2].Status!.State == InterfaceState.Backup);
        _network.RunUntil(() => cloud[3].StateOf(cloud[2]) >= NeighborState.TwoWay, seconds: 1);
        cloud.Settle();
        Assert.Equal(NeighborState.Full, cloud[3].StateOf(cloud[2]));
    }

    [Fact]
    public void A_neighbor_is_added_and_removed_without_disturbing_the_others()
    {
        var cloud = Cloud.Nbma(_network, 1, 0, 0);
        var absent = new ConfiguredNeighbor(Ipv4Address.Parse("10.0.1.99"));
        cloud[0].Settings = cloud[0].Settings with { Neighbors = [new(cloud[1].Address), absent] };
        _network.Run(20);
        Assert.Equal([NeighborState.Full, NeighborState.Down], cloud.Ports[1..].Select(cloud[0].StateOf));
        var changes = cloud[1].Changes.Count();

        cloud[0].Settings = cloud[0].Settings with { Neighbors = [new(cloud[1].Address), new(cloud[2].Address)] };
        cloud.Settle();

        Assert.Equal(changes, cloud[1].Changes.Count());
        Assert.Equal([cloud[1].Address, cloud[2].Address], cloud[0].Status!.Neighbors.Select(view => view.Key.Address));
    }

    [Fact]
    public void A_neighbor_outside_the_subnet_is_sent_nothing_and_shown_with_the_reason()
    {
        var cloud = Cloud.Nbma(_network, 1);
        cloud[0].Settings = cloud[0].Settings with { Neighbors = [new(Ipv4Address.Parse("10.0.2.2"))] };

        _network.Run(20);

        Assert.Empty(cloud.Segment.Recording);
        Assert.Contains("not in 10.0.1.0/24", Assert.Single(cloud[0].Status!.Neighbors).Hint);
    }

    [Fact]
    public void A_router_that_stops_says_goodbye_to_each_neighbor()
    {
        var cloud = Cloud.Nbma(_network, 1, 0, 0);
        cloud.Settle();

        cloud[0].Settings = cloud[0].Settings with { Passive = true };

        _network.RunUntil(() => cloud.Ports[1..].All(port => port.StateOf(cloud[0]) == NeighborState.Init), seconds: 0.5);
    }
}
