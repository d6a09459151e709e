namespace Pawl.Cli.Inspection.Captures;

/// <summary>IANA's numbers for what follows an IP header.</summary>
internal enum IpProtocol : byte
{
    HopByHop = 0,
    Routing = 43,
    Fragment = 44,
    Esp = 50,
    Ah = 51,
    DestinationOptions = 60,
    Ospf = 89,
}

/// <summary>An IP packet that holds OSPF or may hide it, or a fragment of one (RFC 791 §3.1, RFC 8200 §3).</summary>
/// <param name="Length">
/// The payload's length according to the IP header. <paramref name="Payload"/> is as much of it as was captured.
/// </param>
internal readonly record struct IpPacket(Frame Frame, IpAddress Source, IpAddress Destination, int Length, ReadOnlyMemory<byte> Payload)
{
    private const int MinIpv4HeaderSize = 20;
    private const int Ipv6HeaderSize = 40;

    /// <summary>What the payload begins with.</summary>
    public IpProtocol Protocol { get; init; } = IpProtocol.Ospf;

    public uint Id { get; init; }

    public int Offset { get; init; }

    public bool HasMore { get; init; }

    /// <summary>An IPsec Authentication Header came before the payload (RFC 4552).</summary>
    public bool HasAh { get; init; }

    public IpFamily Family => Source.Family;

    public bool IsFragment => HasMore || Offset > 0;

    /// <summary>Null for any other traffic.</summary>
    public static IpPacket? Read(in Frame frame) => frame.Bytes.Span switch
    {
        [>= 0x40 and <= 0x4F, ..] and { Length: >= MinIpv4HeaderSize } => ReadIpv4(frame),
        [>= 0x60 and <= 0x6F, ..] and { Length: >= Ipv6HeaderSize } => ReadIpv6(frame),
        _ => null,
    };

    /// <summary>The header's checksum is not checked: with checksum offload, a capture is taken before it is filled in.</summary>
    private static IpPacket? ReadIpv4(in Frame frame)
    {
        var bytes = frame.Bytes.Span;
        var headerSize = (bytes[0] & 0xF) * 4;
        var total = (int)bytes.U16(2);
        if ((IpProtocol)bytes[9] != IpProtocol.Ospf || headerSize < MinIpv4HeaderSize || total < headerSize)
            return null;

        return new(frame, new(bytes.U32(12)), new(bytes.U32(16)), total - headerSize, Captured(frame, headerSize, total))
        {
            Id = bytes.U16(4),
            Offset = (bytes.U16(6) & 0x1FFF) * 8,
            HasMore = (bytes[6] & 0x20) != 0,
        };
    }

    private static IpPacket? ReadIpv6(in Frame frame)
    {
        var bytes = frame.Bytes.Span;
        var length = bytes.U16(4);
        var payload = Captured(frame, Ipv6HeaderSize, Ipv6HeaderSize + length);
        var packet = new IpPacket(frame, IpAddress.Read(bytes[8..24]), IpAddress.Read(bytes[24..40]), length, payload);
        return ExtensionHeaders.Skip(packet with { Protocol = (IpProtocol)bytes[6] });
    }

    /// <summary>Ethernet's padding and frame check sequence lie beyond the end that IP gives.</summary>
    private static ReadOnlyMemory<byte> Captured(in Frame frame, int start, int end) =>
        frame.Bytes[Math.Min(start, frame.Bytes.Length)..Math.Min(end, frame.Bytes.Length)];
}
