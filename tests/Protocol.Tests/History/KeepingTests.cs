using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.History;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.History;

/// <summary>The past's routes and graph, and what becomes of them. Three routers make a triangle, and r1 watches.</summary>
public class KeepingTests
{
    private readonly Network _network = new();
    private readonly SimulatedRouter _router;
    private readonly SimulatedRouter _peer;
    private readonly Segment _link;

    public KeepingTests()
    {
        _router = _network.AddNamedRouter();
        _peer = _network.AddNamedRouter();
        var third = _network.AddNamedRouter();
        _link = _network.Link(_router, _peer);
        _network.Link(_peer, third);
        _network.Link(third, _router);
        _network.Converge();
        _network.Run(Memory.Settling);
    }

    [Theory]
    [InlineData(RoutingProtocol.Ospfv2)]
    [InlineData(RoutingProtocol.Ospfv3)]
    [InlineData(RoutingProtocol.Ospfv3Ipv4)]
    public void Through_random_cuts_and_failovers_every_route_of_every_moment_comes_back(RoutingProtocol protocol)
    {
        var network = new Network(7, protocol);
        SimulatedRouter[] routers = [.. Enumerable.Range(0, 6).Select(_ => network.AddNamedRouter())];
        for (var index = 0; index < routers.Length; index++)
            network.Link(routers[index], routers[(index + 1) % routers.Length]);
        network.Lan(routers[0], routers[2], routers[3]);
        routers[4].Announcements = [new(Prefix.Host(Ipv4Address.Parse("192.0.2.1").In(protocol.Family)), new(20, 2, 7))];
        var watcher = routers[0];
        watcher.Change(configuration => configuration with { History = new(MaxAge: 800) });
        network.Converge();
        List<(DateTimeOffset At, List<Route> Routes)> moments = [];
        for (var round = 0; round < 16; round++)
        {
            var segment = network.Time.Pick<Segment>(network.Segments);
            segment.HasCarrier = !segment.HasCarrier;
            for (var glance = 0; glance < 8; glance++)
            {
                network.Run(1.7);
                moments.Add((watcher.Wall, [.. watcher.Core.Routes]));
            }

            network.Run(Memory.Settling);
            if (round % 6 == 5)
                watcher.FailOver(TimeSpan.FromSeconds(1));
            network.Run(Memory.Settling);
        }

        var past = watcher.Past();
        var prefixes = moments.SelectMany(moment => moment.Routes).Select(route => route.Prefix).Distinct().ToList();
        Assert.True(watcher.History.Volumes.Count(volume => !volume.IsOfEvents) > 4);
        foreach (var (at, routes) in moments)
            Assert.Equal(routes, prefixes.Order().Select(prefix => past.Route(prefix, at).Explanation!.Route).OfType<Route>().Distinct());
    }

    [Fact]
    public void After_a_cut_a_mend_and_a_crash_it_gives_the_cause_the_route_the_path_and_the_graph_of_that_time()
    {
        var cut = _router.Tells(_network, () => _link.HasCarrier = false)[0];
        var during = _router.Wall;
        var live = _router.Core.Explain(_peer.Loopback);
        _router.Tells(_network, () => _link.HasCarrier = true);
        var after = _router.Wall;

        _router.Crash();
        _network.Run(10);
        _router.Start();
        _network.Converge();
        _network.Run(Memory.Settling);

        var then = _router.Past().Route(_peer.Loopback, during);
        Assert.Equal(cut, then.Event);
        Assert.Equal(live.Route, then.Explanation!.Route);
        Assert.Equal(live.Candidates[0].Paths, Assert.Single(then.Explanation.Candidates).Paths);
        Assert.Null(then.Hint);
        Assert.Equal((2, 3), (LinksAt(during), LinksAt(after)));
        Assert.Contains(new(_peer.Id, "r2"), _router.Past().Graph(RoutingProtocol.Ospfv2, during).Names);
        Assert.Contains("the router ended or moved", _router.Past().Route(_peer.Loopback, after.AddSeconds(5)).Hint);
        Assert.Contains("begins at", _router.Past().Route(_peer.Loopback, Timeline.Epoch.AddDays(-1)).Hint);
        Assert.Single(_router.Events(), happened => happened.Message.Contains("ended without a word"));
        Assert.Equal(cut.Cause, Assert.Single(_router.History.Losses).Cause);

        int LinksAt(DateTimeOffset at) => new AreaMap(_router.Past().Graph(RoutingProtocol.Ospfv2, at).Lsas).Edges.Count / 2;
    }

