using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Packets;

[Flags]
public enum DescriptionBits : byte
{
    None = 0,
    Master = 0x01,
    More = 0x02,
    Initial = 0x04,
    Opening = Initial | More | Master,
}

/// <summary>RFC 2328 A.3.3.</summary>
public sealed record DatabaseDescription(ushort Mtu, OspfOptions Options, DescriptionBits Bits, uint Sequence, ValueList<LsaHeader> Headers)
    : PacketBody(PacketType.DatabaseDescription)
{
    public const int FixedSize = 8;

    public override int Size() => FixedSize + (LsaHeader.Size * Headers.Count);

    public override void Write(Span<byte> body)
    {
        body.Put16(0, Mtu);
        body[2] = (byte)Options;
        body[3] = (byte)Bits;
        body.Put32(4, Sequence);
        for (var i = 0; i < Headers.Count; i++)
            Headers[i].Write(body[(FixedSize + (LsaHeader.Size * i))..]);
    }

    internal static DatabaseDescription? Read(ReadOnlySpan<byte> body) =>
        ReadItems(body, FixedSize, LsaHeader.Size, LsaHeader.Read) is { } headers
            ? new(body.U16(0), (OspfOptions)body[2], (DescriptionBits)body[3] & DescriptionBits.Opening, body.U32(4), headers)
            : null;
}
