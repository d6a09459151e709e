using System.Buffers.Binary;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Linux.Sockets;

/// <summary>What a raw socket reads: a whole, reassembled IP packet (RFC 791 §3.1).</summary>
internal static class Ipv4Packet
{
    private const int HeaderSize = 20;

    public const int OspfProtocol = 89;

    /// <summary>Copies the payload. Null if the header is malformed.</summary>
    public static Datagram? Read(ReadOnlySpan<byte> packet)
    {
        if (packet.Length < HeaderSize || packet[0] >> 4 != 4)
            return null;

        var header = (packet[0] & 0xF) * 4;
        var total = BinaryPrimitives.ReadUInt16BigEndian(packet[2..]);
        if (header < HeaderSize || header > total || total > packet.Length)
            return null;

        var source = new Ipv4Address(BinaryPrimitives.ReadUInt32BigEndian(packet[12..]));
        var destination = new Ipv4Address(BinaryPrimitives.ReadUInt32BigEndian(packet[16..]));
        return new(source, destination, packet[header..total].ToArray(), Ttl: packet[8]);
    }
}
