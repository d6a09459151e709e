using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Flooding;

/// <summary>A speaker, a router next to it, and one beyond.</summary>
public class FloodingTests
{
    private static readonly Prefix Prefix = Prefix.Parse("192.0.2.0/24");

    private readonly Network _network = new();
    private readonly SimulatedRouter _near;
    private readonly SimulatedRouter _far;
    private readonly Segment _link;
    private readonly Speaker _speaker;

    public FloodingTests()
    {
        _network.Time.SlowHops = 0;
        (_near, _far) = (_network.AddRouter(), _network.AddRouter());
        (_link, _speaker) = (_network.Link(_near, _far), _network.AddSpeaker(_near));
        _network.Run(30);
        _network.Segments.ForEach(segment => segment.Recording.Clear());
    }

    private List<(Recorded Packet, LinkStateAck Body)> Acks => [.. _speaker.Segment.Sent<LinkStateAck>(_speaker.Peer)];

    [Fact]
    public void New_lsas_are_acknowledged_together_after_a_delay_and_are_not_sent_back()
    {
        var first = _speaker.External(Prefix, 1);
        _network.Run(0.1);
        var second = _speaker.External(Prefix.Parse("198.51.100.0/24"), 1);
        _network.Run(0.1);
        Assert.Empty(Acks);

        _network.Run(5);

        Assert.Equal([first.Header, second.Header], Assert.Single(Acks).Body.Headers);
        Assert.Empty(_speaker.Segment.Sent<LinkStateUpdate>(_speaker.Peer));
    }

    [Fact]
    public void A_duplicate_is_acknowledged_at_once_and_goes_no_further()
    {
        var lsa = _speaker.External(Prefix, 1);
        _network.Run(2);

        _speaker.Send(new LinkStateUpdate([lsa]));
        _network.Run(0.05);

        Assert.Equal(2, Acks.Count);
        Assert.Single(_link.Sent<LinkStateUpdate>(_near[_link]));
    }

    [Fact]
    public void An_lsa_is_retransmitted_with_its_growing_age_until_it_is_acknowledged()
    {
        _link.Loses = packet => packet.Body is LinkStateAck;
        _speaker.External(Prefix, 1);
        _network.Run(5);
        _link.Loses = null;
        _network.Run(20);

        Assert.Equal([1, 3, 7], _link.Sent<LinkStateUpdate>(_near[_link]).Select(sent => (int)Assert.Single(sent.Body.Lsas).Age));
    }

    [Fact]
    public void An_instance_within_min_ls_arrival_of_the_last_is_neither_installed_nor_acknowledged()
    {
        _speaker.Answers = false;
        var first = _speaker.External(Prefix, 1);
        _network.Run(0.9);
        var second = _speaker.External(Prefix, 2);
        _network.Run(0.5);
        Assert.Equal(1u, _near.RouteTo(Prefix)?.Cost);
        Assert.Equal([first.Header], Acks.SelectMany(ack => ack.Body.Headers));

        _speaker.Inject(second);
        _network.Run(0.1);

        Assert.Equal(2u, _near.RouteTo(Prefix)?.Cost);
    }

    [Fact]
    public void An_older_instance_is_answered_with_the_newer_at_most_once_a_second()
    {
        var older = _speaker.External(Prefix, 1);
        _network.Run(2);
        var newer = _speaker.External(Prefix, 2);
        _network.Run(2);

        _speaker.Send(new LinkStateUpdate([older]));
        _network.Run(0.5);
        _speaker.Send(new LinkStateUpdate([older]));
        _network.Run(5);

        var answer = Assert.Single(_speaker.Segment.Sent<LinkStateUpdate>(_speaker.Peer));
        Assert.Equal(newer.Header.Sequence, Assert.Single(answer.Body.Lsas).Header.Sequence);
    }

    [Fact]
    public void A_bad_lsa_is_counted_and_the_others_in_its_packet_are_installed()
    {
        var good = External(age: 0);
        var bytes = new byte[good.Length];
        good.Write(bytes);
        bytes[^1] ^= 1;
        var malformed = Lsa.Create(good.Key with { Type = LsaType.Router }, default, LsaSequence.Initial, []);
        var unknown = Lsa.Create(good.Key with { Type = (LsaType)99 }, default, LsaSequence.Initial, []);

        _speaker.Send(new LinkStateUpdate([new(bytes), malformed, unknown, good]));
        _network.Run(1);

        Assert.All([Verdict.BadLsaChecksum, Verdict.MalformedLsa, Verdict.UnknownLsaType], it => Assert.Equal(1, _speaker.Peer.Drops(it)));
        Assert.Equal([good.Header], Acks.SelectMany(ack => ack.Body.Headers));
        Assert.NotNull(_far.RouteTo(Prefix));
    }

    [Fact]
    public void An_lsa_ages_by_the_second_and_by_each_hop_and_is_flushed_at_max_age()
    {
        var lsa = External(age: 3500);

        _speaker.Inject(lsa);
        _network.Run(50.5);
        Assert.Equal((3550, 3551), ((int?)_near.Find(lsa.Key)?.Age, (int?)_far.Find(lsa.Key)?.Age));
        _network.Run(48);
        Assert.Contains(Prefix, _far.Kernel.Routes);
        _network.Run(4);

        Assert.All(_network.Routers, router => Assert.Null(router.Find(lsa.Key)));
        Assert.DoesNotContain(Prefix, _far.Kernel.Routes);
    }

    [Fact]
    public void A_flushed_lsa_gives_no_route_but_stays_until_every_neighbor_has_acknowledged_it()
    {
        var lsa = _speaker.External(Prefix, 1);
        _network.Run(2);
        _link.Loses = packet => packet.Body is LinkStateAck;

        _speaker.Withdraw(lsa.Key);
        _network.Run(10);
        Assert.True(_near.Find(lsa.Key)?.IsMaxAge);
        Assert.Null(_near.RouteTo(Prefix));

        _link.Loses = null;
        _network.RunUntil(() => _near.Find(lsa.Key) is null, seconds: 17);
    }

    [Fact]
    public void The_flush_of_an_unknown_lsa_is_acknowledged_and_goes_no_further()
    {
        _speaker.Inject(External(LsaHeader.MaxAge));
        _network.Run(5);

        Assert.Single(Acks);
        Assert.Empty(_link.Sent<LinkStateUpdate>(_near[_link]));
    }

    private Lsa External(int age) => Lsa.Create(
        new(LsaType.External, Prefix.Address.ToIpv4(), _speaker.Owner),
        OspfOptions.External,
        LsaSequence.Initial,
        ExternalLsa.Body(Prefix.Mask, true, 1))
        .AgedBy(age);
}
