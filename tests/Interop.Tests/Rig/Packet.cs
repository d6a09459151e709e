using System.Text.Json.Serialization;

namespace Pawl.Interop.Tests.Rig;

/// <summary>An IP packet, recorded or crafted.</summary>
public sealed record Packet(Ipv4Address Source, Ipv4Address Destination, [property: JsonIgnore] byte[] Payload)
{
    public const byte Ospf = 89;

    public byte Protocol { get; init; } = Ospf;

    public DateTime Time { get; init; }

    public PacketType? Type => Header?.Type;

    /// <summary>Zero under AuTypes 0 and 1, as is <see cref="KeyId"/>.</summary>
    public SequenceNumber Sequence => ReadTrailer().Sequence;

    public uint KeyId => ReadTrailer().KeyId.Value;

    [JsonIgnore]
    public PacketHeader? Header => PacketHeader.TryRead(Payload, out var header) ? header : null;

    [JsonIgnore]
    public PacketBody? Body => Header is { } header ? header.ReadBody(Payload) : null;

    public static Packet Read(ReadOnlySpan<byte> ip) =>
        new(new(ip.U32(12)), new(ip.U32(16)), ip[((ip[0] & 0xF) * 4)..ip.U16(2)].ToArray()) { Protocol = ip[9] };

    public bool IsFrom(Node node) => Header?.RouterId == RouterId.Parse(node.Id);

    public bool IsSignedWith(Keying keying)
    {
        using var authenticator = keying.Authenticator();
        return Header is { } header && authenticator.Verify(Payload, header, Source, DateTimeOffset.UtcNow, out _) == Verdict.Ok;
    }

    /// <summary>With a TTL of 1. The kernel fills in the identification and the checksum.</summary>
    public byte[] ToIp()
    {
        byte[] ip = [0x45, 0xC0, .. new byte[6], 1, Protocol, .. new byte[10], .. Payload];
        ip.Put16(2, ip.Length);
        ip.Put32(12, Source.Value);
        ip.Put32(16, Destination.Value);
        return ip;
    }

    private Trailer ReadTrailer() => Header is { } header && Trailer.TryRead(Payload, header, out var trailer) ? trailer : default;
}
