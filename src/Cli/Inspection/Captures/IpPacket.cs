namespace Pawl.Cli.Inspection.Captures;

/// <summary>An IPv4 packet of protocol 89, or a fragment of one (RFC 791 §3.1).</summary>
/// <param name="Length">
/// The payload's length according to the IP header. <paramref name="Payload"/> is as much of it as was captured.
/// </param>
internal readonly record struct IpPacket(
    Frame Frame, Ipv4Address Source, Ipv4Address Destination, ushort Id, int Offset, bool HasMore, int Length, ReadOnlyMemory<byte> Payload)
{
    private const int MinHeaderSize = 20;
    private const byte OspfProtocol = 89;

    public bool IsFragment => HasMore || Offset > 0;

    /// <summary>
    /// Null for any other traffic. The IP checksum is not checked: with checksum offload, a capture is taken before it is filled in.
    /// </summary>
    public static IpPacket? Read(in Frame frame)
    {
        var bytes = frame.Bytes.Span;
        if (bytes.Length < MinHeaderSize || bytes[0] >> 4 != 4 || bytes[9] != OspfProtocol)
            return null;

        var headerSize = (bytes[0] & 0xF) * 4;
        var total = (int)bytes.U16(2);
        if (headerSize < MinHeaderSize || total < headerSize)
            return null;

        // Ethernet's padding and frame check sequence lie beyond the total length.
        var payload = frame.Bytes[Math.Min(headerSize, bytes.Length)..Math.Min(total, bytes.Length)];
        var offset = (bytes.U16(6) & 0x1FFF) * 8;
        var hasMore = (bytes[6] & 0x20) != 0;
        return new(frame, new(bytes.U32(12)), new(bytes.U32(16)), bytes.U16(4), offset, hasMore, total - headerSize, payload);
    }
}
