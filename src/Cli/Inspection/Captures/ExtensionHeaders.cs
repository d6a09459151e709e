namespace Pawl.Cli.Inspection.Captures;

/// <summary>Follows IPv6's chain of headers (RFC 8200 §4).</summary>
internal static class ExtensionHeaders
{
    private const int MinSize = 8;
    private const int AddressSize = 16;

    /// <summary>
    /// The packet from its OSPF or ESP header on, or null if it is other traffic. A fragment's chain goes on once it is reassembled.
    /// </summary>
    public static IpPacket? Skip(IpPacket packet)
    {
        while (!packet.IsFragment && SizeOf(packet.Protocol, packet.Payload.Span) is { } size)
        {
            var header = packet.Payload.Span[..size];
            packet = packet.Protocol switch
            {
                IpProtocol.Fragment => packet with { Id = header.U32(4), Offset = header.U16(2) & ~7, HasMore = (header[3] & 1) != 0 },
                IpProtocol.Routing => packet with { Destination = FinalDestination(header) ?? packet.Destination },
                IpProtocol.Ah => packet with { HasAh = true },
                _ => packet,
            };
            packet = packet with { Protocol = (IpProtocol)header[0], Length = packet.Length - size, Payload = packet.Payload[size..] };
        }

        // Where the content cannot be seen, a link-local source is the only sign of OSPFv3.
        var isHidden = packet.Protocol == IpProtocol.Esp
            || (packet.IsFragment && packet.Protocol is IpProtocol.Ah or IpProtocol.DestinationOptions);
        return packet.Protocol == IpProtocol.Ospf || (isHidden && packet.Source.IsIpv6LinkLocal) ? packet : null;
    }

    /// <summary>Null unless the bytes begin with a whole extension header.</summary>
    private static int? SizeOf(IpProtocol protocol, ReadOnlySpan<byte> bytes)
    {
        int? size = bytes.Length < MinSize ? null : protocol switch
        {
            IpProtocol.HopByHop or IpProtocol.Routing or IpProtocol.DestinationOptions => 8 * (bytes[1] + 1),
            IpProtocol.Fragment => MinSize,
            IpProtocol.Ah => 4 * (bytes[1] + 2),
            _ => null,
        };
        return size <= bytes.Length ? size : null;
    }

    /// <summary>RFC 8200 §8.1: the checksum covers the last address of a route. Segment routing (type 4) lists that first.</summary>
    private static IpAddress? FinalDestination(ReadOnlySpan<byte> header) => header switch
    {
        { Length: < MinSize + AddressSize } or [_, _, _, 0, ..] => null,
        [_, _, 0 or 2, ..] => IpAddress.Read(header[^AddressSize..]),
        [_, _, 4, ..] => IpAddress.Read(header.Slice(MinSize, AddressSize)),
        _ => null,
    };
}
