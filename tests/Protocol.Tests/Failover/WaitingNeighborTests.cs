using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Failover;

/// <summary>The DR of a LAN has lost its router grain, and the update of one neighbor is waiting for it.</summary>
public class WaitingNeighborTests
{
    private static readonly Prefix Prefix = Prefix.Parse("192.0.2.0/24");

    private readonly Network _network = new();
    private readonly Segment _lan;
    private readonly Port _port;
    private readonly SimulatedRouter _bystander;
    private readonly SimulatedRouter _sender;

    public WaitingNeighborTests()
    {
        _bystander = _network.AddRouter();
        _sender = _network.AddRouter();
        var router = _network.AddRouter();
        _lan = _network.Lan(_bystander, _sender, router);
        _port = router[_lan];

        // The bystander hears no update, so it sends nothing but Hellos.
        var speaker = _network.AddSpeaker(_sender);
        _network.Converge();
        _network.Run(10);
        _lan.Loses = packet => packet.From == _bystander[_lan] && packet.Body is not Protocol.Packets.Hello;

        router.FailOver(TimeSpan.FromSeconds(18));
        speaker.External(Prefix, metric: 1);
        _network.Run(1);
    }

    [Fact]
    public void The_other_neighbors_hellos_are_still_read()
    {
        var accepted = _port.Status!.Accepted;

        _network.Run(10);

        Assert.InRange(_port.Status!.Accepted - accepted, 9, 12);
    }

    [Fact]
    public void A_neighbor_that_dies_meanwhile_is_noticed_and_the_one_that_waits_stays_full()
    {
        var changes = _sender[_lan].Notices.Count;
        _bystander.Crash();

        _network.RunUntil(() => _port.StateOf(_bystander[_lan]) == NeighborState.Down, seconds: 6);

        _network.Converge();
        Assert.NotNull(_port.Router.RouteTo(Prefix));
        Assert.DoesNotContain(
            _sender[_lan].Notices.Skip(changes),
            noted => noted.Notice is Protocol.Interfaces.NeighborChanged changed && changed.Neighbor.RouterId == _port.Owner);
    }
}
