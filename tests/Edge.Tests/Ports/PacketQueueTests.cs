using Pawl.Edge.Ports;
using Pawl.Protocol.Packets;
using static Pawl.Edge.Tests.Ports.EdgeBench;

namespace Pawl.Edge.Tests.Ports;

public sealed class PacketQueueTests
{
    private const int Quarter = PacketQueue.MaxPackets / 4;

    private readonly PacketQueue _queue = new() { Admission = new(AuthenticationMode.Cryptographic, [new(1)], [new(2)]) };

    [Fact]
    public void It_sheds_what_cannot_be_valid_then_strangers_then_all_but_hellos()
    {
        Assert.Equal(Quarter, Fill(Packet(PacketType.Hello, key: 9)));
        Assert.Equal(0, Fill(Packet(PacketType.Hello) with { Payload = new byte[10] }));
        Assert.Equal(Quarter, Fill(Packet(PacketType.Hello, source: 3)));
        Assert.Equal(Quarter, Fill(Packet(PacketType.LinkStateUpdate)));
        Assert.Equal(Quarter, Fill(Packet(PacketType.Hello)));

        Assert.Equal(5, _queue.Take(1).Shed);
    }

    [Fact]
    public void It_keeps_the_packets_of_a_mode_that_is_also_accepted()
    {
        _queue.Admission = new(AuthenticationMode.Extended, [new(9)], [new(2)])
        {
            AlsoAccept = [new(AuthenticationMode.Cryptographic, [new(1)])],
        };

        Assert.Equal(Quarter, Fill(Packet(PacketType.Hello, key: 9)));
        Assert.Equal(3 * Quarter, Fill(Packet(PacketType.Hello, key: 1)));
    }

    [Fact]
    public void It_is_bounded_in_bytes_too() => Assert.Equal(PacketQueue.MaxBytes / 8192, Fill(Packet(PacketType.Hello, size: 8192)));

    private int Fill(Datagram datagram)
    {
        var admitted = 0;
        while (_queue.Offer(datagram))
            admitted++;
        return admitted;
    }
}
