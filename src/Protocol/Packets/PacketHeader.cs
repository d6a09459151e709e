namespace Pawl.Protocol.Packets;

public enum PacketType : byte
{
    Hello = 1,
    DatabaseDescription = 2,
    LinkStateRequest = 3,
    LinkStateUpdate = 4,
    LinkStateAck = 5,
}

/// <summary>OSPFv2's AuType byte, under the names that the configuration uses.</summary>
public enum AuthenticationMode : byte
{
    None = 0,
    Simple = 1,
    Cryptographic = 2,
    Extended = 3,
}

/// <summary>The lowest byte is OSPFv2's, as on the wire (RFC 2328 A.2). OSPFv3's codec translates its own bits (RFC 5340 A.2).</summary>
[Flags]
public enum OspfOptions
{
    None = 0,
    External = 0x02,
    Nssa = 0x08,
    LinkLocalSignaling = 0x10,
    DemandCircuit = 0x20,
    Opaque = 0x40,
    V6 = 0x100,

    /// <summary>The R-bit: the router forwards.</summary>
    Router = 0x200,

    /// <summary>RFC 5838 §2.2.</summary>
    AddressFamilies = 0x400,

    /// <summary>RFC 7166 §2.1.</summary>
    AuthenticationTrailer = 0x800,
}

/// <summary>A.3.1 of RFC 2328, with the Instance ID of RFC 6549, or of RFC 5340.</summary>
/// <param name="Length">Leaves out the trailer.</param>
/// <param name="Mode">As the wire shows it. See <see cref="PacketCodec.OnWire"/>.</param>
public readonly record struct PacketHeader(
    PacketType Type, ushort Length, RouterId RouterId, AreaId Area, byte Instance, AuthenticationMode Mode,
    RoutingProtocol Protocol = RoutingProtocol.Ospfv2)
{
    public PacketCodec Codec => Protocol.Dialect.Packets;

    /// <summary>False unless this is OSPFv2 or OSPFv3, of a known type, and all there.</summary>
    public static bool TryRead(ReadOnlySpan<byte> packet, out PacketHeader header)
    {
        header = default;
        return packet is [var version, ..] && Dialect.OfVersion(version) is { } dialect
            && dialect.Packets.TryReadHeader(packet, out header);
    }

    /// <summary>RFC 2328 §8.2: the router that a packet names, if it may have come over a virtual link.</summary>
    public static RouterId? VirtualSender(in Datagram datagram) =>
        datagram.Destination is { IsMulticast: false, IsIpv6LinkLocal: false }
        && TryRead(datagram.Payload.Span, out var header) && header.Area == AreaId.Backbone
            ? header.RouterId
            : null;

    public ReadOnlySpan<byte> BodyOf(ReadOnlySpan<byte> packet) => packet[Codec.HeaderSize..Length];

    /// <summary>Null if the body is malformed.</summary>
    public PacketBody? ReadBody(ReadOnlySpan<byte> packet) => Codec.ReadBody(Type, BodyOf(packet));
}
