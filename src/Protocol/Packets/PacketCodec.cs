using Pawl.Protocol.Authentication;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Packets;

/// <summary>One version's packets, to the wire and back. What both versions lay out alike is here.</summary>
public abstract class PacketCodec(RoutingProtocol protocol)
{
    protected const int ChecksumOffset = 12;

    private delegate T ItemReader<T>(ReadOnlySpan<byte> bytes, LsaFormat format);

    public abstract byte Version { get; }

    public abstract int HeaderSize { get; }

    public abstract int IpHeaderSize { get; }

    /// <summary>A Database Description without its LSA headers.</summary>
    public abstract int DescriptionSize { get; }

    public abstract IpAddress AllSpfRouters { get; }

    public abstract IpAddress AllDRouters { get; }

    /// <summary>The options that a neighbor's Hello must have.</summary>
    public virtual OspfOptions RequiredOptions => OspfOptions.None;

    protected RoutingProtocol Protocol => protocol;

    private LsaFormat Lsas => protocol.Dialect.Lsas;

    /// <summary>
    /// What the packets of a configured mode look like. <see cref="AuthenticationMode.Extended"/> means a 64-bit sequence number and a
    /// signed source address, as in RFC 7474 and RFC 7166.
    /// </summary>
    public abstract AuthenticationMode OnWire(AuthenticationMode configured);

    public abstract DigestRecipe RecipeFor(AuthenticationMode mode, Key key);

    /// <summary>The bytes that follow the packet.</summary>
    public abstract int TrailerSize(AuthenticationMode mode, Algorithm algorithm);

    /// <summary>False if the packet has no trailer, or ends before that does.</summary>
    public abstract bool TryReadTrailer(ReadOnlySpan<byte> packet, in PacketHeader header, out Trailer trailer);

    /// <summary>Writes everything but the digest, which takes the packet's last bytes.</summary>
    public abstract void WriteTrailer(Span<byte> packet, in PacketHeader header, KeyId key, SequenceNumber sequence);

    /// <summary>False unless the packet is of this version, of a known type, and all there.</summary>
    public bool TryReadHeader(ReadOnlySpan<byte> packet, out PacketHeader header)
    {
        header = default;
        if (packet.Length < HeaderSize || packet[0] != Version)
            return false;

        header = new((PacketType)packet[1], packet.U16(2), new(packet.U32(4)), new(packet.U32(8)), packet[14], default);
        var isWhole = header.Type is >= PacketType.Hello and <= PacketType.LinkStateAck
            && header.Length >= HeaderSize && header.Length <= packet.Length;
        header = CompleteHeader(packet, header);
        return isWhole;
    }

    /// <summary>Leaves the checksum and any authentication field zero.</summary>
    public virtual void WriteHeader(in PacketHeader header, Span<byte> packet)
    {
        packet[..HeaderSize].Clear();
        packet[0] = Version;
        packet[1] = (byte)header.Type;
        packet.Put16(2, header.Length);
        packet.Put32(4, header.RouterId.Value);
        packet.Put32(8, header.Area.Value);
        packet[14] = header.Instance;
    }

    /// <param name="packet">Without what follows its length.</param>
    public bool ChecksumHolds(ReadOnlySpan<byte> packet, IpAddress source, IpAddress destination) =>
        InternetChecksum.Fold(Sum(packet, source, destination)) == 0xFFFF;

    public void FillChecksum(Span<byte> packet, IpAddress source, IpAddress destination)
    {
        packet.Put16(ChecksumOffset, 0);
        packet.Put16(ChecksumOffset, ~InternetChecksum.Fold(Sum(packet, source, destination)));
    }

    /// <summary>Null if the bytes are malformed.</summary>
    public PacketBody? ReadBody(PacketType type, ReadOnlySpan<byte> body) => type switch
    {
        PacketType.Hello when ReadItems(body, Hello.FixedSize, 4, (bytes, _) => new RouterId(bytes.U32(0))) is { } neighbors =>
            ReadHello(body, neighbors),
        PacketType.DatabaseDescription when ReadLsaHeaders(body, DescriptionSize) is { } headers => ReadDescription(body, headers),
        PacketType.LinkStateRequest when ReadItems(body, 0, LsaKey.Size, (bytes, lsas) => lsas.ReadRequest(bytes)) is { } keys =>
            new LinkStateRequest(keys),
        PacketType.LinkStateUpdate => ReadUpdate(body),
        PacketType.LinkStateAck when ReadLsaHeaders(body, 0) is { } headers => new LinkStateAck(headers),
        _ => null,
    };

