using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Scenarios;

namespace Pawl.Protocol.Tests.Routers;

/// <summary>The router that restarts is between a LAN and a cable, so all traffic between those crosses it.</summary>
public class GracefulRestartTests
{
    private readonly Network _network = new();
    private readonly SimulatedRouter _left;
    private readonly SimulatedRouter _right;
    private readonly SimulatedRouter _middle;

    public GracefulRestartTests()
    {
        (_left, _right, _middle) = (_network.AddRouter(), _network.AddRouter(), _network.AddRouter(clustered: false));
        _network.Lan(_left, _middle);
        _network.Link(_middle, _right);
        _middle.Change(router => router with { GracefulRestart = new(Period: 30) });
        _network.Converge();
        _network.Run(10);
    }

    [Fact]
    public void In_any_network_a_restart_changes_no_route_no_dr_and_the_content_of_no_lsa() => Seeds.Run(15, network =>
    {
        RandomAreas.Build(network, [1, 2], clustered: 0);
        network.Converge();
        network.Run(45);

        // A speaker does not help.
        var router = network.Time.Pick([.. network.Routers.Except(network.Speakers.Select(speaker => speaker.Peer.Router))]);
        var before = Observe(network, router);

        router.StopGracefully(network);
        network.Run(network.Time.Seconds(0, 20));
        router.Start();
        network.RunUntil(() => router.IsRunning && router.Cores.TrueForAll(core => core.Recovery.RestartOutcome is not null));
        network.Converge();

        Assert.All(router.Cores, core => Assert.Equal(RestartOutcome.Completed, core.Recovery.RestartOutcome));
        Assert.Equal(before, Observe(network, router));
    });

    [Fact]
    public void A_helper_that_fails_over_goes_on_helping()
    {
        _middle.StopGracefully(_network);
        _network.Run(5);
        _right.FailOver(TimeSpan.FromSeconds(1));
        _right.Ports[0].FailOver(TimeSpan.FromSeconds(1));
        _network.Run(10);
        _middle.Start();
        _network.Converge();

        Assert.Equal([HelpEvent.Began, HelpEvent.Completed], Help(_right));
        Assert.DoesNotContain(_left.Loopback, _right.Kernel.Withdrawn);
    }

    [Fact]
    public void Help_ends_with_the_grace_period()
    {
        _middle.StopGracefully(_network);

        _network.Run(26);
        Assert.Contains(_left.Loopback, _right.Kernel.Routes);
        _network.RunUntil(() => _right.RouteTo(_left.Loopback) is null, seconds: 5);
        Assert.Equal([HelpEvent.Began, HelpEvent.PeriodExpired], Help(_right));
    }

    [Fact]
    public void Help_ends_when_the_topology_changes_and_the_restart_ends_with_it()
    {
        _middle.StopGracefully(_network);
        _network.Run(5);

        _right.Announcements = [new(Prefix.Parse("192.0.2.0/24"), new())];
        _network.RunUntil(() => _right.RouteTo(_left.Loopback) is null, seconds: 2);
        Assert.Equal([HelpEvent.Began, HelpEvent.TopologyChanged], Help(_right));
        _network.Run(2);
        _middle.Start();
        _network.Converge();

        Assert.NotNull(_middle.Core.Recovery.RestartOutcome);
        Assert.DoesNotContain(_left.Database, held => held.Lsa.Key.Type == LsaType.OpaqueLink);
    }

    [Fact]
    public void A_router_that_leaves_after_all_takes_its_request_back()
    {
        _middle.Tell((router, now) => router.Recovery.AnnounceRestart(now));
        _network.Run(1);

        _middle.Tell((router, now) => router.Depart(Departure.Withdrawing, now));

        _network.RunUntil(() => _middle.Core.HasWithdrawn, seconds: 3);
        Assert.Equal([HelpEvent.Began, HelpEvent.Completed], Help(_right));
    }

    [Fact]
    public void A_router_that_is_told_not_to_help_does_not()
    {
        _right.Change(router => router with { GracefulRestart = new(Helper: false) });
        _network.Run(1);

        _middle.StopGracefully(_network);

        _network.RunUntil(() => _right.RouteTo(_left.Loopback) is null, seconds: 5);
        Assert.Equal([HelpEvent.Refused], Help(_right));
    }

    [Fact]
    public void A_restart_does_not_wait_its_whole_period_for_a_neighbor_that_died()
    {
        _middle.StopGracefully(_network);
        _right.Crash();
        _middle.Start();

        _network.Run(10);
        Assert.Contains(_right.Loopback, _middle.Kernel.Routes);
        _network.RunUntil(() => _left.RouteTo(_right.Loopback) is null, seconds: 5);
        Assert.Equal(RestartOutcome.NeighborMissing, _middle.Core.Recovery.RestartOutcome);
    }

    private static IEnumerable<HelpEvent> Help(SimulatedRouter router) =>
        router.Ports[0].Notices.Select(noted => noted.Notice).OfType<HelpChanged>().Select(notice => notice.Event);

    /// <summary>Only the router that restarts may issue new instances.</summary>
    private static List<string> Observe(Network network, SimulatedRouter restarting) =>
    [
        .. network.Instances.SelectMany(router => router.Database, (router, held) => held.Lsa.Key.Advertiser == restarting.Id
            ? $"{router} {held.Scope} {held.Lsa.Key.Type} {LsaDetails.Of(held.Lsa)}"
            : $"{router} {held.Scope} {held.Lsa.Key} {held.Lsa.Header.Sequence}").Order(StringComparer.Ordinal),
        .. network.Instances.Select(router => $"{router} withdrew {string.Join(' ', router.Kernel.Withdrawn)}"),
        .. network.Ports.Select(port => $"{port} {port.Status?.Designation}"),
    ];
}
