using System.Runtime.InteropServices;
using System.Text;

namespace Pawl.Edge.Linux.Netlink;

/// <summary>The attributes behind a message's fixed header. One that is malformed, or follows a malformed one, is absent.</summary>
internal readonly ref struct NetlinkAttributes(ReadOnlySpan<byte> bytes)
{
    public const int HeaderSize = 4;

    private const int TypeMask = 0x3FFF;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public bool Has(ushort type) => !Find(type).IsEmpty;

    public ReadOnlySpan<byte> Bytes(ushort type) => Find(type) is { IsEmpty: false } attribute ? attribute[HeaderSize..] : default;

    public uint? Number(ushort type) => Bytes(type) is { Length: 4 } value ? MemoryMarshal.Read<uint>(value) : null;

    public IpAddress? Address(ushort type, IpFamily family) =>
        Bytes(type) is var value && value.Length == (family == IpFamily.Ipv4 ? 4 : 16) ? IpAddress.Read(value) : null;

    public string? Text(ushort type) => Bytes(type).TrimEnd((byte)0) is { IsEmpty: false } value ? Encoding.UTF8.GetString(value) : null;

    private ReadOnlySpan<byte> Find(ushort type)
    {
        var rest = _bytes;
        while (MemoryMarshal.TryRead(rest, out ushort length) && length >= HeaderSize && length <= rest.Length)
        {
            if ((MemoryMarshal.Read<ushort>(rest[2..]) & TypeMask) == type)
                return rest[..length];
            rest = rest[Math.Min(NetlinkMessage.Align(length), rest.Length)..];
        }

        return default;
    }
}
