using System.Text.Json.Serialization;

namespace Pawl.Interop.Tests.Rig;

/// <summary>An IP packet, recorded or crafted.</summary>
public sealed record Packet(IpAddress Source, IpAddress Destination, [property: JsonIgnore] byte[] Payload)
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

    public static Packet Read(ReadOnlySpan<byte> ip) => ip[0] >> 4 == 6
        ? new(IpAddress.Read(ip[8..24]), IpAddress.Read(ip[24..40]), ip.Slice(40, ip.U16(4)).ToArray()) { Protocol = ip[6] }
        : new(new(ip.U32(12)), new(ip.U32(16)), ip[((ip[0] & 0xF) * 4)..ip.U16(2)].ToArray()) { Protocol = ip[9] };

    public bool IsOf(RoutingProtocol protocol) => Header?.Protocol == protocol;

    public bool IsFrom(Node node) => Header?.RouterId == RouterId.Parse(node.Id);

    public bool IsSignedWith(Keying keying)
    {
        if (Header is not { } header)
            return false;
        using var authenticator = keying.Authenticator(header.Protocol);
        return authenticator.Verify(Payload, header, Source, DateTimeOffset.UtcNow, out _, Destination) == Verdict.Ok;
    }

    /// <summary>With a TTL of 1. The kernel fills in the identification and the checksum.</summary>
    public byte[] ToIp()
    {
        var isIpv6 = Source.Family == IpFamily.Ipv6;
        byte[] start = isIpv6 ? [0x6C, .. new byte[5], Protocol, 1] : [0x45, 0xC0, .. new byte[6], 1, Protocol, 0, 0];
        byte[] ip = [.. start, .. Source.ToBytes(), .. Destination.ToBytes(), .. Payload];
        ip.Put16(isIpv6 ? 4 : 2, isIpv6 ? Payload.Length : ip.Length);
        return ip;
    }

    private Trailer ReadTrailer() => Header is { } header && Trailer.TryRead(Payload, header, out var trailer) ? trailer : default;
}
