using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.V3;

/// <summary>RFC 5340 A.3, with the authentication trailer of RFC 7166.</summary>
public sealed class V3Packets(RoutingProtocol protocol) : PacketCodec(protocol)
{
    public const int HeaderLength = 16;

    /// <summary>RFC 7166 §7.</summary>
    public const ushort CryptographicProtocolId = 1;

    /// <summary>RFC 5838 §2.1: the instance IDs of IPv4 unicast begin here, and those of IPv4 multicast follow them.</summary>
    public const byte FirstIpv4Instance = 64;
    public const byte LastIpv4UnicastInstance = 95;
    public const byte LastIpv4Instance = 127;

    private const int FixedTrailerSize = 16;
    private const ushort HmacTrailer = 1;
    private const int NextHeaderOspf = 89;

    public override byte Version => 3;

    public override int HeaderSize => HeaderLength;

    public override int IpHeaderSize => 40;

    public override int DescriptionSize => 12;

    public override IpAddress AllSpfRouters { get; } = IpAddress.Parse("ff02::5");

    public override IpAddress AllDRouters { get; } = IpAddress.Parse("ff02::6");

    /// <summary>RFC 5838 §2.4: a router that does not know address families would drop the IPv4 that it attracts.</summary>
    public override OspfOptions RequiredOptions => Protocol.Family == IpFamily.Ipv4 ? OspfOptions.AddressFamilies : OspfOptions.None;

    public override AuthenticationMode OnWire(AuthenticationMode configured) =>
        configured == AuthenticationMode.None ? configured : AuthenticationMode.Extended;

    public override DigestRecipe RecipeFor(AuthenticationMode mode, Key key) =>
        new(key.Algorithm, key.Secret, key.Preparation, CryptographicProtocolId, SourceInApad.First);

    public override int TrailerSize(AuthenticationMode mode, Algorithm algorithm) =>
        mode == AuthenticationMode.None ? 0 : FixedTrailerSize + algorithm.DigestLength;

    /// <summary>RFC 7166 §4.6. An LLS block lies before the trailer, so the digest covers it.</summary>
    public override bool TryReadTrailer(ReadOnlySpan<byte> packet, in PacketHeader header, out Trailer trailer)
    {
        trailer = default;
        int start = header.Length;
        if (OptionsIn(packet, header)?.HasFlag(OspfOptions.LinkLocalSignaling) == true)
            start += packet.Length >= start + 4 ? 4 * packet.U16(start + 2) : 4;
        if (header.Mode == AuthenticationMode.None || packet.Length < start + FixedTrailerSize || packet.U16(start) != HmacTrailer)
            return false;

        int size = packet.U16(start + 2);
        if (size <= FixedTrailerSize || packet.Length < start + size)
            return false;
        trailer = new(new(packet.U16(start + 6)), new(packet.U64(start + 8)), start + FixedTrailerSize, size - FixedTrailerSize);
        return true;
    }

    public override void WriteTrailer(Span<byte> packet, in PacketHeader header, KeyId key, SequenceNumber sequence)
    {
        var trailer = packet[header.Length..];
        trailer.Put16(0, HmacTrailer);
        trailer.Put16(2, trailer.Length);
        trailer.Put16(6, checked((ushort)key.Value));
        trailer.Put64(8, sequence.Value);
    }

    /// <summary>A packet that has options says in them whether a trailer follows. Any other has one if anything follows.</summary>
    protected override PacketHeader CompleteHeader(ReadOnlySpan<byte> packet, in PacketHeader header)
    {
        var hasTrailer = OptionsIn(packet, header)?.HasFlag(OspfOptions.AuthenticationTrailer) ?? packet.Length > header.Length;
        var isIpv4 = header.Instance is >= FirstIpv4Instance and <= LastIpv4Instance;
        return header with
        {
            Mode = hasTrailer ? AuthenticationMode.Extended : AuthenticationMode.None,
            Protocol = isIpv4 ? RoutingProtocol.Ospfv3Ipv4 : RoutingProtocol.Ospfv3,
        };
    }

    /// <summary>A.3.1: the pseudo-header of RFC 8200 §8.1, with the length from the OSPF header, and then the packet.</summary>
    protected override ulong Sum(ReadOnlySpan<byte> packet, IpAddress source, IpAddress destination)
    {
        Span<byte> addresses = stackalloc byte[32];
        source.Write(addresses);
        destination.Write(addresses[16..]);
        return InternetChecksum.Sum(addresses) + (uint)packet.Length + NextHeaderOspf + InternetChecksum.Sum(packet);
    }

    protected override Hello ReadHello(ReadOnlySpan<byte> body, ValueList<RouterId> neighbors) =>
        new(default, body.U16(8), V3Options.Read(body[4..]), body[4], body.U16(10), new(body.U32(12)), new(body.U32(16)), neighbors)
        {
            InterfaceId = body.U32(0),
        };

    protected override void WriteHello(Hello hello, Span<byte> body, bool hasTrailer)
    {
        body.Put32(0, hello.InterfaceId);
        V3Options.Write(body[4..], hello.Priority, Sent(hello.Options, hasTrailer));
        body.Put16(8, hello.HelloInterval);
        body.Put16(10, (int)hello.DeadInterval);
        body.Put32(12, hello.Designated.Value);
        body.Put32(16, hello.Backup.Value);
    }

    protected override DatabaseDescription ReadDescription(ReadOnlySpan<byte> body, ValueList<LsaHeader> headers) =>
        new(body.U16(4), V3Options.Read(body), (DescriptionBits)body[7] & DescriptionBits.Opening, body.U32(8), headers);

    protected override void WriteDescription(DatabaseDescription description, Span<byte> body, bool hasTrailer)
    {
        V3Options.Write(body, 0, Sent(description.Options, hasTrailer));
        body.Put16(4, description.Mtu);
        body.Put16(6, (byte)description.Bits);
        body.Put32(8, description.Sequence);
    }

    /// <summary>Null unless it is a Hello or a Database Description that is long enough to have them.</summary>
    private static OspfOptions? OptionsIn(ReadOnlySpan<byte> packet, in PacketHeader header)
    {
        int? word = header.Type switch { PacketType.Hello => HeaderLength + 4, PacketType.DatabaseDescription => HeaderLength, _ => null };
        return word is { } at && at + 4 <= Math.Min(header.Length, packet.Length) ? V3Options.Read(packet[at..]) : null;
    }

    private OspfOptions Sent(OspfOptions ofArea, bool hasTrailer) =>
        ofArea | V3Options.Of(Protocol) | (hasTrailer ? OspfOptions.AuthenticationTrailer : OspfOptions.None);
}
