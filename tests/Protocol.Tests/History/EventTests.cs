using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.History;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.History;

/// <summary>r1 watches. r1, r2, r3 and r4 make a ring whose way over r4 costs more, and r5 hangs on r3. Each runs both versions.</summary>
public class EventTests
{
    private readonly Network _network = new(0, RoutingProtocol.Ospfv2, RoutingProtocol.Ospfv3);
    private readonly SimulatedRouter[] _r;
    private readonly Segment _near;
    private readonly Segment _far;

    public EventTests()
    {
        _r = [null!, .. Enumerable.Range(1, 5).Select(_ => _network.AddNamedRouter())];
        _near = _network.Link(_r[1], _r[2]);
        _far = _network.Link(_r[2], _r[3]);
        _network.Link(_r[3], _r[5]);
        _network.Settings = _network.Settings with { Cost = 50 };
        _network.Link(_r[3], _r[4]);
        _network.Link(_r[4], _r[1]);
        _network.Converge();
    }

    [Fact]
    public void A_link_that_loses_its_carrier_is_one_event_for_both_protocols_with_its_routes_and_their_speed()
    {
        var events = _r[1].Tells(_network, () => _near.HasCarrier = false);

        var cut = Assert.Single(events, happened => happened.Kind != EventKind.Routes);
        Assert.Matches(@"^the link between r1 and r2 on eth1 went down; \d+ routes moved to eth5 in \d+ ms", cut.Message);
        Assert.Equal((EventKind.Link, "eth1 lost its carrier, or was set down"), (cut.Kind, cut.Cause));
        Assert.Equal([RoutingProtocol.Ospfv2, RoutingProtocol.Ospfv3], cut.Protocols);
        Assert.InRange(cut.Routes!.Moved, 10, 14);
        Assert.InRange(cut.Routes.Milliseconds!.Value, 0, 500);
    }

    [Fact]
    public void A_silent_neighbor_goes_down_by_its_dead_interval_and_comes_back_with_its_routes()
    {
        var falls = _r[1].Tells(_network, () => _near.IsCut = true);
        var rises = _r[1].Tells(_network, () => _near.IsCut = false);

        Assert.StartsWith("neighbor r2 on eth1 went down; ", falls[0].Message);
        Assert.Equal("no Hello was accepted from it for the dead interval of 4 s", falls[0].Cause);
        Assert.Matches(@"^neighbor r2 on eth1 came up; \d+ routes moved to eth1", Assert.Single(rises).Message);
        Assert.Equal(2, _r[1].History.Losses.Count(loss => loss.Neighbor == _r[2].Id && loss.Cause == falls[0].Cause));
    }

    [Fact]
    public void Bfd_is_named_as_the_cause_when_it_ends_an_adjacency()
    {
        var rises = _r[1].Tells(_network,
            () => _near.Stations.ForEach(end => end.Settings = end.Settings with { Bfd = BfdSettings.Default }));
        var falls = _r[1].Tells(_network, () => _near.IsCut = true);

        Assert.Contains(rises, happened => happened is { Kind: EventKind.Bfd, Message: "the BFD session with 10.0.1.2 on eth1 is up" });
        Assert.Equal("its BFD session failed", Assert.Single(falls, happened => happened.Kind == EventKind.Bfd).Cause);
    }

    [Fact]
    public void A_far_link_is_told_by_the_names_of_its_ends()
    {
        var cut = _r[1].Tells(_network, () => _far.HasCarrier = false);
        var mended = _r[1].Tells(_network, () => _far.HasCarrier = true);

        Assert.Matches(@"^the link between r2 and r3 went down; \d+ routes moved to eth5 in \d+ ms", Assert.Single(cut).Message);
        Assert.Matches("^r[23] stopped advertising it$", cut[0].Cause);
        Assert.Single(mended, happened => happened.Message.StartsWith("the link between r2 and r3 came up; ", StringComparison.Ordinal));
        Assert.Contains(cut[0], _r[1].Events(new(Neighbor: "R3")));
        Assert.DoesNotContain(cut[0], _r[1].Events(new(Neighbor: "10.255.0.4")));
        Assert.Contains(cut[0], _r[1].Events(new(Prefix: _r[5].Loopback)));
        Assert.DoesNotContain(cut[0], _r[1].Events(new(Prefix: _r[4].Loopback)));
    }

    [Fact]
    public void A_router_that_is_lost_is_one_event_and_what_hung_on_it_is_named()
    {
        var links = _r[3].Ports.Select(port => port.Segment).Distinct().ToList();

        var lost = Assert.Single(_r[1].Tells(_network, () => links.ForEach(link => link.HasCarrier = false)));

        Assert.StartsWith("router r3 went down; r5 became unreachable; ", lost.Message);
        Assert.True(lost.Routes!.Lost >= 4);
    }

