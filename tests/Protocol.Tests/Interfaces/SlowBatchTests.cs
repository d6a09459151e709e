using Pawl.Protocol.Authentication;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Interfaces;

/// <summary>While a batch waits for an overloaded router, the neighbor's Hellos pile up at the edge.</summary>
public sealed class SlowBatchTests() : HeldInterface("10.0.0.1/24")
{
    private static readonly Sender Peer = new(RouterId.Parse("2.2.2.2"), default, Ipv4Address.Parse("10.0.0.2"));
    private static readonly Hello Hello = new(Ipv4Address.Parse("255.255.255.0"), 10, OspfOptions.External, 1, 40, default, default, []);

    private Neighbor? _neighbor;

    [Fact]
    public void A_neighbor_lives_if_the_next_batch_is_slow_too_and_then_has_its_usual_dead_interval()
    {
        Hear(Peer, Hello);
        WorkOff(50);
        Assert.Equal(NeighborState.Init, After(20));

        Hear(Peer, Hello);
        WorkOff(0);

        Assert.Equal((NeighborState.Init, NeighborState.Down), (After(39), After(2)));
    }

    [Theory]
    [InlineData(9, 31)]
    [InlineData(30, 30)]
    [InlineData(100, 40)]
    public void A_silent_neighbor_is_excused_for_as_long_again_and_for_a_dead_interval_at_most(int took, int left)
    {
        Hear(Peer, Hello);
        WorkOff(took);

        Assert.Equal((NeighborState.Init, NeighborState.Down), (After(left - 1), After(2)));
    }

    private NeighborState After(int seconds)
    {
        for (var tick = 0; tick < seconds * 10; tick++)
        {
            Pass(0.1);
            Ospf.Tick(Now.Instant);
            WorkOff(0);
        }

        return _neighbor!.State;
    }

    /// <param name="seconds">What the first call takes.</param>
    private void WorkOff(int seconds)
    {
        for (; Ospf.NextCall(Now.Instant) is var (to, call); seconds = 0)
        {
            _neighbor ??= new(to, call.Context);
            Assert.Null(_neighbor.Begin(call, Now.Instant));
            Pass(seconds);
            Ospf.Apply(to, call, _neighbor.Finish(Now.Instant), Now.Instant);
        }
    }
}
