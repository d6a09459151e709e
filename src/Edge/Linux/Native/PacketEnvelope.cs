using System.Runtime.InteropServices;

namespace Pawl.Edge.Linux.Native;

/// <summary>
/// All that a <c>struct mmsghdr</c> points to for one packet: the other end's address, where the payload is, and the control messages
/// with this end's address and the TTL; see cmsg(3).
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct PacketEnvelope
{
    // struct cmsghdr: a length of 8 bytes, a level and a type.
    private const int ControlHeaderSize = 16;
    private const int ControlSize = 64;

    private IoVector _payload;
    private fixed byte _control[ControlSize];
    private SocketAddress _remote;

    /// <summary>The kernel shortens the header's lengths, so each call needs a new one.</summary>
    public static MessageHeader ToReceive(PacketEnvelope* envelope, void* buffer, int size)
    {
        envelope->_payload = new() { Start = buffer, Length = size };
        return Header(envelope, ControlSize);
    }

    public static MessageHeader ToSend(PacketEnvelope* envelope, PacketPath path, void* pinnedPayload, int length)
    {
        var family = KernelFamily.Of(path.Destination.Family);
        var source = new IpAddress(family.Family, path.Source.Bits);
        *envelope = default;
        envelope->_payload = new() { Start = pinnedPayload, Length = length };
        envelope->_remote = SocketAddress.Of(path.Destination, path.LinkIndex);

        // struct in_pktinfo is the link, the source and the destination. struct in6_pktinfo is this end's address and the link.
        var rest = new Span<byte>(envelope->_control, ControlSize);
        var isIpv4 = family.Family == IpFamily.Ipv4;
        var info = Append(ref rest, family.Level, family.PacketInfoMessage, isIpv4 ? 12 : 20);
        source.Write(isIpv4 ? info[4..] : info);
        MemoryMarshal.Write(isIpv4 ? info : info[16..], path.LinkIndex);
        MemoryMarshal.Write(Append(ref rest, family.Level, family.TtlMessage, sizeof(int)), (int)path.Ttl);
        return Header(envelope, ControlSize - rest.Length);
    }

    /// <summary>Null unless the socket has asked for it, with <see cref="KernelFamily.AskForEnvelopes"/>.</summary>
    public static PacketPath? Read(in MessageHeader received)
    {
        var source = ((SocketAddress*)received.Name)->Address;
        var family = KernelFamily.Of(source.Family);
        var control = new ReadOnlySpan<byte>(received.Control, (int)received.ControlLength);
        var info = Find(control, family.Level, family.PacketInfoMessage);
        if (!MemoryMarshal.TryRead(Find(control, family.Level, family.TtlMessage), out int ttl))
            return null;

        return info.Length switch
        {
            12 => new(MemoryMarshal.Read<int>(info), source, IpAddress.Read(info[8..]), (byte)ttl),
            20 => new(MemoryMarshal.Read<int>(info[16..]), source, IpAddress.Read(info[..16]), (byte)ttl),
            _ => null,
        };
    }

    private static MessageHeader Header(PacketEnvelope* envelope, int controlLength) => new()
    {
        Name = &envelope->_remote,
        NameLength = SocketAddress.Size,
        Control = envelope->_control,
        ControlLength = controlLength,
        Vectors = &envelope->_payload,
        VectorCount = 1,
    };

    private static int Align(int length) => (length + 7) & ~7;

    private static Span<byte> Append(scoped ref Span<byte> rest, int level, int type, int size)
    {
        var message = rest[..(ControlHeaderSize + size)];
        MemoryMarshal.Write(message, (long)message.Length);
        MemoryMarshal.Write(message[8..], level);
        MemoryMarshal.Write(message[12..], type);
        rest = rest[Align(message.Length)..];
        return message[ControlHeaderSize..];
    }

    private static ReadOnlySpan<byte> Find(ReadOnlySpan<byte> rest, int level, int type)
    {
        while (MemoryMarshal.TryRead(rest, out long length) && length >= ControlHeaderSize && length <= rest.Length)
        {
            if (MemoryMarshal.Read<int>(rest[8..]) == level && MemoryMarshal.Read<int>(rest[12..]) == type)
                return rest[ControlHeaderSize..(int)length];
            rest = rest[Math.Min(Align((int)length), rest.Length)..];
        }

        return default;
    }
}

/// <param name="LinkIndex">Zero sends by the host's routes.</param>
internal readonly record struct PacketPath(int LinkIndex, IpAddress Source, IpAddress Destination, byte Ttl);
