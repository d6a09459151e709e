using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.Bfd;

/// <summary>Two routers on two links of equal cost, with BFD at 50 ms × 3.</summary>
public class BfdScenarioTests
{
    private static readonly BfdSettings Fast = new(TimeSpan.FromMilliseconds(50));

    private readonly Network _network = new();
    private readonly SimulatedRouter _router;
    private readonly SimulatedRouter _peer;

    public BfdScenarioTests()
    {
        _network.Settings = _network.Settings with { Bfd = Fast };
        _router = _network.AddRouter();
        _peer = _network.AddRouter();
    }

    private IEnumerable<InterfaceName> Ways => _router.Kernel.Routes[_peer.Loopback].Select(hop => hop.Interface);

    [Theory]
    [InlineData(NetworkType.PointToPoint, false)]
    [InlineData(NetworkType.PointToPoint, true)]
    [InlineData(NetworkType.Broadcast, false)]
    [InlineData(NetworkType.PointToMultipoint, false)]
    [InlineData(NetworkType.Nbma, false)]
    public void A_silent_cut_ends_the_adjacency_within_the_detection_time_and_it_comes_back(NetworkType type, bool unnumbered)
    {
        var link = _network.AddSegment(_network.Settings with { Type = type, Unnumbered = unnumbered }, _router, _peer);
        if (type == NetworkType.Nbma)
        {
            foreach (var (port, far) in new[] { (_router[link], _peer[link]), (_peer[link], _router[link]) })
                port.Settings = port.Settings with { Neighbors = [new(far.Address)], PollInterval = 4 };
        }

        var spare = _network.Link(_router, _peer);
        _network.Run(20);
        Assert.Equal(2, Ways.Count());

        link.IsCut = true;
        _network.Run(0.2);

        Assert.Equal(new(NeighborState.Full, NeighborState.Down, NeighborEvent.Bfd), _router[link].Changes.Last());
        _network.Run(0.1);
        Assert.Equal([spare.Name], Ways);
        link.IsCut = false;
        _network.Run(20);
        Assert.Equal((2, BfdState.Up), (Ways.Count(), StateOn(link)));
        Assert.Empty(_router.Edges[0].Host!.Avoided);
    }

    [Fact]
    public void With_no_silo_the_edge_drops_the_next_hop_by_itself_and_the_successor_ends_the_adjacency()
    {
        var link = Converged();
        _router[link].FailOver(TimeSpan.FromSeconds(2));
        _router.FailOver(TimeSpan.FromSeconds(2));

        link.IsCut = true;
        _network.Run(0.16);

        Assert.Equal([(_router[link].Link.Index, _peer[link].Address)], _router.Edges[0].Host!.Avoided);
        _network.RunUntil(() => _router[link].Changes.Last().Cause == NeighborEvent.Bfd, seconds: 3.5);
    }

    [Theory]
    [InlineData(false, NeighborState.Full)]
    [InlineData(true, NeighborState.TwoWay)]
    public void A_neighbor_without_bfd_forms_unless_it_is_strict(bool strict, NeighborState expected)
    {
        var link = _network.Link(_router, _peer);
        _router[link].Settings = link.Settings with { Bfd = Fast with { Strict = strict } };
        _peer[link].Settings = link.Settings with { Bfd = null };

        _network.Run(30);
        Assert.Equal((expected, BfdState.Down), (_router[link].StateOf(_peer[link]), StateOn(link)));

        _peer[link].Settings = link.Settings;
        _network.Converge();
    }

    [Fact]
    public void Two_strict_routers_keep_a_link_down_for_as_long_as_it_drops_bfd()
    {
        _network.Settings = _network.Settings with { Bfd = Fast with { Strict = true } };
        var link = Converged();

        link.DropsBfd = true;
        _network.Run(30);
        Assert.DoesNotContain(link.Name, Ways);

        link.DropsBfd = false;
        _network.Converge();
    }

    [Fact]
    public void Changing_the_timers_and_turning_bfd_off_and_on_cost_no_adjacency()
    {
        var link = Converged();
        var changes = Scenario.Changes(_network);

        foreach (var bfd in new[] { new(TimeSpan.FromSeconds(2), 1), Fast with { Strict = true }, null, Fast })
        {
            _router[link].Settings = link.Settings with { Bfd = bfd };
            _network.Run(10);
            Assert.Equal(bfd is null ? BfdState.Down : BfdState.Up, _peer[link].Status!.Bfd[0].Reading.State);
        }

        Assert.Equal(changes, Scenario.Changes(_network));
    }

