namespace Pawl.Protocol.Packets;

/// <summary>An IP packet of protocol 89. <paramref name="Payload"/> starts at the OSPF header and includes any trailer.</summary>
public readonly record struct Datagram(IpAddress Source, IpAddress Destination, ReadOnlyMemory<byte> Payload, byte Ttl = 1)
{
    /// <summary>RFC 5082 §3: only a packet from the link itself can arrive with it.</summary>
    public const byte SecureTtl = 255;

    /// <summary>For the packets of a virtual link, which cross routers.</summary>
    public const byte RoutedTtl = 64;
}
