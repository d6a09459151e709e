using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Native;

namespace Pawl.Edge.Linux.Netlink;

internal enum MessageType : ushort
{
    Error = 2,
    Done = 3,
    NewLink = 16,
    DeleteLink = 17,
    GetLink = 18,
    NewAddress = 20,
    DeleteAddress = 21,
    GetAddress = 22,
    NewRoute = 24,
    DeleteRoute = 25,
    GetRoute = 26,
    NewNetconf = 80,
    GetNetconf = 82,
    NewNexthop = 104,
    DeleteNexthop = 105,
    GetNexthop = 106,
}

/// <summary>The high byte means different things in a write, a read and an error.</summary>
internal static class MessageFlags
{
    public const ushort Request = 0x1;
    public const ushort DumpInterrupted = 0x10;
    public const ushort Replace = 0x100;
    public const ushort Exclusive = 0x200;
    public const ushort Create = 0x400;
    public const ushort Append = 0x800;
    public const ushort Dump = 0x300;
    public const ushort Capped = 0x100;
}

/// <summary>A view of one message; see netlink(7). Numbers are in the host's byte order.</summary>
internal readonly ref struct NetlinkMessage
{
    public const int HeaderSize = 16;

    private readonly ReadOnlySpan<byte> _bytes;

    private NetlinkMessage(ReadOnlySpan<byte> bytes) => _bytes = bytes;

    public MessageType Type => MemoryMarshal.Read<MessageType>(_bytes[4..]);

    public ushort Flags => MemoryMarshal.Read<ushort>(_bytes[6..]);

    public uint Sequence => MemoryMarshal.Read<uint>(_bytes[8..]);

    public ReadOnlySpan<byte> Body => _bytes[HeaderSize..];

    /// <summary>Every fixed header begins with a domain. Null if that is not one of IP's.</summary>
    public IpFamily? Family => Body.IsEmpty ? null : KernelFamily.FamilyOf(Body[0]);

    public static int Align(int length) => (length + 3) & ~3;

    /// <summary>Takes the first message off a datagram. False at its end, and where a length is impossible.</summary>
    public static bool TryTake(scoped ref ReadOnlySpan<byte> datagram, out NetlinkMessage message)
    {
        message = default;
        if (!MemoryMarshal.TryRead(datagram, out int length) || length < HeaderSize || length > datagram.Length)
            return false;
        message = new(datagram[..length]);
        datagram = datagram[Math.Min(Align(length), datagram.Length)..];
        return true;
    }
}
