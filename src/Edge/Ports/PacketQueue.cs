using Pawl.Interfaces.Edges;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Ports;

/// <summary>
/// The packets of one link that wait for their grain, in order of arrival. As it fills it sheds first what cannot be valid, then
/// strangers, then everything but Hellos. It never reorders: a packet that overtook another would make that one a replay.
/// </summary>
internal sealed class PacketQueue
{
    public const int MaxPackets = 8192;
    public const int MaxBytes = 8 << 20;
    private const int BatchPackets = 512;
    private const int BatchBytes = 512 << 10;

    private readonly Queue<Datagram> _packets = [];
    private int _bytes;
    private int _shed;

    public Admission? Admission { get; set; }

    public int Count => _packets.Count;

    public bool IsNeighborsHello(in Datagram datagram) =>
        datagram.Payload.Span is [_, (byte)PacketType.Hello, ..] && Admission?.Neighbors.Span.Contains(datagram.Source) == true;

    public bool Offer(in Datagram datagram)
    {
        var quarters = Math.Max(4 * Count / MaxPackets, 4 * _bytes / MaxBytes);
        var packet = datagram.Payload.Span;
        var admitted = quarters == 0 || (quarters < 4 && MayBeValid(packet, out var type)
            && (quarters < 2 || Admission?.Neighbors.Span.Contains(datagram.Source) != false)
            && (quarters < 3 || type == PacketType.Hello));
        if (!admitted)
        {
            _shed += _shed < int.MaxValue ? 1 : 0;
            return false;
        }

        _packets.Enqueue(datagram);
        _bytes += packet.Length;
        return true;
    }

    public Inbound Take(long serial)
    {
        List<Datagram> batch = new(Math.Min(Count, BatchPackets));
        var floor = _bytes - BatchBytes;
        while (batch.Count < BatchPackets && _bytes > floor && _packets.TryDequeue(out var datagram))
        {
            batch.Add(datagram);
            _bytes -= datagram.Payload.Length;
        }

        var inbound = new Inbound(serial, batch.ToValueList(), _shed);
        _shed = 0;
        return inbound;
    }

    private static bool Fits(ReadOnlySpan<byte> packet, in PacketHeader header, AuthenticationMode mode, ValueList<KeyId> keys) =>
        header.Mode == mode && (mode < AuthenticationMode.Cryptographic
            || (Trailer.TryRead(packet, header, out var trailer) && keys.Span.Contains(trailer.KeyId)));

    private bool MayBeValid(ReadOnlySpan<byte> packet, out PacketType type)
    {
        var whole = PacketHeader.TryRead(packet, out var header);
        type = header.Type;
        if (!whole || Admission is not { } admission)
            return whole;
        foreach (var (mode, keys) in admission.AlsoAccept)
        {
            if (Fits(packet, header, mode, keys))
                return true;
        }

        return Fits(packet, header, admission.Mode, admission.Keys);
    }
}
