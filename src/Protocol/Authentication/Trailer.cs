using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Authentication;

/// <summary>
/// Where AuType 2 (RFC 2328 D.3) and AuType 3 (RFC 7474 §3) keep the key id, the sequence number and the digest.
/// Whatever follows the digest, such as an LLS block, is not looked at.
/// </summary>
public readonly record struct Trailer(KeyId KeyId, SequenceNumber Sequence, int DigestOffset, int DigestLength)
{
    private const int SequenceSize = 8;
    private const int KeyIdOffset = 18;
    private const int LengthOffset = 19;
    private const int WordOffset = 20;

    /// <summary>The bytes that follow the packet.</summary>
    public static int Size(AuthenticationMode mode, Algorithm algorithm) => mode switch
    {
        AuthenticationMode.Cryptographic => algorithm.DigestLength,
        AuthenticationMode.Extended => SequenceSize + algorithm.DigestLength,
        _ => 0,
    };

    /// <summary>False if the packet is of another AuType, or ends before its trailer does.</summary>
    public static bool TryRead(ReadOnlySpan<byte> packet, in PacketHeader header, out Trailer trailer)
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

    /// <summary>Writes everything but the digest, which takes the packet's last bytes.</summary>
    public static void Write(Span<byte> packet, in PacketHeader header, KeyId key, SequenceNumber sequence)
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
}