    [Fact]
    public void A_move_is_told_as_one_and_no_neighbor_is_said_to_have_come_up()
    {
        var events = _router.Tells(_network, _router.Move);

        Assert.Collection(
            events,
            left => Assert.Contains("for a successor", left.Message),
            resumed => Assert.StartsWith("router r1 resumed", resumed.Message));
    }

    [Fact]
    public void A_store_that_fails_is_told_of_and_gets_everything_once_it_is_back()
    {
        var store = _router.Cluster.History;
        store.Fails = true;
        var events = _router.Tells(_network, () => _link.HasCarrier = false, seconds: 70);
        Assert.Contains(events, happened => happened is { Kind: EventKind.History, Cause: "No space left on device." });
        Assert.Contains(AlarmKind.HistoryNotStored, _router.Alarms);

        store.Volumes.Clear();
        store.Fails = false;
        _network.RunUntil(() => !_router.Alarms.Any());
        _network.Run(1);
        var all = _router.Events();
        _router.FailOver(TimeSpan.FromSeconds(1));
        _network.Run(Memory.Settling);

        Assert.Equal(all, _router.Events().Take(all.Count));
    }

    [Fact]
    public void A_store_that_never_answers_holds_up_neither_routes_nor_a_start_and_does_not_stop_a_move()
    {
        _router.Cluster.History.Hangs = true;
        _router.FailOver(TimeSpan.FromSeconds(1));
        _network.Converge(20);
        _router.Move();
        _network.Run(3);

        Assert.Equal(EventKind.Link, _router.Tells(_network, () => _link.HasCarrier = false)[0].Kind);
        _network.Converge(5);
    }

    [Fact]
    public void A_storm_of_routes_stays_within_the_size_and_pushes_out_no_event()
    {
        _router.Change(configuration => configuration with { History = new(MaxMebibytes: 1) });
        var cut = _router.Tells(_network, () => _link.HasCarrier = false)[0];
        var speaker = Announce(5000);
        var storm = _router.Wall;
        for (var round = 0; round < 40; round++)
        {
            speaker.Peer.Settings = speaker.Peer.Settings with { Cost = (ushort)(20 + round) };
            _network.Run(3);
            Assert.InRange(_router.Cluster.History.Size, 0, 1 << 20);
        }

        Assert.Contains(cut, _router.Events());
        Assert.Equal(40, _router.Events(new(storm.AddSeconds(-1))).Count(happened => happened.Routes?.Changed >= 5000));
        Assert.Contains("begins at", _router.Past().Route(External(0), storm).Hint);
        Assert.Equal(59u, _router.Past().Route(External(4999), _router.Wall).Explanation!.Route!.InternalCost);
    }

    [Fact]
    public void One_external_that_flaps_all_night_does_not_push_out_the_loss_of_a_link()
    {
        _router.Change(configuration => configuration with { History = new(MaxMebibytes: 1) });
        var cut = _router.Tells(_network, () => _link.HasCarrier = false)[0];
        for (var round = 0; round < 1200; round++)
        {
            _peer.Announcements = round % 2 == 0 ? [new(External(0), ExternalMetric.Default)] : [];
            _network.Run(7);
        }

        Assert.Contains(cut, _router.Events());
        Assert.InRange(_router.Events(new(Kind: EventKind.Routes)).Count, 100, 400);
    }

