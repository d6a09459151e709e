using Pawl.Protocol.Alarms;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using static Pawl.Protocol.Tests.Authentication.Modes;

namespace Pawl.Protocol.Tests.Authentication;

/// <summary>A live link changes its mode in three steps: accept both, send the new one, remove the old.</summary>
public class ModeChangeTests
{
    private Network _network = null!;
    private Port _near = null!;
    private Port _far = null!;
    private int _changes;

    public static TheoryData<RoutingProtocol, Strength, Strength> Steps => [..
        from protocol in RoutingProtocols.All
        from old in Enum.GetValues<Strength>()
        from next in Enum.GetValues<Strength>()
        where old < next && Of(old).Own.ExistsIn(protocol) && Of(next).Own.ExistsIn(protocol)
        select (protocol, old, next)];

    private Port[] Both => [_near, _far];

    private int Changes => Both.Sum(port => port.Changes.Count());

    [Theory]
    [MemberData(nameof(Steps))]
    public void No_state_changes_and_a_recording_is_refused_once_its_sender_has_moved(RoutingProtocol protocol, Strength from, Strength to)
    {
        var (old, next) = (Of(from), Of(to));
        Build(old, protocol);
        var recording = RecordingOfFar();

        Apply(Both, old.And(next));
        Assert.Equal(from, _near.ViewOf(_far).Status.Heard);
        Assert.Empty(_near.Router.Alarms);

        Apply([_far], next.And(old));
        Assert.Equal((to, from), (_near.ViewOf(_far).Status.Heard, _far.ViewOf(_near).Status.Heard));
        Assert.Equal(0, Both.Sum(port => port.Status!.Drops.Values.Sum()));
        Assert.Equal(recording.Count, _near.Refuses(_network, recording, Verdict.Downgrade));

        Apply([_near], next.And(old));
        Assert.Equal(recording.Count, _near.Refuses(_network, recording, Verdict.Downgrade));

        Apply(Both, next);
        var looksAlike = protocol.Dialect.Packets.OnWire(old.Mode) == protocol.Dialect.Packets.OnWire(next.Mode);
        Assert.Equal(recording.Count, _near.Refuses(_network, recording, looksAlike ? Verdict.BadDigest : Verdict.AuthTypeMismatch));
        IsUndisturbed();
    }

    [Fact]
    public void The_alarm_names_who_needs_the_weaker_mode_and_the_hints_say_when_it_can_go()
    {
        Build(Md5);
        Apply(Both, Md5.And(Extended));
        Apply([_near], Extended.And(Md5));

        Assert.Equal([AlarmKind.WeakerModeAccepted], _near.Router.Alarms);
        Assert.Empty(_far.Router.Alarms);
        Assert.Contains("`cryptographic` with chain md5, which is still needed by 10.255.0.2 at 10.0.1.2", _near.Core!.WeakerMode);
        Assert.StartsWith("It still sends `cryptographic` with chain md5", _near.ViewOf(_far).Hint);
        Assert.StartsWith("It sends `extended` with chain extended already", _far.ViewOf(_near).Hint);

        Apply([_far], Extended.And(Md5));
        Assert.EndsWith("which no neighbor that is up needs. It can go from `also-accept`.", _near.Core.WeakerMode);
        Assert.EndsWith("any more. It can go from `also-accept`.", _near.ViewOf(_far).Hint);

        Apply(Both, Extended);
        Assert.Empty(_near.Router.Alarms);
        Assert.Null(_near.ViewOf(_far).Hint);
    }

    [Theory]
    [InlineData(RoutingProtocol.Ospfv2, Strength.Md5, true)]
    [InlineData(RoutingProtocol.Ospfv2, Strength.None, false)]
    [InlineData(RoutingProtocol.Ospfv3, Strength.None, true)]
    [InlineData(RoutingProtocol.Ospfv3, Strength.Hmac, false)]
    public void A_successor_refuses_the_old_mode_before_it_has_heard_the_neighbor(RoutingProtocol protocol, Strength from, bool clustered)
    {
        Build(Of(from), protocol, clustered);
        var recording = RecordingOfFar();
        Apply(Both, Of(from).And(Extended));

        // The process dies a moment after the neighbor's first packet in the new mode, and the neighbor is not heard meanwhile.
        _far.Use(Extended.And(Of(from)));
        _network.RunUntil(() => _near.ViewOf(_far).Status.Heard == Strength.Extended);
        _network.Run(0.05);
        _near.Segment.Loses = packet => packet.From == _far;
        if (clustered)
        {
            _near.FailOver(TimeSpan.FromSeconds(0.5));
        }
        else
        {
            _near.Router.Crash();
            _near.Router.Start();
        }

        _network.RunUntil(() => _near.Core is { IsResumed: true });

        Assert.Equal(recording.Count, _near.Refuses(_network, recording, Verdict.Downgrade));
        Assert.Equal(0, _near.Status!.Accepted);
        _near.Segment.Loses = null;
        IsUndisturbed();
    }

