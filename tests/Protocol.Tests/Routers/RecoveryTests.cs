using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Routers;

/// <summary>A speaker, a router next to it, and one beyond.</summary>
public class RecoveryTests
{
    private static readonly Prefix Prefix = Prefix.Parse("192.0.2.0/24");

    private readonly Network _network = new();
    private readonly SimulatedRouter _near;
    private readonly SimulatedRouter _far;
    private readonly Segment _link;
    private readonly Speaker _speaker;

    public RecoveryTests()
    {
        (_near, _far) = (_network.AddRouter(), _network.AddRouter());
        (_link, _speaker) = (_network.Link(_near, _far), _network.AddSpeaker(_near));
        _network.Run(30);
    }

    [Fact]
    public void The_lease_keeps_a_neighbor_full_through_an_outage_of_several_dead_intervals()
    {
        _far[_link].Notices.Clear();

        _near[_link].FailOver(TimeSpan.FromSeconds(15));
        _speaker.External(Prefix, 1);
        _network.Converge();

        Assert.Empty(_far[_link].Changes);
        Assert.InRange(_near[_link].Edge.LeaseHellos, 10, 15);
    }

    [Fact]
    public void A_neighbor_notices_an_outage_that_outlasts_the_lease()
    {
        _near[_link].FailOver(TimeSpan.FromSeconds(60));

        _network.RunUntil(() => _far[_link].StateOf(_near[_link]) == NeighborState.Down, seconds: 30);
        _network.Converge();
    }

    [Fact]
    public void A_successor_keeps_the_sequence_number_of_its_lsa_and_floods_what_was_not_acknowledged()
    {
        var own = _far.Find(LsaKey.OfRouter(_near.Id))?.Header.Sequence;
        _link.Loses = packet => packet.Body is LinkStateUpdate;
        _speaker.External(Prefix, 1);
        _network.RunUntil(() => _speaker.IsSettled);

        _near.FailOver(TimeSpan.FromSeconds(1));
        _near.Ports.ForEach(port => port.FailOver(TimeSpan.FromSeconds(2)));
        _link.Loses = null;
        _network.Converge();

        Assert.Contains(Prefix, _far.Kernel.Routes);
        Assert.Equal(own, _far.Find(LsaKey.OfRouter(_near.Id))?.Header.Sequence);
    }

    [Fact]
    public void An_lsa_that_was_acknowledged_but_not_journalled_is_fetched_again()
    {
        _far.JournalIsDown = true;
        _speaker.External(Prefix, 1);
        _network.Converge();

        _far.FailOver(TimeSpan.FromSeconds(1));
        _network.Converge();

        Assert.Contains(new(NeighborState.Full, NeighborState.ExStart, NeighborEvent.SequenceMismatch), _far[_link].Changes);
        Assert.NotNull(_far.RouteTo(Prefix));
    }

    [Fact]
    public void A_checkpoint_cannot_revive_a_neighbor_that_a_flush_did_not_wait_for()
    {
        var lsa = _speaker.External(Prefix, 1);
        _network.Converge();
        var ospf = _near[_link].Core!;
        var (report, seen) = (ospf.Report(), ospf.Seen);
        _link.IsCut = true;
        _network.Converge();
        _speaker.Withdraw(lsa.Key);
        _network.Converge();

        Assert.False(_near.Core.Recovery.Rejoin(report, seen, continues: true, _near.Now));
    }

    [Fact]
    public void After_a_crash_the_kernel_keeps_every_route_that_still_holds_and_loses_the_rest()
    {
        var lsa = _speaker.External(Prefix, 1);
        _network.Converge();
        _far.Kernel.Withdrawn.Clear();

        _far.Crash();
        _speaker.Withdraw(lsa.Key);
        _network.Run(10);
        _far.Start();
        _network.Converge();

        Assert.Equal([Prefix], _far.Kernel.Withdrawn);
    }

    [Fact]
    public void A_router_that_leaves_flushes_its_lsas_first_and_its_routes_last()
    {
        _near.Tell((router, now) => router.Depart(Departure.Withdrawing, now));
        _network.RunUntil(() => _near.Core.HasWithdrawn, seconds: 3);
        Assert.Null(_far.RouteTo(_near.Loopback));
        Assert.Contains(_far.Loopback, _near.Kernel.Routes);

        _near.Depart();
        _network.Run(0.5);

        Assert.Empty(_near.Kernel.Routes);
        Assert.Equal(NeighborState.Init, _far[_link].StateOf(_near[_link]));
    }
}
