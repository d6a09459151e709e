using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.Failover;

/// <summary>A router that is one process, through its own crash. The segments check that its numbers only rise.</summary>
public class LoneProcessTests
{
    private readonly Network _network = new();
    private readonly SimulatedRouter _router;
    private readonly Port _own;
    private readonly Port _peer;

    public LoneProcessTests()
    {
        _router = _network.AddRouter(clustered: false);
        var peer = _network.AddRouter();
        var link = _network.Link(_router, peer);
        (_own, _peer) = (_router[link], peer[link]);
        _network.Converge();
    }

    [Fact]
    public void No_neighbor_notices_a_crash_that_is_over_within_the_dead_interval() => Seeds.Run(40, network =>
    {
        var time = network.Time;
        RandomNetwork.Build(network, time.Random.Next(2, 5), [2, 3], clustered: 0);
        var churn = new Churn(network);
        network.Converge();
        network.Run(3);
        var changes = Scenario.Changes(network);
        Scenario.ForgetWithdrawals(network);

        for (var i = 0; i < 5; i++)
        {
            var router = time.Pick(network.Routers);
            Scenario.Stir(network, churn);
            router.Crash();
            time.After(time.Seconds(0, 2), router.Start);
            if (time.Chance(0.3))
            {
                network.RunUntil(() => router.IsUp);
                network.Run(time.Seconds(0, 0.05));
                router.Crash();
                time.After(time.Seconds(0, 1), router.Start);
            }

            Scenario.Stir(network, churn);
            network.Run(time.Seconds(4, 8));
        }

        network.Converge();
        Assert.Equal(changes, Scenario.Changes(network));
        Assert.Empty(Scenario.LostLoopbacks(network));
    });

    [Theory]
    [InlineData("it is back after the dead interval")]
    [InlineData("the host has lost power")]
    [InlineData("the disk was full")]
    [InlineData("it has withdrawn")]
    public void It_starts_afresh_if(string what)
    {
        _own.Edge.ResumeDisk.IsFull = what == "the disk was full";
        if (what == "it has withdrawn")
            _router.Depart();
        _network.Run(3);
        _router.Crash();
        _own.Edge.ResumeDisk.IsFull = false;
        if (what == "the host has lost power")
            _own.Edge.ResumeDisk.Reboot();
        _network.Run(what == "it is back after the dead interval" ? 4.1 : 0.1);
        var changes = _own.Changes.Count();

        _router.Start();
        _network.Converge();

        Assert.Equal(NeighborState.Down, _own.Changes.ElementAt(changes).From);
    }

    [Fact]
    public void A_second_crash_at_any_moment_of_a_fresh_start_costs_the_kernel_no_route() => Seeds.Run(20, network =>
    {
        var (router, peer) = (network.AddRouter(clustered: false), network.AddRouter());
        var type = network.Time.Pick(NetworkType.Broadcast, NetworkType.PointToPoint);
        network.AddSegment(network.Settings with { Type = type }, router, peer);
        network.Converge();
        router.Crash();
        network.Run(10);

        router.Start();
        network.Run(network.Time.Seconds(0, 5));
        router.Crash();
        router.Start();

        network.Converge();
        Assert.All(router.Instances, own => Assert.DoesNotContain(peer[own.Protocol].Loopback, own.Kernel.Withdrawn));
    });

    [Fact]
    public void While_a_checkpoint_can_be_neither_replaced_nor_removed_only_hellos_leave()
    {
        _own.Edge.ResumeDisk.IsReadOnly = true;
        _own.Segment.Recording.Clear();
        _own.Settings = _own.Settings with { Cost = 77 };

        _network.Run(2);
        Assert.Empty(_own.Segment.Sent<LinkStateUpdate>(_own));
        Assert.NotEmpty(_own.Segment.Sent<Hello>(_own));

        _network.Converge();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void After_a_long_crash_a_grace_lsa_comes_before_the_first_hello_where_that_is_configured(bool isConfigured)
    {
        _router.Change(router => router with { GracefulRestart = router.GracefulRestart with { AfterCrash = isConfigured } });
        _network.Run(1);
        _router.Crash();
        _network.Run(10);
        _own.Segment.Recording.Clear();

        _router.Start();
        _network.Converge();

        var first = _own.Segment.Recording.First(packet => packet.From == _own).Body;
        Assert.Equal(isConfigured, first is LinkStateUpdate { Lsas: [var lsa] } && new GraceLsa(lsa).Reason == RestartReason.Unknown);
        Assert.Equal(NeighborState.Full, _peer.StateOf(_own));
    }
}