    [Fact]
    public void The_edge_says_hello_in_the_new_mode_if_the_silo_dies_just_after_the_change()
    {
        Build(Md5);
        Apply(Both, Md5.And(Extended));
        _near.Use(Extended.And(Md5));
        _network.RunUntil(() => _far.ViewOf(_near).Status.Heard == Strength.Extended);

        _near.FailOver(TimeSpan.FromSeconds(8));
        _network.Run(12);

        Assert.InRange(_near.Edge.LeaseHellos, 5, 12);
        Assert.Equal(0, _far.Drops(Verdict.Downgrade));
        IsUndisturbed();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void In_ospfv3_a_session_from_before_the_change_stays_a_replay_under_the_same_key(bool listsTheOld)
    {
        Build(Hmac, RoutingProtocol.Ospfv3);
        var recording = RecordingOfFar();
        var extended = Hmac with { Mode = AuthenticationMode.Extended };
        _near.Segment.Loses = packet => packet.From == _far;

        Apply([_near], listsTheOld ? extended.And(Hmac) : extended);

        Assert.Equal(recording.Count, _near.Refuses(_network, recording, Verdict.Replayed));
        _near.Segment.Loses = null;
        IsUndisturbed();
        Assert.Equal(Strength.Extended, _near.ViewOf(_far).Status.Heard);
    }

    [Fact]
    public void In_ospfv3_a_key_that_moves_to_the_weaker_chain_makes_no_downgrade()
    {
        Build(Extended, RoutingProtocol.Ospfv3);

        Apply([_near], (Extended with { Mode = Hmac.Mode }).And(Hmac with { Mode = Extended.Mode }));

        IsUndisturbed();
        Assert.Equal(Strength.Hmac, _near.ViewOf(_far).Status.Heard);
    }

    [Fact]
    public void A_recording_does_not_come_back_as_a_new_neighbor_at_another_address()
    {
        Build(Md5, type: NetworkType.Broadcast);
        var hello = RecordingOfFar().Last(packet => packet.Body is Hello);
        Apply(Both, Md5.And(Extended));
        Apply(Both, Extended.And(Md5));

        var moved = hello with { Datagram = hello.Datagram with { Source = IpAddress.Parse("10.0.1.99") } };

        Assert.Equal(1, _near.Refuses(_network, [moved], Verdict.Downgrade));
        Assert.Single(_near.Core!.Listed);
    }

    [Fact]
    public void Clearing_the_marks_allows_a_step_back()
    {
        Build(Md5);
        Apply(Both, Md5.And(Extended));
        Apply([_far], Extended.And(Md5));

        Apply([_far], Md5.And(Extended));
        Assert.NotEqual(0, _near.Drops(Verdict.Downgrade));
        Assert.Contains("pawl clear replay", _near.ViewOf(_far).Hint);
        _near.ClearReplay(_far);

        IsUndisturbed();
        Assert.Equal(Strength.Md5, _near.ViewOf(_far).Status.Heard);
    }

    [Fact]
    public void Removing_the_stronger_mode_allows_a_step_back_too()
    {
        Build(Extended);

        Apply(Both, Md5);

        IsUndisturbed();
    }

    [Fact]
    public void When_the_neighbor_has_gone_down_its_old_mode_is_heard_again_and_its_new_mode_keeps_its_marks()
    {
        Build(Md5);
        Apply(Both, Md5.And(Extended));
        _near.Segment.Recording.Clear();
        Apply(Both, Extended.And(Md5));
        var recording = RecordingOfFar();

        Apply([_far], Md5.And(Extended));
        _network.RunUntil(() => _near.Changes.Last().To == NeighborState.Down);
        _network.Converge();

        Assert.Equal(recording.Count, _near.Refuses(_network, recording, Verdict.Replayed));
        Assert.Equal((NeighborState.Full, Strength.Md5), (_near.StateOf(_far), _near.ViewOf(_far).Status.Heard));
    }

    [Fact]
    public void The_keys_of_one_chain_are_one_mode_whatever_their_algorithms()
    {
        var (md5, hmac) = (Md5.Chain.Keys[0], Hmac.Chain.Keys[0] with { Id = new(2) });
        var mixed = Md5 with { Chain = new("mixed", [md5, hmac]) };
        Build(mixed.And(None));

        Apply([_far], (mixed with { Chain = new("mixed", [md5, hmac with { Direction = KeyDirection.In }]) }).And(None));

        IsUndisturbed();
        Assert.Equal(Strength.Md5, _near.ViewOf(_far).Status.Heard);
    }

    [Fact]
    public void An_accepted_mode_has_its_own_strictness()
    {
        Build(Md5);
        Apply([_far], Md5.And(Extended));
        Apply([_near], Extended.And(Md5));
        _near.Segment.Loses = packet => packet.From == _far;
        List<Recorded> last = [RecordingOfFar()[^1]];

        Assert.Equal(0, _near.Refuses(_network, last, Verdict.Replayed));
        Apply([_near], Extended.And(Md5 with { StrictSequence = true }));
        Assert.Equal(1, _near.Refuses(_network, last, Verdict.Replayed));
    }

    [Fact]
    public void A_store_that_is_down_does_not_silence_a_neighbor_whose_mode_needs_no_stored_marks()
    {
        Build(Md5, clustered: false);
        _near.Use(Md5.And(Extended));
        _network.RunUntil(() => _near.Core!.Spec.Settings.Authentication.AlsoAccept.Count > 0);

        _near.Router.Cluster.Store.IsDown = true;
        _network.Run(10);

        Assert.Equal(_changes, Changes);
    }

    [Theory]
    [InlineData(RoutingProtocol.Ospfv2, Strength.Md5)]
    [InlineData(RoutingProtocol.Ospfv3, Strength.None)]
    public void A_virtual_link_changes_its_mode(RoutingProtocol protocol, Strength from)
    {
        _network = new(0, protocol);
        var (core, border, remote) = (_network.AddRouter(), _network.AddRouter(), _network.AddRouter());
        _network.Link(core, border);
        _network.Area = new(1);
        _network.Link(border, remote);
        _network.Settings = _network.Settings with { Authentication = Of(from) };
        (_near, _far) = _network.VirtualLink(border, remote, transit: new(1));
        _network.RunUntil(() => _near.StateOf(_far) == NeighborState.Full && _far.StateOf(_near) == NeighborState.Full);
        _changes = Changes;
        var recording = RecordingOfFar();

        Apply(Both, Of(from).And(Extended));
        Apply(Both, Extended.And(Of(from)));
        Assert.Equal(recording.Count, _near.Refuses(_network, recording, Verdict.Downgrade));
        Apply(Both, Extended);

        _network.Run(10);
        Assert.Equal((_changes, Strength.Extended), (Changes, _near.ViewOf(_far).Status.Heard));
    }

    private void Build(
        AuthenticationSettings settings, RoutingProtocol protocol = default, bool clustered = true,
        NetworkType type = NetworkType.PointToPoint)
    {
        _network = new(0, protocol);
        var (near, far) = (_network.AddRouter(clustered), _network.AddRouter());
        var link = _network.AddSegment(_network.Settings with { Authentication = settings, Type = type }, near, far);
        (_near, _far) = (near[link], far[link]);
        _network.Converge();
        _changes = Changes;
    }

    private List<Recorded> RecordingOfFar() => _near.Segment.Recording.FindAll(packet => packet.From == _far);

    private void Apply(Port[] ports, AuthenticationSettings settings)
    {
        ports.Use(settings);
        _network.Run(1.5);
    }

    private void IsUndisturbed()
    {
        _network.Run(10);
        _network.Converge();
        Assert.Equal(_changes, Changes);
    }
}
