using Pawl.Protocol.Bfd;

namespace Pawl.Fuzz.Targets;

/// <summary>Steps of a session: a byte that says what happens and how much time passes, a length, and a control packet.</summary>
internal sealed class BfdTarget : ITarget, IBfdWire
{
    private const int StepSize = 2 + BfdPacket.Size;
    private static readonly BfdPeer Peer = new(1, new(1), new(2));
    private static readonly BfdTimers Timers = new(TimeSpan.FromMilliseconds(50), 3);

    private uint _discriminator;
    private int _sent;

    public IEnumerable<byte[]> Seeds() =>
    [
        [.. Step(BfdState.Down, BfdBits.None), .. Step(BfdState.Up, BfdBits.Poll), .. Step(BfdState.Up, BfdBits.Final)],
        [.. Step(BfdState.Init, BfdBits.None), .. Step(BfdState.Up, BfdBits.Demand), .. Step(BfdState.AdminDown, BfdBits.None)],
    ];

    public void Run(byte[] input)
    {
        var (table, now) = (new BfdTable(this, new(1), []), new Instant(TimeSpan.TicksPerDay));
        table.Want(Peer, Timers, now);
        table.Tick(now);
        foreach (var step in input.Chunk(StepSize).Where(step => step.Length == StepSize).Take(64))
        {
            var packet = step.AsSpan(2);

            // No search would find the session's discriminator.
            if (packet.U32(8) == 1)
                packet.Put32(8, _discriminator);
            table.Receive(Peer, packet[..Math.Min(step[1], packet.Length)], BfdPacket.Ttl, now);
            if (step[0] >> 5 == 1)
                table.Release(Peer, now);
            else if (step[0] >> 5 == 2)
                table.Want(Peer, Timers with { Interval = Timers.Interval * (1 + step[1]) }, now);
            else if (step[0] >> 5 == 3)
                table.Suspend();

            now += TimeSpan.FromMilliseconds(1L << (step[0] & 0x1F));
            _sent = 0;
            Assert.True(table.Tick(now) > now && _sent <= 2, "A packet has made the table spin, or send a burst.");
            table.TakeChange();
        }
    }

    int IBfdWire.Open(BfdPeer peer, ref ushort sourcePort) => 0;

    void IBfdWire.Send(BfdPeer peer, ReadOnlySpan<byte> payload)
    {
        var packet = Assert.NotNull(BfdPacket.Read(payload));
        Assert.False(packet.Has(BfdBits.Poll) && packet.Has(BfdBits.Final));
        _discriminator = packet.MyDiscriminator;
        _sent++;
    }

    void IBfdWire.Close(BfdPeer peer)
    {
    }

    private static byte[] Step(BfdState state, BfdBits bits)
    {
        byte[] step = [4, BfdPacket.Size, .. new byte[BfdPacket.Size]];
        new BfdPacket(default, state, bits, 3, 7, 1, Timers.Interval, Timers.Interval).Write(step.AsSpan(2));
        return step;
    }
}
