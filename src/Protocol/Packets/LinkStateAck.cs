using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Packets;

/// <summary>RFC 2328 A.3.6.</summary>
public sealed record LinkStateAck(ValueList<LsaHeader> Headers) : PacketBody(PacketType.LinkStateAck)
{
    public override int Size() => LsaHeader.Size * Headers.Count;

    public override void Write(Span<byte> body)
    {
        for (var i = 0; i < Headers.Count; i++)
            Headers[i].Write(body[(LsaHeader.Size * i)..]);
    }

    internal static LinkStateAck? Read(ReadOnlySpan<byte> body) =>
        ReadItems(body, 0, LsaHeader.Size, LsaHeader.Read) is { } headers ? new(headers) : null;
}
