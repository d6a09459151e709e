using Pawl.Interfaces.Edges;
using Pawl.Protocol.Packets;
using static Pawl.Edge.Tests.Ports.EdgeBench;

namespace Pawl.Edge.Tests.Ports;

public sealed class PortTests : IAsyncDisposable
{
    private readonly EdgeBench _bench = new();

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    [Fact]
    public async Task An_older_activation_can_neither_send_nor_receive_nor_attach_again()
    {
        await _bench.Attach(1);
        var waiting = _bench.Ask(new Receive(Claim(1), 0));

        await _bench.Attach(2);

        foreach (var refused in (Task[])[waiting, _bench.Ask(Sending(1, 5)), _bench.Attach(1)])
            Assert.Equal(RefusalKind.Fenced, (await Assert.ThrowsAsync<EdgeRefusedException>(() => refused)).Kind);
        await _bench.Ask(Sending(2, 6));
        Assert.Equal([6u], _bench.Sent);
    }

    [Fact]
    public async Task A_packet_leaves_only_if_its_number_is_above_the_last()
    {
        await _bench.Attach(1);

        await _bench.Ask(Sending(1, 5, 5, 4, 7));
        await _bench.Attach(2);
        await _bench.Ask(Sending(2, 6, 8));

        Assert.Equal([5u, 7, 8], _bench.Sent);
        Assert.Equal(3, _bench.Edge.Describe().Fenced);
    }

    [Fact]
    public async Task A_successor_gets_the_last_checkpoint_and_the_batch_that_was_not_finished()
    {
        await _bench.Attach(1);
        await _bench.Ask(Sending(1) with { Checkpoint = new byte[] { 42 } });
        _bench.Hear(Packet(PacketType.LinkStateUpdate));
        var unfinished = await _bench.Ask(new Receive(Claim(1), 0));
        _bench.Hear(Packet(PacketType.Hello));

        Assert.Equal([42], (await _bench.Attach(2)).Checkpoint.ToArray());

        Assert.Equal(unfinished, await _bench.Ask(new Receive(Claim(2), 0)));
        var next = await _bench.Ask(new Receive(Claim(2), unfinished.Serial));
        Assert.Equal((byte)PacketType.Hello, Assert.Single(next.Datagrams).Payload.Span[1]);
    }

    [Fact]
    public async Task A_used_lease_is_reported_and_fences_the_numbers_below_it()
    {
        await _bench.Attach(1);
        await _bench.Ask(Sending(1, 1) with { Lease = new(TimeSpan.FromHours(1), [Hellos(100), Hellos(101)]) });

        _bench.MissAHello();

        Assert.True((await _bench.Ask(Sending(1, 2))).LeaseUsed);
        Assert.Equal([1u, 100], _bench.Sent);
    }

    [Fact]
    public async Task When_its_lease_ends_a_port_is_silent_and_has_no_checkpoint_to_resume_from()
    {
        await _bench.Attach(1);
        await _bench.Ask(
            Sending(1) with { Lease = new(TimeSpan.FromHours(1), [Hellos(100), Hellos(101)]), Checkpoint = new byte[] { 42 } });

        for (var missed = 0; missed < 4; missed++)
            _bench.MissAHello();

        Assert.Equal([100u, 101], _bench.Sent);
        Assert.True((await _bench.Attach(2)).Checkpoint.IsEmpty);
    }
}
