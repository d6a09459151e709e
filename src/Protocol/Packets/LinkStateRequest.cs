using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Packets;

/// <summary>RFC 2328 A.3.4.</summary>
public sealed record LinkStateRequest(ValueList<LsaKey> Keys) : PacketBody(PacketType.LinkStateRequest)
{
    public override int Size() => LsaKey.Size * Keys.Count;

    public override void Write(Span<byte> body)
    {
        foreach (var key in Keys)
        {
            body.Put32(0, (uint)key.Type);
            body.Put32(4, key.Id.Value);
            body.Put32(8, key.Advertiser.Value);
            body = body[LsaKey.Size..];
        }
    }

    internal static LinkStateRequest? Read(ReadOnlySpan<byte> body) =>
        ReadItems(body, 0, LsaKey.Size, ReadKey) is { } keys ? new(keys) : null;

    // The type takes 32 bits here and 8 everywhere else; a larger one must not pass for its low byte.
    private static LsaKey ReadKey(ReadOnlySpan<byte> bytes) =>
        new((LsaType)Math.Min(bytes.U32(0), byte.MaxValue), new(bytes.U32(4)), new(bytes.U32(8)));
}
