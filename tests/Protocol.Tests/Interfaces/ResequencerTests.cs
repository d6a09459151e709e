using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

public class ResequencerTests
{
    private readonly List<VerifiedPacket> _inbox = [];
    private readonly Resequencer _resequencer;

    public ResequencerTests()
    {
        _resequencer = new(_inbox);
        _resequencer.Pass(Packet(10));
    }

    private IEnumerable<ulong> Passed => _inbox.Select(packet => packet.Proof.Sequence.Value);

    [Fact]
    public void Packets_in_order_and_repeated_numbers_never_wait()
    {
        Add(11, 11, 12, 3);

        Assert.Equal([10, 11, 11, 12, 3], Passed);
        Assert.Equal(Instant.Never, _resequencer.ReleaseAt);
    }

    [Fact]
    public void A_packet_waits_for_the_one_that_it_has_overtaken_and_goes_on_without_one_that_is_lost()
    {
        Add(12, 11, 14);
        Assert.Equal([10, 11, 12], Passed);
        Assert.NotEqual(Instant.Never, _resequencer.ReleaseAt);

        _resequencer.Release();
        Assert.Equal([10, 11, 12, 14], Passed);
    }

    [Fact]
    public void Neither_a_jump_nor_one_packet_repeated_without_end_is_held()
    {
        Add(1000);
        Assert.Equal([10, 1000], Passed);

        Add([.. Enumerable.Repeat(1002ul, 100)]);
        Assert.Equal(102, _inbox.Count);
    }

    [Theory]
    [InlineData(AuthenticationMode.Extended)]
    [InlineData(AuthenticationMode.Cryptographic)]
    public void Externals_cross_a_link_that_reorders_within_a_retransmit_interval_and_no_recording_passes(AuthenticationMode mode)
    {
        var network = new Network();
        network.Time.SlowHops = 0;
        network.Settings = network.Settings with { RetransmitInterval = 5, Authentication = Keying.Of(mode) };
        var (source, learner) = (network.AddRouter(), network.AddRouter());
        var link = network.Link(source, learner);
        link.Weather = new(Jitter: TimeSpan.FromMilliseconds(1));
        source.Announcements = [.. Enumerable.Range(0, 5000).Select(i => new Announcement(new(new(0xAC10_0000 + (uint)i), 32), new()))];

        network.RunUntil(() => learner[link].StateOf(source[link]) >= NeighborState.Exchange);
        network.RunUntil(() => learner.Core.Statistics.Lsas.Any(it => it is { Type: LsaType.External, Count: 5000 }), seconds: 5);

        network.Run(3);
        var recorded = link.Recording.FindAll(packet => packet.From == source[link] && packet.Header.Type != PacketType.Hello);
        var dropped = learner[link].Drops(Verdict.Replayed);
        recorded.ForEach(link.Replay);
        network.Run(1);
        Assert.Equal(dropped + recorded.Count, learner[link].Drops(Verdict.Replayed));
    }

    private static VerifiedPacket Packet(ulong number) => new(new LinkStateAck([]), new(new(number), default, default));

    private void Add(params ulong[] numbers) =>
        Array.ForEach(numbers, number => _resequencer.Add(Packet(number), hasOthers: false, default));
}