    [Fact]
    public void After_a_move_a_route_still_has_the_event_that_made_it()
    {
        var cut = _router.Tells(_network, () => _link.HasCarrier = false)[0];
        _router.Tells(_network, _router.Move);

        Assert.Equal(cut, _router.Past().Route(_peer.Loopback, _router.Wall).Event);
    }

    [Fact]
    public void A_crash_is_told_even_if_nothing_had_happened_for_as_long_as_the_history_goes_back()
    {
        _router.Change(configuration => configuration with { History = new(MaxAge: 120) });
        _network.Run(300);
        Assert.Empty(_router.Events());

        var events = _router.Tells(_network, () => _router.FailOver(TimeSpan.FromSeconds(1)));

        Assert.Contains(events, happened => happened.Message.Contains("ended without a word"));
    }

    [Fact]
    public void Routes_behind_a_damaged_segment_are_unknown_and_not_given_as_they_were_before()
    {
        _router.Tells(_network, () => _link.HasCarrier = false);
        var during = _router.Wall;
        _router.Cluster.History.Volumes.Last(volume => volume.Key.StartsWith("ospfv2", StringComparison.Ordinal)).Value[^1] = [];

        var events = _router.Tells(_network, () => _router.FailOver(TimeSpan.FromSeconds(1)));

        Assert.Contains(events, happened => happened.Message == "parts of 1 of the history's volumes are missing");
        Assert.Contains("is damaged after", _router.Past().Route(_peer.Loopback, during).Hint);
        Assert.Null(_router.Past().Route(_peer.Loopback, during).Explanation);
    }

    [Fact]
    public void A_volume_that_can_be_neither_read_nor_removed_holds_up_no_other()
    {
        var store = _router.Cluster.History;
        store.Forbidden = store.Volumes.Keys.First();
        _router.Change(configuration => configuration with { History = new(MaxAge: 120) });
        _router.Tells(_network, () => _router.FailOver(TimeSpan.FromSeconds(1)), seconds: 200);

        var cut = _router.Tells(_network, () => _link.HasCarrier = false)[0];
        _router.Tells(_network, _router.Move);

        Assert.Contains(cut, _router.Events());
        Assert.Empty(_router.Alarms);
    }

    [Fact]
    public void After_a_fault_routing_goes_on_and_later_routes_are_unknown()
    {
        _router.Cluster.History.IsFaulty = true;

        // The simulation stops at any fault that a router logs.
        Assert.Throws<InvalidOperationException>(() => _router.Tells(_network, () => _link.HasCarrier = false));
        _router.Tells(_network, () => _link.HasCarrier = true);
        _network.Converge();

        Assert.Contains(AlarmKind.HistoryNotStored, _router.Alarms);
        Assert.Contains("after a fault", _router.Past().Route(_peer.Loopback, _router.Wall).Hint);
    }

    [Fact]
    public void Whoever_follows_the_events_gets_those_after_the_clock_is_set_back()
    {
        var archive = new Archive(writer: 0);
        var (noon, setBack) = (Timeline.Epoch.AddHours(12), Timeline.Epoch.AddHours(11));
        var first = archive.Add([new(noon, EventKind.Key, "first")], noon)[0];
        var second = archive.Add([new(setBack, EventKind.Key, "second")], setBack)[0];

        Assert.Equal([second], archive.Snapshot(setBack).Events(new(After: first.Id)).Events);
    }

    [Fact]
    public void Fifty_thousand_externals_are_a_few_events_and_a_table_that_does_not_fit_is_said_not_to()
    {
        var before = _router.Wall;
        Announce(50_000);
        var learned = _router.Events(new(before));
        Assert.InRange(learned.Count, 1, 6);
        Assert.InRange(learned.Sum(happened => happened.Routes?.New ?? 0), 50_000, 50_010);
        Assert.NotNull(_router.Past().Route(External(49_999), _router.Wall).Explanation!.Route);

        var events = _router.Tells(_network, () => _router.Change(it => it with { History = new(MaxMebibytes: 1) }));
        Assert.Contains(events, happened => happened.Message.Contains("no longer recorded"));
        Assert.Contains("lack of room", _router.Past().Route(External(0), _router.Wall).Hint);

        _router.Tells(_network, () => _router.Change(it => it with { History = null }));
        Assert.NotNull(_router.Past().Route(External(0), _router.Wall).Explanation!.Route);
    }

