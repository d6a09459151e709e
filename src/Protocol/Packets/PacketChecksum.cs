namespace Pawl.Protocol.Packets;

/// <summary>RFC 2328 D.4.1: the Internet checksum of the packet without its authentication field.</summary>
public static class PacketChecksum
{
    public static bool Holds(ReadOnlySpan<byte> packet) => Sum(packet) == 0xFFFF;

    public static void Fill(Span<byte> packet)
    {
        packet.Put16(PacketHeader.ChecksumOffset, 0);
        packet.Put16(PacketHeader.ChecksumOffset, ~Sum(packet));
    }

    private static ushort Sum(ReadOnlySpan<byte> packet)
    {
        var sum = Words(packet[..PacketHeader.AuthenticationOffset]) + Words(packet[PacketHeader.Size..]);
        while (sum > 0xFFFF)
            sum = (sum & 0xFFFF) + (sum >> 16);
        return (ushort)sum;
    }

    private static ulong Words(ReadOnlySpan<byte> bytes)
    {
        var sum = bytes.Length % 2 == 1 ? (ulong)bytes[^1] << 8 : 0;
        for (var at = 0; at + 1 < bytes.Length; at += 2)
            sum += bytes.U16(at);
        return sum;
    }
}
