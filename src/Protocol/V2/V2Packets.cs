using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.V2;

/// <summary>
/// RFC 2328 A.3, with the trailers of AuType 2 (D.3) and AuType 3 (RFC 7474 §3). Whatever follows the digest, such as an LLS block, is
/// not looked at.
/// </summary>
public sealed class V2Packets() : PacketCodec(RoutingProtocol.Ospfv2)
{
    public const int HeaderLength = 24;
    public const int AuthenticationOffset = 16;

    /// <summary>RFC 7474 §6 and §9.</summary>
    public const ushort CryptographicProtocolId = 3;

    private const int SequenceSize = 8;
    private const int KeyIdOffset = 18;
    private const int LengthOffset = 19;
    private const int WordOffset = 20;

    public static V2Packets Codec { get; } = new();

    public override byte Version => 2;

    public override int HeaderSize => HeaderLength;

    public override int IpHeaderSize => 20;

    public override int DescriptionSize => 8;

    public override IpAddress AllSpfRouters => Ipv4Address.AllSpfRouters;

    public override IpAddress AllDRouters => Ipv4Address.AllDRouters;

    public override AuthenticationMode OnWire(AuthenticationMode configured) => configured;

    public override DigestRecipe RecipeFor(AuthenticationMode mode, Key key) => mode == AuthenticationMode.Extended
        ? new(key.Algorithm, key.Secret, key.Preparation, CryptographicProtocolId, SourceInApad.First)
        : new(key.Algorithm, key.Secret, key.Preparation, null, SourceInApad.Absent);

    public override int TrailerSize(AuthenticationMode mode, Algorithm algorithm) => mode switch
    {
        AuthenticationMode.Cryptographic => algorithm.DigestLength,
        AuthenticationMode.Extended => SequenceSize + algorithm.DigestLength,
        _ => 0,
    };

    public override bool TryReadTrailer(ReadOnlySpan<byte> packet, in PacketHeader header, out Trailer trailer)
    {
        int size = packet[LengthOffset];
        var whole = header.Length + size <= packet.Length;
        trailer = header.Mode switch
        {
            AuthenticationMode.Cryptographic when whole =>
                new(new(packet[KeyIdOffset]), new(packet.U32(WordOffset)), header.Length, size),
            AuthenticationMode.Extended when whole && size > SequenceSize =>
                new(new(packet.U32(WordOffset)), new(packet.U64(header.Length)), header.Length + SequenceSize, size - SequenceSize),
            _ => default,
        };
        return trailer.DigestLength > 0;
    }

    public override void WriteTrailer(Span<byte> packet, in PacketHeader header, KeyId key, SequenceNumber sequence)
    {
        packet[LengthOffset] = (byte)(packet.Length - header.Length);
        if (header.Mode == AuthenticationMode.Extended)
        {
            packet.Put32(WordOffset, key.Value);
            packet.Put64(header.Length, sequence.Value);
        }
        else
        {
            packet[KeyIdOffset] = checked((byte)key.Value);
            packet.Put32(WordOffset, sequence.Counter);
        }
    }

    public override void WriteHeader(in PacketHeader header, Span<byte> packet)
    {
        base.WriteHeader(header, packet);
        packet[15] = (byte)header.Mode;
    }

    protected override PacketHeader CompleteHeader(ReadOnlySpan<byte> packet, in PacketHeader header) =>
        header with { Mode = (AuthenticationMode)packet[15] };

    /// <summary>D.4.1: the packet without its authentication field.</summary>
    protected override ulong Sum(ReadOnlySpan<byte> packet, IpAddress source, IpAddress destination) =>
        InternetChecksum.Sum(packet[..AuthenticationOffset]) + InternetChecksum.Sum(packet[HeaderLength..]);

    protected override Hello ReadHello(ReadOnlySpan<byte> body, ValueList<RouterId> neighbors) =>
        new(new(body.U32(0)), body.U16(4), (OspfOptions)body[6], body[7], body.U32(8), new(body.U32(12)), new(body.U32(16)), neighbors);

    protected override void WriteHello(Hello hello, Span<byte> body, bool hasTrailer)
    {
        body.Put32(0, hello.Mask.Value);
        body.Put16(4, hello.HelloInterval);
        body[6] = (byte)hello.Options;
        body[7] = hello.Priority;
        body.Put32(8, hello.DeadInterval);
        body.Put32(12, hello.Designated.Value);
        body.Put32(16, hello.Backup.Value);
    }

    protected override DatabaseDescription ReadDescription(ReadOnlySpan<byte> body, ValueList<LsaHeader> headers) =>
        new(body.U16(0), (OspfOptions)body[2], (DescriptionBits)body[3] & DescriptionBits.Opening, body.U32(4), headers);

    protected override void WriteDescription(DatabaseDescription description, Span<byte> body, bool hasTrailer)
    {
        body.Put16(0, description.Mtu);
        body[2] = (byte)description.Options;
        body[3] = (byte)description.Bits;
        body.Put32(4, description.Sequence);
    }
}
