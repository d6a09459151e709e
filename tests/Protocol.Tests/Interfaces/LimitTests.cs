using Pawl.Protocol.Authentication;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Interfaces;

/// <summary>A crowd that has the key, on one LAN.</summary>
public sealed class LimitTests() : HeldInterface("10.0.0.1/16")
{
    private static readonly Hello Hello = new(Ipv4Address.Parse("255.255.0.0"), 10, OspfOptions.External, 1, 40, default, default, []);

    [Fact]
    public void An_interface_has_as_many_live_neighbors_as_one_hello_can_list()
    {
        for (var number = 0; number < 349; number++)
            Hear(number, Hello);
        Assert.Equal(0, Drops(Verdict.TooManyNeighbors));

        Hear(349, Hello);
        Hear(0, Hello);

        Assert.Equal(1, Drops(Verdict.TooManyNeighbors));
    }

    [Fact]
    public void It_remembers_4096_senders_at_a_time()
    {
        for (var number = 0; number < NeighborTable.MaxEntries; number++)
            Hear(number, new LinkStateAck([]));
        Assert.Equal(0, Drops(Verdict.TooManyNeighbors));

        Hear(NeighborTable.MaxEntries, new LinkStateAck([]));

        Assert.Equal((1, NeighborTable.MaxEntries), (Drops(Verdict.TooManyNeighbors), Ospf.Listed.Count()));
    }

    [Fact]
    public void With_the_most_marks_stored_a_newcomer_is_refused_until_one_is_cleared_and_the_others_are_still_heard()
    {
        var stored = Ospf.Marked.Merge(Enumerable.Range(0, MarkedNeighborSet.MaxCount - 1).Select(Key));

        Hear(MarkedNeighborSet.MaxCount - 1, Hello);
        Assert.Equal((0, true), (Drops(Verdict.TooManyMarks), Ospf.Marked.TakeChange()));
        Hear(MarkedNeighborSet.MaxCount, Hello);
        Hear(0, Hello);
        Assert.Equal((1, false), (Drops(Verdict.TooManyMarks), Ospf.Marked.TakeChange()));

        Ospf.Command(Key(5), NeighborCommand.ForgetMarks);
        Assert.DoesNotContain(Key(5), Ospf.Marked.Merge(stored));
        Hear(MarkedNeighborSet.MaxCount, Hello);
        Assert.Contains(Key(MarkedNeighborSet.MaxCount), Ospf.Listed);
    }

    [Fact]
    public void Each_verdict_gets_one_line_of_log_a_minute_which_counts_the_rest()
    {
        var wrong = Hello with { HelloInterval = 5 };
        for (var number = 0; number < 1000; number++)
            Hear(number, wrong);
        Pass(59.9);
        Hear(0, wrong);
        Assert.Equal(1, Assert.Single(Ospf.TakeNotices().OfType<PacketsDropped>()).Count);

        Pass(0.2);
        Hear(0, wrong);

        Assert.Equal(1001, Assert.Single(Ospf.TakeNotices().OfType<PacketsDropped>()).Count);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void What_waits_for_the_edge_is_bounded(int excess)
    {
        var transmitter = new Transmitter { MaxBody = 1400 };

        for (var i = 0; i < Transmitter.MaxQueued + excess; i++)
            transmitter.Send(Ipv4Address.AllSpfRouters, new LinkStateRequest([]));

        Assert.Equal(excess, transmitter.Overflowed);
    }

    private static NeighborKey Key(int number) => new(new(0x0200_0000 + (uint)number), new(0x0A00_0002 + (uint)number));

    private long Drops(Verdict verdict) => Ospf.Describe(Now).Drops.GetValueOrDefault(verdict);

    private void Hear(int number, PacketBody body) => Hear(new Sender(Key(number).RouterId, default, Key(number).Address), body);
}
