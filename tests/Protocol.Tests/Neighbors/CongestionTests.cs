using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Neighbors;

/// <summary>RFC 4222 and RFC 5243.</summary>
public class CongestionTests
{
    private readonly Network _network = new();

    [Theory]
    [InlineData(1, new[] { 1, 2, 4, 8, 8 })]
    [InlineData(5, new[] { 5, 10, 20, 40, 40 })]
    [InlineData(15, new[] { 15, 30, 40, 40, 40 })]
    [InlineData(60, new[] { 60, 60, 60, 60, 60 })]
    public void The_wait_for_an_acknowledgement_doubles_up_to_a_limit_and_starts_over_with_each_instance(ushort interval, int[] waits)
    {
        _network.Settings = _network.Settings with { RetransmitInterval = interval };
        var speaker = _network.AddSpeaker(_network.AddRouter());
        var link = _network.Link(speaker.Peer.Router, _network.AddRouter());
        _network.Converge();
        _network.Run(10);
        link.Loses = packet => packet.Body is LinkStateAck;

        foreach (var metric in new uint[] { 1, 2 })
        {
            link.Recording.Clear();
            speaker.External(Prefix.Parse("192.0.2.0/24"), metric);
            _network.Run(waits.Sum() + 0.9);

            var times = link.Sent<LinkStateUpdate>(speaker.Peer.Router[link]).Select(sent => sent.Packet.At).ToList();
            Assert.Equal(waits, times.Zip(times.Skip(1), (earlier, later) => (int)Math.Round((later - earlier).TotalSeconds)));
            _network.Run(waits[^1] / 2.0);
        }
    }

    [Fact]
    public void The_wait_does_not_double_while_the_neighbor_acknowledges_later_lsas()
    {
        _network.Settings = _network.Settings with { RetransmitInterval = 5 };
        var speaker = _network.AddSpeaker(_network.AddRouter());
        var link = _network.Link(speaker.Peer.Router, _network.AddRouter());
        _network.Converge();
        _network.Run(10);
        var unlucky = Prefix.Parse("192.0.2.0/24");
        link.Loses = packet => packet.Body is LinkStateUpdate update && IsUnlucky(update);

        speaker.External(unlucky, 1);
        for (var metric = 1u; metric <= 11; metric++)
        {
            _network.Run(1.9);
            speaker.External(Prefix.Parse("198.51.100.0/24"), metric);
        }

        var times = link.Sent<LinkStateUpdate>(speaker.Peer.Router[link])
            .Where(sent => IsUnlucky(sent.Body)).Select(sent => sent.Packet.At).ToList();
        Assert.Equal([5, 5, 5, 5], times.Zip(times.Skip(1), (earlier, later) => (int)Math.Round((later - earlier).TotalSeconds)));

        bool IsUnlucky(LinkStateUpdate update) =>
            update.Lsas.Any(lsa => lsa.Key.Type == LsaType.External && lsa.Format.PrefixOf(lsa) == unlucky);
    }

    [Fact]
    public void The_wait_doubles_for_a_neighbor_that_acknowledges_slowly_and_in_order()
    {
        var (list, interval) = (new RetransmissionList(), TimeSpan.FromSeconds(5));
        var context = new NeighborContext(null!, default, default, false, 1500, 1400, default, interval, default);
        var lsas = Enumerable.Range(1, 10)
            .Select(id => Lsa.Create(LsaKey.OfRouter(new((uint)id)), OspfOptions.External, LsaSequence.Initial, new byte[4])).ToList();
        foreach (var (index, lsa) in lsas.Index())
            list.Add(lsa, new(1 + index), default, due: default(Instant) + interval);

        List<double> times = [];
        foreach (var lsa in lsas.Take(4))
        {
            var now = list.RetransmitAt;
            Assert.True(list.Acknowledge(lsa.Header, now));
            list.Retransmit(context, new(), now);
            times.Add((now - default(Instant)).TotalSeconds);
        }

        Assert.Equal([5, 15, 35, 75], times);
    }

    [Fact]
    public void Hellos_and_then_acknowledgements_overtake_waiting_updates()
    {
        var (transmitter, to) = (new Transmitter { MaxBody = 64 }, Ipv4Address.AllSpfRouters);
        var lsa = Lsa.Create(LsaKey.OfRouter(new(1)), OspfOptions.External, LsaSequence.Initial, new byte[36]);

        transmitter.Send(to, new LinkStateUpdate([lsa, lsa]));
        transmitter.Send(to, new LinkStateAck([lsa.Header]));
        transmitter.QueueHello([to], new(default, 1, default, 1, 4, default, default, []));

        Assert.Equal(
            [PacketType.Hello, PacketType.LinkStateAck, PacketType.LinkStateUpdate, PacketType.LinkStateUpdate],
            Enumerable.Range(0, 4).Select(_ => transmitter.Take(default)!.Value.Body.Type));
    }

    [Fact]
    public void A_neighbor_whose_hellos_are_lost_lives_on_its_updates()
    {
        var speaker = _network.AddSpeaker(_network.AddRouter());
        _network.Converge();

        speaker.Segment.Loses = packet => packet.From == speaker && packet.Body is Hello;
        for (var metric = 1u; metric < 10; metric++)
        {
            speaker.External(Prefix.Parse("192.0.2.0/24"), metric);
            _network.Run(2);
        }

        Assert.Equal(NeighborState.Full, speaker.Peer.StateOf(speaker));
    }

    [Fact]
    public void Routers_with_equal_databases_describe_each_lsa_once_between_them()
    {
        var (near, far) = (_network.AddRouter(), _network.AddRouter());
        _network.Link(near, far);
        var speaker = _network.AddSpeaker(near);
        for (var i = 0u; i < 500; i++)
            speaker.External(new(new(0x6400_0000 + (i << 8)), 24), 1);
        _network.Converge();

        var second = _network.Link(near, far);
        _network.Converge();

        // A slave repeats its first answer if both ends opened at once.
        var described = second.Recording.Select(packet => packet.Body).OfType<DatabaseDescription>()
            .Distinct()
            .SelectMany(packet => packet.Headers);
        Assert.Equal(500, described.Count(header => header.Key.Type == LsaType.External));
    }
}
