namespace Pawl.Protocol.Packets;

/// <summary>RFC 1071. Data whose checksum holds has the folded sum 0xFFFF.</summary>
internal static class InternetChecksum
{
    public static ulong Sum(ReadOnlySpan<byte> bytes)
    {
        var sum = bytes.Length % 2 == 1 ? (ulong)bytes[^1] << 8 : 0;
        for (var at = 0; at + 1 < bytes.Length; at += 2)
            sum += bytes.U16(at);
        return sum;
    }

    public static ushort Fold(ulong sum)
    {
        while (sum > 0xFFFF)
            sum = (sum & 0xFFFF) + (sum >> 16);
        return (ushort)sum;
    }
}
