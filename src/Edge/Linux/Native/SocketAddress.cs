using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Pawl.Edge.Linux.Native;

/// <summary><c>struct sockaddr_in</c> or <c>struct sockaddr_in6</c>.</summary>
[InlineArray(Size)]
internal struct SocketAddress
{
    public const int Size = 28;

    private byte _first;

    public readonly IpAddress Address =>
        IpAddress.Read(MemoryMarshal.Read<ushort>(this) == Libc.AfInet6 ? this[8..24] : this[4..8]);

    /// <param name="linkIndex">The scope of a link-local IPv6 address. The kernel ignores it for any other.</param>
    public static SocketAddress Of(IpAddress address, int linkIndex, int port = 0)
    {
        var result = default(SocketAddress);
        MemoryMarshal.Write(result, (ushort)KernelFamily.Of(address.Family).Domain);
        BinaryPrimitives.WriteUInt16BigEndian(result[2..], (ushort)port);
        address.Write(address.Family == IpFamily.Ipv6 ? result[8..] : result[4..]);
        MemoryMarshal.Write(result[24..], linkIndex);
        return result;
    }
}