    public int SizeOf(PacketBody body)
    {
        if (body is not LinkStateUpdate update)
        {
            return body switch
            {
                Hello hello => Hello.FixedSize + (4 * hello.Neighbors.Count),
                DatabaseDescription description => DescriptionSize + (LsaHeader.Size * description.Headers.Count),
                LinkStateRequest request => LsaKey.Size * request.Keys.Count,
                _ => LsaHeader.Size * ((LinkStateAck)body).Headers.Count,
            };
        }

        var size = LinkStateUpdate.FixedSize;
        foreach (var lsa in update.Lsas)
            size += lsa.Length;
        return size;
    }

    /// <param name="hasTrailer">OSPFv3 says so in its options.</param>
    public void WriteBody(PacketBody body, Span<byte> bytes, bool hasTrailer = false)
    {
        switch (body)
        {
            case Hello hello:
                WriteHello(hello, bytes, hasTrailer);
                for (var i = 0; i < hello.Neighbors.Count; i++)
                    bytes.Put32(Hello.FixedSize + (4 * i), hello.Neighbors[i].Value);
                break;
            case DatabaseDescription description:
                WriteDescription(description, bytes, hasTrailer);
                WriteLsaHeaders(description.Headers, bytes[DescriptionSize..]);
                break;
            case LinkStateRequest request:
                for (var i = 0; i < request.Keys.Count; i++)
                    Lsas.WriteRequest(request.Keys[i], bytes[(LsaKey.Size * i)..]);
                break;
            case LinkStateUpdate update:
                WriteUpdate(update, bytes);
                break;
            case LinkStateAck ack:
                WriteLsaHeaders(ack.Headers, bytes);
                break;
        }
    }

    /// <summary>Adds the mode and the protocol. The header's length may be wrong.</summary>
    protected abstract PacketHeader CompleteHeader(ReadOnlySpan<byte> packet, in PacketHeader header);

    /// <summary>Of all that the checksum covers.</summary>
    protected abstract ulong Sum(ReadOnlySpan<byte> packet, IpAddress source, IpAddress destination);

    protected abstract Hello ReadHello(ReadOnlySpan<byte> body, ValueList<RouterId> neighbors);

    /// <summary>All but the neighbors.</summary>
    protected abstract void WriteHello(Hello hello, Span<byte> body, bool hasTrailer);

    protected abstract DatabaseDescription ReadDescription(ReadOnlySpan<byte> body, ValueList<LsaHeader> headers);

    /// <summary>All but the LSA headers.</summary>
    protected abstract void WriteDescription(DatabaseDescription description, Span<byte> body, bool hasTrailer);

    private static void WriteLsaHeaders(ValueList<LsaHeader> headers, Span<byte> bytes)
    {
        for (var i = 0; i < headers.Count; i++)
            headers[i].Write(bytes[(LsaHeader.Size * i)..]);
    }

    private static void WriteUpdate(LinkStateUpdate update, Span<byte> body)
    {
        body.Put32(0, (uint)update.Lsas.Count);
        body = body[LinkStateUpdate.FixedSize..];
        foreach (var lsa in update.Lsas)
        {
            lsa.Write(body);
            body = body[lsa.Length..];
        }
    }

    /// <summary>Checks only where each LSA ends.</summary>
    private LinkStateUpdate? ReadUpdate(ReadOnlySpan<byte> body)
    {
        if (body.Length < LinkStateUpdate.FixedSize || body.U32(0) > body.Length / LsaHeader.Size)
            return null;

        var lsas = new Lsa[body.U32(0)];
        body = body[LinkStateUpdate.FixedSize..];
        for (var i = 0; i < lsas.Length; i++)
        {
            var length = LsaHeader.LengthIn(body);
            if (length < LsaHeader.Size || length > body.Length)
                return null;
            lsas[i] = new(body[..length].ToArray(), protocol);
            body = body[length..];
        }

        return new(new ValueList<Lsa>(lsas));
    }

    private ValueList<LsaHeader>? ReadLsaHeaders(ReadOnlySpan<byte> body, int fixedSize) =>
        ReadItems(body, fixedSize, LsaHeader.Size, (bytes, lsas) => LsaHeader.Read(bytes, lsas.Protocol));

    /// <summary>The items of one size that fill the body after its fixed part, or null if they do not fill it exactly.</summary>
    private ValueList<T>? ReadItems<T>(ReadOnlySpan<byte> body, int fixedSize, int itemSize, ItemReader<T> read)
    {
        if (body.Length < fixedSize || (body.Length - fixedSize) % itemSize != 0)
            return null;

        var items = new T[(body.Length - fixedSize) / itemSize];
        var format = Lsas;
        for (var i = 0; i < items.Length; i++)
            items[i] = read(body[(fixedSize + (i * itemSize))..], format);
        return new ValueList<T>(items);
    }
}