    [Fact]
    public void What_is_too_old_goes_and_the_routes_that_still_hold_stay()
    {
        _router.Change(configuration => configuration with { History = new(MaxAge: 120) });
        _router.Tells(_network, () => _link.HasCarrier = false, seconds: 200);

        Assert.Empty(_router.Events());
        Assert.Empty(_router.History.Losses);
        Assert.DoesNotContain(_router.Cluster.History.Volumes.Keys, name => name.StartsWith(Volume.Events, StringComparison.Ordinal));
        Assert.InRange(_router.Cluster.History.Volumes.Count, 1, 10);
        Assert.Equal(_router.RouteTo(_peer.Loopback),
            _router.Past().Route(_peer.Loopback, _router.Wall.AddSeconds(-110)).Explanation!.Route);
        Assert.Null(_router.Past().Route(_peer.Loopback, _router.Wall.AddSeconds(-130)).Explanation);
    }

    [Fact]
    public void Turning_it_off_or_deleting_the_router_empties_the_store()
    {
        Assert.NotEmpty(_peer.Cluster.History.Volumes);

        _router.Change(configuration => configuration with { History = new(MaxMebibytes: 0) });
        var deleting = _peer.Depart();
        _network.RunUntil(() => deleting.IsCompletedSuccessfully);
        _network.Run(Memory.Settling);

        Assert.Empty(_router.Cluster.History.Volumes);
        Assert.Empty(_peer.Cluster.History.Volumes);
    }

    [Fact]
    public void No_damage_to_a_stored_byte_makes_a_question_throw()
    {
        _router.Tells(_network, () => _link.HasCarrier = false);
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            var archive = new Archive(writer: 0);
            foreach (var (name, segments) in _router.Cluster.History.Volumes)
            {
                var copies = segments.ConvertAll(segment => segment.ToArray());
                var victim = copies[random.Next(copies.Count)];
                victim[random.Next(victim.Length)] = (byte)random.Next(256);
                archive.Adopt(Volume.Read(name, copies)!);
            }

            var past = archive.Snapshot(_router.Wall);
            Assert.True(past.Route(_peer.Loopback, _router.Wall) is { Explanation: not null } or { Hint: not null });
            Assert.True(past.Events(new(Prefix: _peer.Loopback, Neighbor: "r2")).Events.Count >= past.Flaps(null).Count - 8);
        }
    }

    [Theory]
    [InlineData("10m", "2027-01-01T11:50:00Z")]
    [InlineData("2h ago", "2027-01-01T10:00:00Z")]
    [InlineData("03:15", "2027-01-01T03:15:00Z")]
    [InlineData("23:15:01", "2026-12-31T23:15:01Z")]
    [InlineData("2026-12-01T03:15:00.123+02:00", "2026-12-01T01:15:00.123Z")]
    [InlineData("2026-12-01T03:15:00Z", "2026-12-01T03:15:00Z")]
    [InlineData("4000000000d", "1970-01-01T00:00:00Z")]
    [InlineData("600", null)]
    [InlineData("2026-12-01 03:15", null)]
    [InlineData("", null)]
    public void A_time_is_read_as_people_type_it(string text, string? expected) =>
        Assert.Equal(expected, PastTime.Read(text, Timeline.Epoch.AddHours(12)) is { } time ? Literals.Format(time) : null);

    private static Prefix External(int number) => new(new Ipv4Address(0x6400_0000 + ((uint)number << 8)), 24);

    private Speaker Announce(int externals)
    {
        var speaker = _network.AddSpeaker(_router);
        for (var number = 0; number < externals; number++)
            speaker.External(External(number), 20);
        _network.RunUntil(() => speaker.IsSettled && _router.Kernel.Routes.Count > externals, seconds: 300);
        _network.Run(Memory.Settling);
        return speaker;
    }
}
