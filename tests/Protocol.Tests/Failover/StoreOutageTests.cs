using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Outside;

namespace Pawl.Protocol.Tests.Failover;

/// <summary>A store that is down, or carries out a write after its client has given up.</summary>
public class StoreOutageTests
{
    private static readonly TimeSpan JustTooLate = TimeSpan.FromSeconds(2.001);
    private static readonly TimeSpan BeyondTheTimeout = TimeSpan.FromSeconds(3);

    private readonly Network _network = new();
    private readonly SimulatedRouter _router;
    private readonly Port _port;

    public StoreOutageTests()
    {
        _router = _network.AddRouter();
        _port = _router[_network.Link(_router, _network.AddRouter())];
        _network.Converge();
    }

    private SimulatedStore Store => _router.Cluster.Store;

    [Fact]
    public void An_interface_that_gets_no_boot_count_is_silent_and_says_why()
    {
        Store.IsDown = true;
        _port.FailOver(TimeSpan.Zero);
        _network.Run(30);
        _port.Segment.Recording.Clear();

        _network.Run(10);

        Assert.DoesNotContain(_port.Segment.Recording, packet => packet.From == _port);
        Assert.Contains(AlarmKind.StoreUnavailable, _router.Alarms);
    }

    [Fact]
    public void A_rollback_raises_its_alarm_although_the_write_that_repairs_the_boot_count_times_out()
    {
        var restore = Store.BackUp();
        _port.FailOver(TimeSpan.Zero);
        _network.Converge();
        restore();
        var counterWrites = 0;
        Store.Delay = (name, writes) =>
            writes && name.StartsWith("counter/", StringComparison.Ordinal) && counterWrites++ == 0 ? JustTooLate : default;

        _port.FailOver(TimeSpan.Zero);

        _network.RunUntil(() => _port.Core is not null && _router.Alarms.Contains(AlarmKind.StoreRolledBack), seconds: 15);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_apply_that_failed_has_no_effect_after_the_next_failover(bool readsHangToo)
    {
        Store.Delay = (name, writes) => readsHangToo || (writes && name == "router/r1") ? BeyondTheTimeout : default;
        var applying = Apply("refused");
        _network.RunUntil(() => applying.IsCompleted);
        Assert.IsType<IOException>(applying.Exception?.InnerException);

        // When the store hangs altogether, not even a silo that dies at once may leave the change behind.
        if (readsHangToo)
            _router.FailOver(TimeSpan.FromSeconds(5));
        Store.Delay = null;
        _network.Run(4);
        _router.FailOver(TimeSpan.Zero);
        _network.Converge();

        Assert.Equal("r1", _router.Core.Configuration.Name);
    }

    [Fact]
    public void A_first_apply_that_fails_at_the_journal_leaves_no_router_behind()
    {
        var grain = _router.Cluster.Runtime.Factory.GetGrain<IRouterGrain>("r1");
        var deleting = _router.Try(() => grain.Depart(delete: true));
        _network.RunUntil(() => deleting.IsCompletedSuccessfully);
        Store.Delay = (name, _) => name == "journal" ? BeyondTheTimeout : default;

        var applying = Apply("refused");
        _network.RunUntil(() => applying.IsFaulted);
        Store.Delay = null;
        _router.FailOver(TimeSpan.Zero);
        _network.Run(15);

        Assert.False(_router.IsRunning);
    }

    [Fact]
    public void A_second_apply_that_fails_does_not_keep_a_first_that_failed_from_being_undone()
    {
        var deleting = _router.Depart();
        _network.RunUntil(() => deleting.IsCompletedSuccessfully);
        var routerWrites = 0;
        Store.Delay = (name, writes) => writes && name == "router/r1" && ++routerWrites is 2 or 3 ? JustTooLate : default;

        var first = Apply("refused");
        _network.Run(1);
        var second = Apply("refused too");
        _network.RunUntil(() => first.IsFaulted && second.IsFaulted);
        _network.Run(5);
        _router.FailOver(TimeSpan.Zero);
        _network.Run(15);

        Assert.False(_router.IsRunning);
    }

    [Fact]
    public void An_interface_that_is_stopped_while_it_waits_for_its_checkpoint_gives_its_port_back()
    {
        Store.Delay = (name, _) => name.StartsWith("memento/", StringComparison.Ordinal) ? BeyondTheTimeout : default;
        _port.Edge.Kill();
        _port.Edge.ResumeDisk.Reboot();
        _port.FailOver(TimeSpan.Zero);
        _port.Edge.Start();
        _network.RunUntil(() => _router.Alarms.Contains(AlarmKind.StoreUnavailable));
        Assert.Equal(1, _port.Edge.Status?.Ports);

        _port.Settings = _port.Settings with { Passive = true };

        _network.RunUntil(() => _port.Edge.Status?.Ports == 0, seconds: 5);
    }

    [Fact]
    public void A_change_that_was_confirmed_while_a_successor_started_is_not_lost()
    {
        var old = _router.Activation!;
        var routerWrites = 0;
        Store.Delay = (name, writes) => writes && name == "router/r1" && routerWrites++ == 0 ? TimeSpan.FromSeconds(1) : default;
        _router.Cluster.Duplicate(old);
        _network.RunUntil(() => routerWrites == 1);

        Task<bool>? draining = null;
        old.Silo.Start(() => draining = ((IRouterGrain)old.Grain!).Drain(isDrained: true));
        _network.RunUntil(() => draining is { IsCompletedSuccessfully: true, Result: true } && _router.IsRunning);
        _network.Run(10);

        Assert.Contains(AlarmKind.Drained, _router.Alarms);
    }

    [Fact]
    public void A_journal_that_was_restored_under_a_quiet_router_is_written_anew_before_a_failover_needs_it()
    {
        var peer = _network.Routers[1];
        var restore = Store.BackUp();
        peer.Announcements = [new(Prefix.Parse("192.0.2.0/24"), new())];
        _network.Run(15);
        restore();
        _network.Run(11);
        var changes = _port.Changes.Count();

        _router.FailOver(TimeSpan.Zero);

        _network.Converge();
        Assert.Equal(changes, _port.Changes.Count());
    }

    private Task Apply(string name)
    {
        var configuration = _router.Configuration with { Name = name };
        var grain = _router.Cluster.Runtime.Factory.GetGrain<IRouterGrain>("r1");
        return _router.Try(() => grain.Configure(configuration, _router.Cluster.SourceOf(configuration)));
    }
}