    [Fact]
    public void Both_ends_may_restart_at_once()
    {
        _network.Settings = _network.Settings with { DeadInterval = 20 };
        var link = Converged();
        var changes = Scenario.Changes(_network);

        _router.Edges[0].Stop();
        _network.Run(0.1);
        _peer.Edges[0].Stop();
        _router.Edges[0].Start();
        _network.Run(10);
        _peer.Edges[0].Start();
        _network.Run(20);

        Assert.Equal((changes, BfdState.Up), (Scenario.Changes(_network), StateOn(link)));
    }

    [Fact]
    public void A_suspended_session_that_nobody_wants_any_more_says_admin_down()
    {
        Converged();
        var changes = Scenario.Changes(_network);

        _router.Edges[0].Stop();
        _router.Ports.ForEach(port => port.Settings = port.Settings with { Bfd = null });
        _network.Run(0.5);
        _router.Edges[0].Start();
        _network.Run(300);

        Assert.Equal(changes, Scenario.Changes(_network));
    }

    [Fact]
    public void No_session_falls_with_a_silo_or_with_an_edge_that_stops_in_good_order() => Seeds.Run(15, network =>
    {
        var time = network.Time;
        var churn = Scenario.Converged(network, severalEdges: 0.4);
        var bfd = Fast with { Strict = time.Chance(0.5) };
        var ports = network.Ports.Where(port => port.Segment.Stations.TrueForAll(station => station is Port)).ToList();
        ports.ForEach(port => port.Settings = port.Settings with { Bfd = bfd });
        network.Run(5);
        var changes = Scenario.Changes(network);
        var faults = new ClusterFaults(time, Outage, repair => time.After(Outage(), repair));

        for (var i = 0; i < 3; i++)
        {
            Scenario.Stir(network, churn);
            (time.Chance(0.5) ? time.Pick(faults.Survivable) : RestartEdge)(time.Pick(network.Routers));
            network.Run(15);
        }

        network.Converge();
        Assert.Equal(changes, Scenario.Changes(network));
        Assert.All(ports.SelectMany(port => port.Status!.Bfd), session => Assert.Equal(Fast.Interval * 3, session.Reading.DetectionTime));

        TimeSpan Outage() => time.Seconds(0, 6);

        void RestartEdge(SimulatedRouter router)
        {
            var edge = time.Pick(router.Edges);
            edge.Stop();
            time.After(time.Seconds(0, 1.5), edge.Start);
        }
    });

    [Fact]
    public void A_network_with_bfd_and_fast_hellos_converges_after_any_faults() => Seeds.Run(12, network =>
    {
        var time = network.Time;
        RandomNetwork.Build(network, time.Random.Next(2, 5), Scenario.Brisk, clustered: 0.6, severalEdges: 0.2);
        foreach (var segment in network.Segments.Where(segment => segment.Stations.TrueForAll(station => station is Port)))
        {
            var isFast = time.Chance(0.3);
            foreach (var port in segment.Stations)
            {
                port.Settings = port.Settings with { Bfd = new(TimeSpan.FromMilliseconds(time.Pick(100, 300)), Strict: time.Chance(0.5)) };
                if (isFast)
                    port.Settings = port.Settings with { HelloInterval = 0, FastHello = TimeSpan.FromMilliseconds(250), DeadInterval = 1 };
            }
        }

        network.Run(time.Seconds(0, 15));
        new Chaos(network).Rage(20);
        Scenario.ComeToRest(network);
    });

    [Fact]
    public void The_lease_covers_a_failover_of_many_dead_intervals_under_fast_hellos()
    {
        _network.Settings = _network.Settings with
        {
            Bfd = null,
            HelloInterval = 0,
            FastHello = TimeSpan.FromMilliseconds(50),
            DeadInterval = 1,
        };
        var link = Converged();
        var changes = Scenario.Changes(_network);

        _router[link].FailOver(TimeSpan.FromSeconds(18));
        _network.Run(30);

        Assert.Equal(changes, Scenario.Changes(_network));
        link.IsCut = true;
        _network.Run(1.1);
        Assert.Equal(NeighborState.Down, _router[link].StateOf(_peer[link]));
    }

    private Segment Converged()
    {
        var link = _network.Link(_router, _peer);
        _network.Link(_router, _peer);
        _network.Converge();
        _network.Run(3);
        return link;
    }

    private BfdState StateOn(Segment link) => Assert.Single(_router[link].Status!.Bfd).Reading.State;
}
