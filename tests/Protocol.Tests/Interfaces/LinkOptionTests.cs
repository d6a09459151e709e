using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public class LinkOptionTests
{
    private readonly Network _network = new();

    public static TheoryData<AuthenticationMode> Modes => [.. Enum.GetValues<AuthenticationMode>()];

    [Theory]
    [MemberData(nameof(Modes))]
    public void An_adjacency_forms_only_within_one_instance(AuthenticationMode mode)
    {
        var (near, far) = Pair(mode);
        _network.Converge();

        near.Settings = near.Settings with { Instance = 200 };
        _network.Run(10);
        Assert.Contains("0 there and 200 here", Cloud.ViewOf(near, far)?.Hint);
        Assert.Equal((NeighborState.Down, NeighborState.Down), (near.StateOf(far), far.StateOf(near)));

        far.Settings = far.Settings with { Instance = 200 };
        _network.Converge();
        Assert.Equal(200, near.Segment.Recording[^1].Datagram.Payload.Span[14]);
        Assert.Null(Cloud.ViewOf(near, far)!.Hint);
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void Ttl_security_is_turned_on_without_a_break_by_way_of_send_only(AuthenticationMode mode)
    {
        var (near, far) = Pair(mode);
        _network.Converge();
        var changes = near.Changes.Count() + far.Changes.Count();

        near.Settings = near.Settings with { TtlSecurity = TtlSecurity.SendOnly };
        _network.Run(10);
        far.Settings = far.Settings with { TtlSecurity = TtlSecurity.On };
        _network.Run(10);
        near.Settings = near.Settings with { TtlSecurity = TtlSecurity.On };

        // The edge's lease must have been signed again with the new TTL.
        near.FailOver(TimeSpan.FromSeconds(8));
        _network.Run(20);

        Assert.Equal(changes, near.Changes.Count() + far.Changes.Count());
        Assert.Equal(0, near.Drops(Verdict.BadTtl) + far.Drops(Verdict.BadTtl));
    }

    [Fact]
    public void Under_ttl_security_a_packet_that_crossed_a_router_is_refused()
    {
        _network.Settings = _network.Settings with { TtlSecurity = TtlSecurity.On };
        var (near, far) = Pair(AuthenticationMode.None);
        _network.Converge();
        var packet = near.Segment.Recording.Last(sent => sent.From == far).Datagram;

        near.Hear(packet);
        near.Hear(packet with { Ttl = 254 });
        _network.Run(1);

        Assert.Equal(1, near.Drops(Verdict.BadTtl));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Both_ends_name_both_mtus_and_mtu_ignore_lets_a_large_database_cross_in_small_packets(bool smallIsMaster)
    {
        var (near, far) = Pair(AuthenticationMode.Extended);
        var (small, large) = smallIsMaster ? (far, near) : (near, far);
        var speaker = _network.AddSpeaker(large.Router);
        for (var i = 0u; i < 200; i++)
            speaker.External(new(new(0x6400_0000 + (i << 8)), 24), 1);
        (small.Mtu, small.Segment.IsCut) = (576, true);
        _network.Run(20);
        small.Segment.IsCut = false;
        small.Segment.Loses = packet => packet.Size > small.Mtu;

        _network.Run(10);
        Assert.Equal(NeighborState.ExStart, small.StateOf(large));
        Assert.Equal(
            "The MTU is 1500 there and 576 here. Make them equal, or set `mtu-ignore: true` here.", Cloud.ViewOf(small, large)?.Hint);
        Assert.Equal(
            "The MTU is 576 there and 1500 here. Make them equal, or set `mtu-ignore: true` there.", Cloud.ViewOf(large, small)?.Hint);

        small.Settings = small.Settings with { MtuIgnore = true };
        _network.Converge();
        Assert.Null(Cloud.ViewOf(large, small)!.Hint);

        large.FailOver(TimeSpan.FromSeconds(2));
        for (var i = 200u; i < 400; i++)
            speaker.External(new(new(0x6400_0000 + (i << 8)), 24), 1);
        _network.Converge();
        Assert.All(small.Segment.Recording, packet => Assert.InRange(packet.Size, 0, small.Mtu));
    }

    [Fact]
    public void A_link_changes_its_type_while_it_runs()
    {
        var cloud = Cloud.Build(_network, _network.Settings, 2);
        foreach (var type in Enum.GetValues<NetworkType>())
        {
            cloud.Ports.ForEach(port => port.Settings = port.Settings with { Type = type, Neighbors = [new(cloud[0].Address)] });
            _network.Run(1);
            cloud.Settle();

            Assert.Equal(type.Elects(), cloud[0].Status!.Designation != default);
            Assert.Equal(type == NetworkType.PointToMultipoint, cloud[0].Router.RouteTo(new(cloud[1].Address, 32)) is not null);
        }
    }

    private (Port Near, Port Far) Pair(AuthenticationMode mode)
    {
        _network.Settings = _network.Settings with { Authentication = Keying.Of(mode) };
        var link = _network.Link(_network.AddRouter(), _network.AddRouter());
        return (_network.Routers[0][link], _network.Routers[1][link]);
    }
}
