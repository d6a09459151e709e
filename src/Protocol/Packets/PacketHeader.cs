namespace Pawl.Protocol.Packets;

public enum PacketType : byte
{
    Hello = 1,
    DatabaseDescription = 2,
    LinkStateRequest = 3,
    LinkStateUpdate = 4,
    LinkStateAck = 5,
}

/// <summary>The header's AuType byte, under the names that the configuration uses.</summary>
public enum AuthenticationMode : byte
{
    None = 0,
    Simple = 1,
    Cryptographic = 2,
    Extended = 3,
}

/// <summary>RFC 2328 A.2.</summary>
[Flags]
public enum OspfOptions : byte
{
    None = 0,
    External = 0x02,
    Nssa = 0x08,
    LinkLocalSignaling = 0x10,
    DemandCircuit = 0x20,
    Opaque = 0x40,
}

/// <summary>RFC 2328 A.3.1, with the Instance ID of RFC 6549. <paramref name="Length"/> leaves out the trailer.</summary>
public readonly record struct PacketHeader(
    PacketType Type, ushort Length, RouterId RouterId, AreaId Area, byte Instance, AuthenticationMode Mode)
{
    public const int Size = 24;
    public const byte Version = 2;
    public const int ChecksumOffset = 12;
    public const int AuthenticationOffset = 16;

    /// <summary>False unless this is OSPFv2, of a known type, and all there.</summary>
    public static bool TryRead(ReadOnlySpan<byte> packet, out PacketHeader header)
    {
        header = default;
        if (packet.Length < Size || packet[0] != Version)
            return false;

        header =
            new((PacketType)packet[1], packet.U16(2), new(packet.U32(4)), new(packet.U32(8)), packet[14], (AuthenticationMode)packet[15]);
        return header.Type is >= PacketType.Hello and <= PacketType.LinkStateAck && header.Length >= Size && header.Length <= packet.Length;
    }

    /// <summary>RFC 2328 §8.2: the router that a packet names, if it may have come over a virtual link.</summary>
    public static RouterId? VirtualSender(in Datagram datagram) =>
        !datagram.Destination.IsMulticast && TryRead(datagram.Payload.Span, out var header) && header.Area == AreaId.Backbone
            ? header.RouterId
            : null;

    /// <summary>Leaves the checksum and the authentication field zero.</summary>
    public void Write(Span<byte> packet)
    {
        packet[..Size].Clear();
        packet[0] = Version;
        packet[1] = (byte)Type;
        packet[14] = Instance;
        packet[15] = (byte)Mode;
        packet.Put16(2, Length);
        packet.Put32(4, RouterId.Value);
        packet.Put32(8, Area.Value);
    }

    public ReadOnlySpan<byte> BodyOf(ReadOnlySpan<byte> packet) => packet[Size..Length];
}
