using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Authentication;

/// <summary>The key id and the sequence number of a signed packet, and where its digest is. The digest covers all before it.</summary>
public readonly record struct Trailer(KeyId KeyId, SequenceNumber Sequence, int DigestOffset, int DigestLength)
{
    /// <inheritdoc cref="PacketCodec.TryReadTrailer"/>
    public static bool TryRead(ReadOnlySpan<byte> packet, in PacketHeader header, out Trailer trailer) =>
        header.Codec.TryReadTrailer(packet, header, out trailer);
}