    [Fact]
    public void A_far_router_that_changes_a_cost_or_is_drained_is_named()
    {
        var costly = _r[1].Tells(_network, () => _r[2][_far].Settings = _r[2][_far].Settings with { Cost = 500 });
        var drained = _r[1].Tells(_network, () => _r[4].IsDrained = true);

        Assert.StartsWith("r2 changed its cost towards r3 from 10 to 500; ", Assert.Single(costly).Message);
        Assert.StartsWith("r4 asked not to be used for transit; ", Assert.Single(drained).Message);
        Assert.Contains(_r[4].Events(), happened => happened is { Kind: EventKind.Alarm, Message: "the alarm drained was raised" });
    }

    [Fact]
    public void A_change_of_the_configuration_has_its_lines_and_its_routes()
    {
        var changed = Assert.Single(_r[1].Tells(_network, () => _r[1][_near].Settings = _r[1][_near].Settings with { Cost = 500 }));

        Assert.Matches(@"^the configuration changed in 1 setting; \d+ routes moved to eth5", changed.Message);
        Assert.EndsWith("eth1 cost: 10 -> 500", Assert.Single(changed.Details));
    }

    [Fact]
    public void A_key_that_takes_over_by_its_lifetime_is_told_and_no_secret_is_stored()
    {
        var old = _r[1][_near].Settings.Authentication;
        var next = new Key(new(99), Algorithm.HmacSha256, new("a-planted-secret"u8.ToArray()))
        {
            Send = new(_r[1].Wall.AddSeconds(20), null),
        };
        var chain = old.Chain with { Keys = [.. old.Chain.Keys, next] };

        var events = _r[1].Tells(_network, () =>
        {
            _r[1].Change(configuration => configuration with { KeyChains = [chain] });
            _network.Ports.ToList().ForEach(port => port.Settings = port.Settings with { Authentication = old with { Chain = chain } });
        });

        Assert.Equal(
            [$"key chain {chain.Name} now accepts key 99", $"key chain {chain.Name} now signs with key 99"],
            events.Where(happened => happened.Kind == EventKind.Key).Select(happened => happened.Message));
        var stored = System.Text.Encoding.Latin1.GetString(
            [.. _r[1].Cluster.History.Volumes.Values.SelectMany(it => it).SelectMany(it => it)]);
        Assert.Contains("key 99", stored);
        string[] forms = ["a-planted-secret", Convert.ToBase64String("a-planted-secre"u8), $"{next.Secret.Fingerprint().Value}"];
        Assert.All(forms, form => Assert.DoesNotContain(form, stored));
    }

    [Fact]
    public void Packets_that_fail_authentication_are_told_once_before_the_neighbor_goes()
    {
        var keying = Keying.Of(AuthenticationMode.None);

        var events = _r[1].Tells(_network,
            () => _r[2][_near].Settings = _r[2][_near].Settings with { Authentication = keying }, seconds: 130);

        Assert.Single(events, happened => happened.Message == "eth1 drops packets from 10.0.1.2");
    }

    [Fact]
    public void What_flaps_most_comes_first()
    {
        foreach (var link in new[] { _far, _near, _far, _far })
        {
            _r[1].Tells(_network, () => link.HasCarrier = false);
            link.HasCarrier = true;
        }

        Assert.Equal(
            [("the link between r2 and r3", 3), ("neighbor r2 on eth1", 1)],
            _r[1].Past().Flaps(null).Where(flap => flap.Kind != EventKind.Routes).Select(flap => (flap.What, flap.Count)));
    }

    [Fact]
    public void Refreshes_add_nothing()
    {
        _network.Routers.ForEach(router => router.Change(it =>
            it with { LsaTimers = new() { RefreshInterval = TimeSpan.FromSeconds(20) } }));
        _network.Run(Memory.Settling);
        var sequence = _r[1].Database.First().Lsa.Header.Sequence;
        _network.Run(Memory.Settling);
        var size = _r[1].Cluster.History.Size;

        Assert.Empty(_r[1].Tells(_network, () => { }, seconds: 60));
        Assert.NotEqual(sequence, _r[1].Database.First().Lsa.Header.Sequence);
        Assert.Equal(size, _r[1].Cluster.History.Size);
    }

    [Fact]
    public void A_new_designated_router_is_no_change_of_a_lan_but_for_the_one_that_left()
    {
        var network = new Network();
        SimulatedRouter[] routers = [.. Enumerable.Range(1, 4).Select(_ => network.AddNamedRouter())];
        network.Link(routers[0], routers[1]);
        network.Lan(routers[1], routers[2], routers[3]);
        network.Converge();

        var events = routers[0].Tells(network, routers[3].Crash);

        Assert.Contains(events,
            happened => happened.Message.StartsWith("r4 left the LAN 10.0.2.0/24; r4 became", StringComparison.Ordinal));
        Assert.DoesNotContain(events, happened => happened.Message.Contains("r3") || happened.Message.Contains("r2"));

        events = routers[0].Tells(network, routers[2].Crash);

        Assert.StartsWith("the link between r2 and r3 went down; r3 became unreachable", events[0].Message);
    }
}
