using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Neighbors;

public class ExchangeTests
{
    private readonly Network _network = new();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_higher_router_id_is_master_and_either_side_learns_a_database_of_many_packets(bool pawlIsMaster)
    {
        var speaker = _network.AddSpeaker(_network.AddRouter(), master: !pawlIsMaster);
        for (var i = 0u; i < 100; i++)
            speaker.External(new(new(0x6400_0000 + (i << 8)), 24), 1);

        _network.Converge();

        var descriptions = Descriptions(speaker).Where(packet => packet.Bits != DescriptionBits.Opening).ToList();
        Assert.True(descriptions.Count > 10);
        Assert.All(descriptions, packet => Assert.Equal(pawlIsMaster, packet.Bits.HasFlag(DescriptionBits.Master)));
        Assert.Equal(
            [NeighborState.Init, NeighborState.ExStart, NeighborState.Exchange, NeighborState.Loading, NeighborState.Full],
            speaker.Peer.Changes.Select(change => change.To));
        Assert.Equal(102, speaker.Peer.Router.Database.Count());
    }

    [Theory]
    [InlineData(PacketType.DatabaseDescription)]
    [InlineData(PacketType.LinkStateRequest)]
    [InlineData(PacketType.LinkStateUpdate)]
    [InlineData(PacketType.LinkStateAck)]
    public void An_exchange_survives_the_loss_of_every_other_packet_without_starting_over(PacketType type)
    {
        var link = _network.Link(_network.AddRouter(), _network.AddRouter());
        link.Loses = packet => packet.Header.Type == type
            && link.Recording.Count(sent => sent.From == packet.From && sent.Header.Type == type) % 2 == 1;

        _network.Converge();

        Assert.All(_network.Ports, port => Assert.Single(port.Changes, change => change.To == NeighborState.ExStart));
    }

    [Fact]
    public void A_slave_whose_master_has_fallen_silent_repeats_its_description_after_eight_intervals()
    {
        var network = new Network();
        var master = network.AddSpeaker(network.AddRouter());
        master.Answers = false;
        network.RunUntil(() => master.Peer.StateOf(master) == NeighborState.ExStart);
        master.Send(new DatabaseDescription(1500, OspfOptions.External, DescriptionBits.Opening, 77, []));

        network.Run(7.5 * network.Settings.RetransmitInterval);
        Assert.Equal(1, Replies());
        network.Run(network.Settings.RetransmitInterval);
        Assert.Equal(2, Replies());

        int Replies() => master.Segment.Sent<DatabaseDescription>(master.Peer).Count(sent => sent.Body.Sequence == 77);
    }

    [Fact]
    public void A_slave_answers_a_repeated_description_again_and_never_retransmits_by_itself()
    {
        var speaker = Manual(master: true);
        var opening = new DatabaseDescription(1500, OspfOptions.External, DescriptionBits.Opening, 42, []);

        speaker.Send(opening);
        _network.Run(10);
        var answer = Assert.Single(Descriptions(speaker), packet => packet.Sequence == 42);
        speaker.Send(opening);
        _network.Run(1);

        Assert.Equal([answer, answer], Descriptions(speaker).Where(packet => packet.Sequence == 42));
    }

    [Theory]
    [InlineData(DescriptionBits.Master, 44, OspfOptions.External, LsaType.Router)]
    [InlineData(DescriptionBits.None, 43, OspfOptions.External, LsaType.Router)]
    [InlineData(DescriptionBits.Opening, 43, OspfOptions.External, LsaType.Router)]
    [InlineData(DescriptionBits.Master, 43, OspfOptions.None, LsaType.Router)]
    [InlineData(DescriptionBits.Master, 43, OspfOptions.External, (LsaType)99)]
    public void A_description_that_is_out_of_order_starts_the_exchange_over(
        DescriptionBits bits, uint sequence, OspfOptions options, LsaType type)
    {
        var speaker = Manual(master: true);
        var header = new LsaHeader(new(type, new(9), new(9)), LsaSequence.Initial, 0, 0, 24, OspfOptions.External);

        speaker.Send(new DatabaseDescription(1500, OspfOptions.External, DescriptionBits.Opening, 42, []));
        speaker.Send(new DatabaseDescription(1500, options, bits, sequence, [header]));
        _network.Run(1);

        Assert.Equal(new(NeighborState.Exchange, NeighborState.ExStart, NeighborEvent.SequenceMismatch), speaker.Peer.Changes.Last());
    }

    [Fact]
    public void A_request_for_an_lsa_that_does_not_exist_starts_the_exchange_over()
    {
        var speaker = _network.AddSpeaker(_network.AddRouter());
        _network.Converge();

        speaker.Send(new LinkStateRequest([LsaKey.OfRouter(new(9))]));
        _network.Converge();

        Assert.Contains(new(NeighborState.Full, NeighborState.ExStart, NeighborEvent.BadLinkStateRequest), speaker.Peer.Changes);
    }

    [Fact]
    public void A_neighbor_with_a_larger_mtu_stays_in_exstart_until_the_mtus_are_equal()
    {
        var link = _network.Link(_network.AddRouter(), _network.AddRouter());
        var (small, large) = (_network.Routers[0][link], _network.Routers[1][link]);
        large.Mtu = 1501;

        _network.Run(20);
        Assert.Equal(NeighborState.ExStart, small.StateOf(large));
        Assert.NotEqual(0, small.Drops(Verdict.MtuMismatch));
        Assert.Equal(0, large.Drops(Verdict.MtuMismatch));

        small.Mtu = 1501;
        _network.Converge();
    }

    [Fact]
    public void A_malformed_lsa_that_was_requested_does_not_keep_the_neighbor_in_loading()
    {
        var speaker = _network.AddSpeaker(_network.AddRouter());
        var malformed = speaker.Advertise(new(LsaType.External, new(9), speaker.Owner), new byte[4]);

        _network.RunUntil(() => speaker.Peer.StateOf(speaker) == NeighborState.Full);

        Assert.Equal(1, speaker.Peer.Drops(Verdict.MalformedLsa));
        Assert.Null(speaker.Peer.Router.Find(malformed.Key));
    }

    private static IEnumerable<DatabaseDescription> Descriptions(Speaker speaker) =>
        speaker.Segment.Sent<DatabaseDescription>(speaker.Peer).Select(sent => sent.Body);

    private Speaker Manual(bool master)
    {
        var speaker = _network.AddSpeaker(_network.AddRouter(), master);
        speaker.Answers = false;
        _network.RunUntil(() => speaker.Peer.StateOf(speaker) == NeighborState.ExStart);
        return speaker;
    }
}
