using Pawl.Protocol.Authentication;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.Tests.Simulation.Scenarios;
using static Pawl.Protocol.Tests.Authentication.Modes;

namespace Pawl.Protocol.Tests.Authentication;

/// <summary>One router lists a stronger mode. The others accept only the mode that they send, as BIRD and FRR do.</summary>
public class ModeFollowingTests
{
    private Network _network = null!;
    private Port _own = null!;
    private Port[] _others = [];
    private int _changes;

    [Theory]
    [InlineData(RoutingProtocol.Ospfv2, Strength.None, Strength.Simple)]
    [InlineData(RoutingProtocol.Ospfv2, Strength.Simple, Strength.Md5)]
    [InlineData(RoutingProtocol.Ospfv2, Strength.Md5, Strength.Hmac)]
    [InlineData(RoutingProtocol.Ospfv2, Strength.Hmac, Strength.Extended)]
    [InlineData(RoutingProtocol.Ospfv3, Strength.None, Strength.Hmac)]
    public void It_follows_at_the_first_packet_in_the_stronger_mode(RoutingProtocol protocol, Strength from, Strength to)
    {
        Build(Of(from), Of(to), protocol: protocol);

        _others.Use(Of(to));

        IsUndisturbed();
        Assert.Equal(to, _own.Status!.Sending);
        Assert.InRange(_others[0].Status!.Drops.Values.Sum(), 0, 1);
        Assert.Contains("has followed its neighbors: make", _own.Core!.WeakerMode);
    }

    [Fact]
    public void On_a_lan_it_waits_for_the_last_neighbor_and_does_not_go_back_for_a_newcomer()
    {
        Build(Md5, Hmac, others: 2);
        var newcomer = _network.AddRouter();

        _others[0].Use(Hmac);
        _network.Time.Run(TimeSpan.FromSeconds(1.5));
        Assert.Equal(Strength.Md5, _own.Status!.Sending);
        _others[1].Use(Hmac);
        _network.Time.Run(TimeSpan.FromSeconds(10));
        Assert.Equal((Strength.Hmac, _changes), (_own.Status.Sending, Scenario.Changes(_network)));

        var late = _network.Plug(newcomer, _own.Segment);
        _network.Run(10);
        Assert.Equal((Strength.Hmac, NeighborState.Init), (_own.Status.Sending, _own.StateOf(late)));
        Assert.Contains("still needed by 10.255.0.4", _own.Core!.WeakerMode);
        Assert.Contains("it does not hear this router", _own.ViewOf(late).Hint);
    }

    [Fact]
    public void At_its_start_on_a_lan_it_does_not_follow_the_first_router_that_it_hears()
    {
        Build(Md5, Hmac, others: 2);
        _others[0].Use(Hmac);
        _own.Router.Crash();
        _own.Edge.ResumeDisk.Reboot();
        _network.Run(10);
        _own.Segment.Loses = packet => packet.From == _others[1];

        _own.Router.Start();
        _network.RunUntil(() => _own.StateOf(_others[0]) == NeighborState.Init);
        _own.Segment.Loses = null;

        _network.RunUntil(() => _own.StateOf(_others[1]) == NeighborState.Full);
        Assert.Equal(Strength.Md5, _own.Status!.Sending);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_sends_nothing_in_the_old_mode_across_a_failover_or_a_crash(bool clustered)
    {
        Build(None, Md5, clustered: clustered);
        _others.Use(Md5);
        _network.RunUntil(() => _own.Status!.Sending == Strength.Md5);
        _network.Run(0.1);
        _own.Segment.Recording.Clear();

        if (clustered)
        {
            _own.FailOver(TimeSpan.FromSeconds(8));
        }
        else
        {
            _own.Router.Crash();
            _own.Router.Start();
        }

        IsUndisturbed();
        Assert.All(_own.Segment.Recording, packet => Assert.Equal(AuthenticationMode.Cryptographic, packet.Header.Mode));
    }

    [Fact]
    public void After_a_cold_start_it_follows_again()
    {
        Build(Md5, Hmac);
        _others.Use(Hmac);
        _own.Router.Crash();
        _own.Edge.ResumeDisk.Reboot();
        _network.Run(30);

        _own.Router.Start();

        _network.Converge(seconds: 10);
        Assert.Equal(Strength.Hmac, _own.Status!.Sending);
    }

    [Fact]
    public void It_goes_back_with_a_neighbor_whose_marks_are_cleared()
    {
        Build(Md5, Hmac);
        _others.Use(Hmac);
        _network.Run(2);

        _others.Use(Md5);
        _network.Run(1);
        Assert.Equal(Strength.Hmac, _own.Status!.Sending);
        _own.ClearReplay(_others[0]);

        IsUndisturbed();
        Assert.Equal(Strength.Md5, _own.Status.Sending);
    }

    [Fact]
    public void It_does_not_follow_to_a_chain_whose_keys_may_not_send_yet()
    {
        var early = Hmac.Chain.Keys[0] with { Send = new(Timeline.Epoch.AddSeconds(60), null) };
        Build(Md5, Hmac with { Chain = new("hmac", [early]) });

        _others.Use(Hmac.And(Md5));
        _network.Run(10);
        Assert.Equal(Strength.Md5, _own.Status!.Sending);

        _network.RunUntil(() => _own.Status.Sending == Strength.Hmac);
        IsUndisturbed();
    }

    private void Build(
        AuthenticationSettings old, AuthenticationSettings next, int others = 1, RoutingProtocol protocol = default, bool clustered = true)
    {
        _network = new(0, protocol);
        _network.Settings = _network.Settings with { Authentication = old };
        var routers = Enumerable.Range(0, others + 1).Select(_ => _network.AddRouter(clustered)).ToArray();
        var segment = others == 1 ? _network.Link(routers) : _network.Lan(routers);
        (_own, _others) = (routers[0][segment], [.. routers[1..].Select(router => router[segment])]);
        _network.Converge();
        _own.Use(old.And(next, follow: true));
        _network.Run(2);
        _changes = Scenario.Changes(_network);
    }

    private void IsUndisturbed()
    {
        _network.Run(12);
        _network.Converge();
        Assert.Equal(_changes, Scenario.Changes(_network));
    }
}
