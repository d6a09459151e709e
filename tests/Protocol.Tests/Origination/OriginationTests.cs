using Pawl.Protocol.Alarms;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Origination;

public class OriginationTests
{
    private readonly Network _network = new();
    private readonly SimulatedRouter _router;
    private readonly Speaker _speaker;
    private readonly LsaKey _own;

    public OriginationTests()
    {
        _router = _network.AddRouter();
        (_speaker, _own) = (_network.AddSpeaker(_router), LsaKey.OfRouter(_router.Id));
        _network.Run(30);
        _speaker.Segment.Recording.Clear();
    }

    private List<(TimeSpan At, Lsa Lsa)> Flooded =>
        [.. _speaker.Segment.Sent<LinkStateUpdate>(_speaker.Peer).SelectMany(sent => sent.Body.Lsas.Select(lsa => (sent.Packet.At, lsa)))];

    private Lsa Own => Assert.NotNull(_router.Find(_own));

    [Fact]
    public void A_router_lsa_lists_full_neighbors_transit_networks_subnets_and_the_loopback()
    {
        var lan = _network.Lan(_router, _network.AddRouter());
        _network.Converge();

        RouterLink[] links =
        [
            new(RouterLinkType.PointToPoint, new(_speaker.Owner.Value), _speaker.Peer.Address, 10),
            new(RouterLinkType.Transit, lan.Stations[1].Address, lan.Stations[0].Address, 10),
            RouterLink.Stub(_speaker.Segment.Prefix, 10),
            RouterLink.Stub(_router.Loopback, 0),
        ];
        Assert.Equal(RouterLsa.Body(RouterBits.None, links), Own.Body.ToArray());
    }

    [Fact]
    public void The_dr_lists_its_full_neighbors_in_a_network_lsa_and_flushes_it_when_the_last_is_gone()
    {
        var other = _network.AddRouter();
        var lan = _network.Lan(_router, other);
        other[lan].Settings = lan.Settings with { Priority = 0 };
        var key = new LsaKey(LsaType.Network, _router[lan].Address, _router.Id);
        _network.Converge();
        Assert.Equal(NetworkLsa.Body(lan.Prefix.Mask, [_router.Id, other.Id]), _router.Find(key)?.Body.ToArray());

        other.Crash();
        _network.Converge();

        Assert.True(Flooded.Last(flooded => flooded.Lsa.Key == key).Lsa.IsMaxAge);
    }

    [Fact]
    public void An_unchanged_lsa_is_refreshed_every_thirty_minutes()
    {
        var before = Own;

        _network.Run(3700);

        Assert.Equal(2, Flooded.Count);
        Assert.Equal(1800, (Flooded[1].At - Flooded[0].At).TotalSeconds, tolerance: 0.2);
        Assert.Equal(before.Header.Sequence.Next().Next(), Own.Header.Sequence);
    }

    [Fact]
    public void An_lsa_that_keeps_changing_respects_min_ls_arrival_and_slows_to_min_ls_interval()
    {
        _network.Time.SlowHops = 0;
        for (ushort cost = 100; cost < 400; cost++)
        {
            _speaker.Peer.Settings = _speaker.Peer.Settings with { Cost = cost };
            _network.Run(0.1);
        }

        var gaps = Flooded.Zip(Flooded.Skip(1), (a, b) => (b.At - a.At).TotalSeconds).ToList();
        Assert.InRange(gaps.Min(), 1, 1.2);
        Assert.Equal(5, gaps[^1], tolerance: 0.1);
    }

    [Fact]
    public void A_newer_copy_of_its_own_lsa_is_outbid()
    {
        var before = Own;

        _speaker.Inject(Stale(new(77)));
        _network.Converge();

        Assert.Equal(new(78), Own.Header.Sequence);
        Assert.True(Own.SaysTheSameAs(before));
    }

    [Theory]
    [InlineData(true, "It is at 10.9.9.1 (to 10.255.9.9).")]
    [InlineData(false, "It is at 10.9.9.0/24.")]
    public void A_twin_is_placed_by_its_adjacencies_or_else_by_its_subnets(bool listsAdjacency, string expected)
    {
        var subnet = RouterLink.Stub(Prefix.Parse("10.9.9.0/24"), 10);
        var adjacency = new RouterLink(RouterLinkType.PointToPoint, Ipv4Address.Parse("10.255.9.9"), Ipv4Address.Parse("10.9.9.1"), 10);
        var body = RouterLsa.Body(RouterBits.None, listsAdjacency ? [adjacency, subnet] : [subnet]);

        for (var round = 0; round < 3; round++)
        {
            _speaker.Inject(Lsa.Create(_own, OspfOptions.External, Own.Header.Sequence.Next(), body));
            _network.Run(6);
        }

        Assert.Contains(expected, _router.Core.Troubles(_router.Now).Single(it => it.Kind == AlarmKind.DuplicateRouterId).Message);
    }

    [Fact]
    public void A_flush_of_its_own_lsa_is_outbid()
    {
        var before = Own;

        _speaker.Inject(before.AgedBy(LsaHeader.MaxAge));
        _network.Converge();

        Assert.Equal(before.Header.Sequence.Next(), Own.Header.Sequence);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_network_lsa_from_an_earlier_life_is_flushed_even_under_another_router_id(bool sameId)
    {
        var key = new LsaKey(LsaType.Network, _speaker.Peer.Address, sameId ? _router.Id : new(9));

        _speaker.Inject(Lsa.Create(key, OspfOptions.External, new(5), NetworkLsa.Body(_speaker.Segment.Prefix.Mask, [key.Advertiser])));
        _network.Run(5);

        Assert.True(Assert.Single(Flooded).Lsa.IsMaxAge);
        Assert.Null(_router.Find(key));
    }

    [Fact]
    public void The_sequence_number_starts_over_only_after_the_flush_of_the_highest_is_acknowledged()
    {
        _speaker.Segment.Loses = packet => packet.From == _speaker && packet.Body is LinkStateAck;

        _speaker.Inject(Stale(LsaSequence.Max));
        _network.Run(20);
        Assert.Equal([(LsaSequence.Max, true)], Flooded.Select(flooded => (flooded.Lsa.Header.Sequence, flooded.Lsa.IsMaxAge)).Distinct());

        _speaker.Segment.Loses = null;
        _network.Converge();
        Assert.Equal(LsaSequence.Initial, Own.Header.Sequence);
    }

    [Fact]
    public void A_flush_of_the_highest_number_that_keeps_coming_back_is_given_longer_and_longer_to_die_out()
    {
        List<double> pauses = [];
        for (var i = 0; i < 4; i++)
        {
            var start = _network.Time.Now;
            _speaker.Send(new LinkStateUpdate([Stale(LsaSequence.Max).AgedBy(LsaHeader.MaxAge)]));
            _network.RunUntil(() => Flooded.Count > i);
            pauses.Add((_network.Time.Now - start).TotalSeconds);
            _network.Run(2);
        }

        Assert.Equal([1, 2, 4, 8], pauses.Select(Math.Floor));
    }

    private Lsa Stale(LsaSequence sequence) => Lsa.Create(_own, OspfOptions.External, sequence, RouterLsa.Body(RouterBits.None, []));
}
