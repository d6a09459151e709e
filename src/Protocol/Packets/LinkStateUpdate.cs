using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Packets;

/// <summary>RFC 2328 A.3.5. Reading checks only where each LSA ends; <see cref="Lsa.Check"/> judges what is in it.</summary>
public sealed record LinkStateUpdate(ValueList<Lsa> Lsas) : PacketBody(PacketType.LinkStateUpdate)
{
    public const int FixedSize = 4;

    /// <summary>What the largest IP packet holds beside the headers and the longest trailer.</summary>
    public const int MaxSize = ushort.MaxValue - Datagram.IpHeaderSize - PacketHeader.Size - 72;

    public override int Size()
    {
        var size = FixedSize;
        foreach (var lsa in Lsas)
            size += lsa.Length;
        return size;
    }

    public override void Write(Span<byte> body)
    {
        body.Put32(0, (uint)Lsas.Count);
        body = body[FixedSize..];
        foreach (var lsa in Lsas)
        {
            lsa.Write(body);
            body = body[lsa.Length..];
        }
    }

    internal static LinkStateUpdate? Read(ReadOnlySpan<byte> body)
    {
        if (body.Length < FixedSize || body.U32(0) > body.Length / LsaHeader.Size)
            return null;

        var lsas = new Lsa[body.U32(0)];
        body = body[FixedSize..];
        for (var i = 0; i < lsas.Length; i++)
        {
            var length = body.Length < LsaHeader.Size ? 0 : LsaHeader.Read(body).Length;
            if (length < LsaHeader.Size || length > body.Length)
                return null;
            lsas[i] = new(body[..length].ToArray());
            body = body[length..];
        }

        return new(new ValueList<Lsa>(lsas));
    }
}
