using Pawl.Edge.Witnessing;
using Pawl.Grains.Neighbors;
using Pawl.Grains.Routers;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Failover;

/// <summary>What is left of an activation once another has taken its place, or once its link is gone.</summary>
public class FencingTests
{
    private readonly Network _network = new();
    private readonly SimulatedRouter _router;
    private readonly SimulatedRouter _peer;
    private readonly Port _port;

    public FencingTests()
    {
        _router = _network.AddRouter();
        _peer = _network.AddRouter();
        _port = _router[_network.Link(_router, _peer)];
        _network.Converge();
    }

    [Fact]
    public void A_superseded_router_cannot_write_its_record_however_often_it_tries()
    {
        var old = _router.Activation!;
        _router.Cluster.Duplicate(old);
        _network.RunUntil(() => _router.IsRunning);

        for (var tries = 0; tries < 3; tries++)
        {
            old.Silo.Start(() => ((IRouterGrain)old.Grain!).Drain(isDrained: true).Ignore());
            _network.Run(0.2);
        }

        Assert.False(_router.Cluster.Store.Peek<RouterRecord>("router/r1")!.Drained);
    }

    [Fact]
    public void A_router_that_the_directory_has_forgotten_ends_although_it_has_nothing_to_write()
    {
        _network.Run(30);
        var old = _router.Activation!;

        _router.Cluster.Duplicate(old);

        _network.RunUntil(() => !old.Exists, seconds: 30);
    }

    [Fact]
    public void The_neighbor_grains_of_a_fenced_interface_end_with_it()
    {
        var old = _port.Activation!;

        _router.Cluster.Duplicate(old);

        _network.RunUntil(() => !_router.Cluster.Runtime.Activations.Any(activation => activation.Silo == old.Silo), seconds: 10);
        Assert.Equal(NeighborState.Full, _peer.Ports[0].StateOf(_port));
    }

    [Fact]
    public void The_grains_of_a_link_that_is_gone_end_within_minutes()
    {
        var link = _network.AddSegment(
            _network.Settings with { Type = NetworkType.PointToPoint, Authentication = Keying.Of(AuthenticationMode.Cryptographic) },
            _router, _peer);
        _network.Converge();
        Assert.Equal(3, GrainsOfLink());

        link.HasCarrier = false;

        _network.RunUntil(() => GrainsOfLink() == 0, seconds: 200);

        int GrainsOfLink() => _router.Cluster.Runtime.Activations.Count(it => it.Name.Key.EndsWith("/eth2", StringComparison.Ordinal));
    }

    [Fact]
    public void A_link_that_the_witness_may_have_forgotten_begins_above_all_forgotten_numbers_and_raises_no_alarm()
    {
        const uint Forgotten = 0xB000_0000;
        var router = _network.AddRouter();
        router.Edges[0].Disk =
            new WitnessFile(1, new() { [router.Id.ToString()] = new(0, []) { Forgotten = new(0, Forgotten) } }).ToBytes();
        _network.Settings = _network.Settings with { Authentication = Keying.Of(AuthenticationMode.Cryptographic) };
        var link = _network.Link(router, _peer);

        _network.Converge();

        Assert.Equal(Forgotten + 1, link.Recording.First(packet => packet.From == router[link]).Number?.Counter);
        Assert.Empty(router.Alarms);
    }

    [Fact]
    public void A_link_that_flaps_while_the_store_is_down_needs_no_new_boot_count()
    {
        _router.Cluster.Store.IsDown = true;
        _port.Segment.HasCarrier = false;
        _network.Run(100);

        _port.Segment.HasCarrier = true;

        _network.RunUntil(() => _peer.Ports[0].StateOf(_port) >= NeighborState.Init, seconds: 5);
    }

    [Fact]
    public void Marks_are_still_stored_under_a_new_router_id_whose_boot_counts_begin_anew()
    {
        for (var failovers = 0; failovers < 3; failovers++)
        {
            _port.FailOver(TimeSpan.Zero);
            _network.Run(3);
        }

        _router.Change(configuration => configuration with { RouterId = RouterId.Parse("10.255.9.9") });
        _network.Run(10);
        var before = LastHello();
        _network.Run(5);

        Assert.True(LastHello() > before);

        ulong? LastHello() => _router.Cluster.Store.Peek<MarksRecord>($"marks/{_peer.Id}/10.0.1.2/r1/default/eth1")!.Lives[0].Last[0];
    }

    [Fact]
    public void A_router_that_leaves_an_edge_and_its_table_at_once_removes_its_own_routes_there_and_no_others()
    {
        var router = _network.AddRouter(edges: 2);
        _network.Link(router, _peer);
        _network.Link(router, _router);
        _network.Converge();
        var left = router.Edges[1];
        var (own, others) = (left.Kernel, left.KernelFor(new(Table: 7)));
        others.Apply(new(Restart: true, [new(new(1), [])], [new(Prefix.Parse("192.0.2.0/24"), new(1))], [], Sweep: true));
        Assert.NotEmpty(own.Routes);

        router.Change(configuration => configuration with
        {
            Kernel = new(Table: 7),
            Areas = [.. configuration.Areas.Select(area =>
                area with { Interfaces = [.. area.Interfaces.Where(rule => rule.Pattern.Edge != left.Name)] })],
        });

        _network.RunUntil(() => own.Routes.Count == 0, seconds: 5);
        Assert.Single(others.Routes);
    }
}
