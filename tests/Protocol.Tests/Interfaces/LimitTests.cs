using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Protocol.Tests.Interfaces;

/// <summary>A crowd that has the key, on one LAN.</summary>
public sealed class LimitTests : IDisposable
{
    private static readonly InterfaceSpec Spec = new(
        new(RouterId.Parse("1.1.1.1"), InterfaceName.Parse("eth0"), default, OspfOptions.External, NetworkType.Broadcast, false, 2,
            LinkAddress.Parse("10.0.0.1/16")),
        new() { Authentication = Keying.Of(AuthenticationMode.Extended) },
        1500);

    private static readonly Hello Hello = new(Ipv4Address.Parse("255.255.0.0"), 10, OspfOptions.External, 1, 40, default, default, []);

    private readonly OspfInterface _ospf = new(Spec, 1, default);
    private readonly Authenticator _authenticator = new(Spec.Settings.Authentication);
    private Moment _now = new(default, Timeline.Epoch);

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

        Assert.Equal((1, NeighborTable.MaxEntries), (Drops(Verdict.TooManyNeighbors), _ospf.Listed.Count()));
    }

    [Fact]
    public void With_the_most_marks_stored_a_newcomer_is_refused_until_one_is_cleared_and_the_others_are_still_heard()
    {
        var stored = _ospf.Marked.Merge(Enumerable.Range(0, MarkRoll.Most - 1).Select(Key));

        Hear(MarkRoll.Most - 1, Hello);
        Assert.Equal((0, true), (Drops(Verdict.TooManyMarks), _ospf.Marked.TakeChange()));
        Hear(MarkRoll.Most, Hello);
        Hear(0, Hello);
        Assert.Equal((1, false), (Drops(Verdict.TooManyMarks), _ospf.Marked.TakeChange()));

        _ospf.Command(Key(5), NeighborCommand.ForgetMarks);
        Assert.DoesNotContain(Key(5), _ospf.Marked.Merge(stored));
        Hear(MarkRoll.Most, Hello);
        Assert.Contains(Key(MarkRoll.Most), _ospf.Listed);
    }

    [Fact]
    public void Each_verdict_gets_one_line_of_log_a_minute_which_counts_the_rest()
    {
        var wrong = Hello with { HelloInterval = 5 };
        for (var number = 0; number < 1000; number++)
            Hear(number, wrong);
        _now = _now with { Instant = _now.Instant + TimeSpan.FromSeconds(59.9) };
        Hear(0, wrong);
        Assert.Equal(1, Assert.Single(_ospf.TakeNotices().OfType<PacketsDropped>()).Count);

        _now = _now with { Instant = _now.Instant + TimeSpan.FromSeconds(0.2) };
        Hear(0, wrong);

        Assert.Equal(1001, Assert.Single(_ospf.TakeNotices().OfType<PacketsDropped>()).Count);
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

    public void Dispose()
    {
        _ospf.Dispose();
        _authenticator.Dispose();
    }

    private static NeighborKey Key(int number) => new(new(0x0200_0000 + (uint)number), new(0x0A00_0002 + (uint)number));

    private long Drops(Verdict verdict) => _ospf.Describe(_now).Drops.GetValueOrDefault(verdict);

    private void Hear(int number, PacketBody body)
    {
        var (from, key) = (Key(number), Spec.Settings.Authentication.Chain.SendKey(_now.Wall));
        var packet = _authenticator.Sign(body, new(from.RouterId, default, from.Address), key, SequenceNumber.Of(1, 1));
        _ospf.Receive([new(from.Address, Ipv4Address.AllSpfRouters, packet)], 0, _now);
    }
}
