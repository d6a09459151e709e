using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using static Pawl.Protocol.Neighbors.NeighborEvent;
using static Pawl.Protocol.Neighbors.NeighborState;

namespace Pawl.Protocol.Tests.Neighbors;

public class NeighborStateTests
{
    private readonly Network _network = new();

    [Theory]
    [InlineData(Down, HelloReceived, true, Init)]
    [InlineData(Down, TwoWayReceived, true, Down)]
    [InlineData(Init, TwoWayReceived, true, ExStart)]
    [InlineData(Init, TwoWayReceived, false, TwoWay)]
    [InlineData(Init, OneWayReceived, true, Init)]
    [InlineData(TwoWay, AdjacencyOk, true, ExStart)]
    [InlineData(TwoWay, SequenceMismatch, false, TwoWay)]
    [InlineData(ExStart, NegotiationDone, true, Exchange)]
    [InlineData(Exchange, LoadingDone, true, Exchange)]
    [InlineData(Loading, LoadingDone, true, Full)]
    [InlineData(Loading, BadLinkStateRequest, true, ExStart)]
    [InlineData(Full, HelloReceived, true, Full)]
    [InlineData(Full, SequenceMismatch, true, ExStart)]
    [InlineData(Full, AdjacencyOk, true, Full)]
    [InlineData(Full, AdjacencyOk, false, TwoWay)]
    [InlineData(Full, OneWayReceived, true, Init)]
    [InlineData(Full, Kill, true, Down)]
    public void A_state_follows_the_table_of_section_10_3(NeighborState from, NeighborEvent happened, bool wanted, NeighborState to) =>
        Assert.Equal(to, from.After(happened, wanted, requestsLeft: false));

    [Fact]
    public void A_silent_neighbor_goes_down_one_dead_interval_after_its_last_packet()
    {
        var (near, far) = Pair();

        near.Segment.IsCut = true;
        var last = near.Segment.Recording.Last(packet => packet.From == far).At;
        _network.RunUntil(() => near.StateOf(far) == Down);

        Assert.InRange((_network.Time.Now - last).TotalSeconds, 4, 4.2);
    }

    [Fact]
    public void A_neighbor_that_does_not_hear_us_stays_in_init()
    {
        var (near, far) = Pair();

        near.Segment.Loses = packet => packet.From == near;
        _network.Run(20);

        Assert.Equal((Init, Down), (near.StateOf(far), far.StateOf(near)));
    }

    [Fact]
    public void A_recorded_session_is_refused_after_the_neighbor_went_down_and_after_a_crash()
    {
        var (near, far) = Pair();
        var session = near.Segment.Recording.FindAll(packet => packet.From == far);
        _network.Run(2);
        far.Router.Crash();
        _network.RunUntil(() => near.StateOf(far) == Down);

        session.ForEach(near.Segment.Replay);
        _network.Run(1);
        Assert.Equal(session.Count, near.Drops(Verdict.Replayed));

        near.Router.Crash();
        near.Router.Start();
        _network.Run(1);
        session.ForEach(near.Segment.Replay);
        _network.Run(1);
        Assert.Equal(session.Count, near.Drops(Verdict.Replayed));
    }

    private (Port Near, Port Far) Pair()
    {
        var link = _network.Link(_network.AddRouter(), _network.AddRouter());
        _network.Converge();
        return (_network.Routers[0][link], _network.Routers[1][link]);
    }
}
