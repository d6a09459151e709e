using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Sockets;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Linux.Takeover;

/// <param name="IsOutgoing">This host sent it, or forwarded it.</param>
/// <param name="IsBfd">The payload is a BFD packet. Otherwise it is OSPF.</param>
public readonly record struct TappedPacket(int LinkIndex, Datagram Datagram, bool IsOutgoing, bool IsBfd);

/// <summary>A packet(7) socket that hears the OSPF and BFD on every link, including what other programs of this host send.</summary>
public sealed class PacketTap : IDisposable
{
    private const int AfPacket = 17;
    private const int AttachFilter = 26;
    private const byte Outgoing = 4;
    private const int Ipv6HeaderSize = 40;
    private const byte Udp = 17;
    private const int UdpHeaderSize = 8;

    /// <summary>ETH_P_ALL in network order. A socket for one protocol would not hear what is sent.</summary>
    private const ushort AllProtocols = 0x0300;

    private const ushort LoadWord = 0x20;
    private const ushort LoadHalf = 0x28;
    private const ushort LoadByte = 0x30;
    private const ushort JumpIfEqual = 0x15;
    private const ushort Return = 0x06;

    // SKF_AD_PROTOCOL and SKF_AD_VLAN_TAG_PRESENT
    private const uint EtherType = 0xFFFF_F000;
    private const uint HasVlanTag = EtherType + 48;

    /// <summary>A tagged packet is heard again on its VLAN's own link.</summary>
    private static readonly Instruction[] Filter =
    [
        new(LoadWord, 0, 0, HasVlanTag),
        new(JumpIfEqual, 0, 14, 0),
        new(LoadWord, 0, 0, EtherType),

        // IPv4: the protocol, and the port that follows a header without options
        new(JumpIfEqual, 0, 5, 0x0800),
        new(LoadByte, 0, 0, 9),
        new(JumpIfEqual, 9, 0, Ipv4Packet.OspfProtocol),
        new(JumpIfEqual, 0, 9, Udp),
        new(LoadHalf, 0, 0, 22),
        new(JumpIfEqual, 6, 7, BfdPacket.Port),

        // IPv6: the same
        new(JumpIfEqual, 0, 6, 0x86DD),
        new(LoadByte, 0, 0, 6),
        new(JumpIfEqual, 3, 0, Ipv4Packet.OspfProtocol),
        new(JumpIfEqual, 0, 3, Udp),
        new(LoadHalf, 0, 0, Ipv6HeaderSize + 2),
        new(JumpIfEqual, 0, 1, BfdPacket.Port),

        // Take it, or drop it
        new(Return, 0, 0, uint.MaxValue),
        new(Return, 0, 0, 0),
    ];

    private readonly SafeFileHandle _socket;
    private readonly byte[] _buffer = new byte[ushort.MaxValue + Ipv6HeaderSize];

    /// <exception cref="IOException">The host refuses the socket.</exception>
    public unsafe PacketTap()
    {
        // It hears nothing until it is bound, so no packet gets in before the filter.
        _socket = Libc.Own(Libc.Socket(AfPacket, Libc.SockDatagram | Libc.NonBlocking | Libc.CloseOnExec, 0), "open a packet socket");
        _socket.AllowQueues(8 << 20);
        fixed (Instruction* first = Filter)
            _socket.Set(KernelSocket.SocketLevel, AttachFilter, new Program((ushort)Filter.Length, (nint)first), "filter packets");

        var address = new LinkAddress { Family = AfPacket, Protocol = AllProtocols };
        if (Libc.Bind(_socket, &address, (uint)sizeof(LinkAddress)) != 0)
            throw Errno.Failure("bind a packet socket", Errno.Last);
    }

    /// <summary>What has been heard since the last call, up to a bound, so that a flood cannot hold the caller. It does not wait.</summary>
    public unsafe List<TappedPacket> Take()
    {
        const int Most = 20_000;
        List<TappedPacket> packets = [];
        fixed (byte* start = _buffer)
        {
            for (var count = 0; count < Most; count++)
            {
                LinkAddress from = default;
                var vector = new IoVector { Start = start, Length = _buffer.Length };
                var message = new MessageHeader { Name = &from, NameLength = sizeof(LinkAddress), Vectors = &vector, VectorCount = 1 };
                if (Libc.ReceiveMany(_socket, &message, 1, 0, null) != 1)
                    break;
                var packet = _buffer.AsSpan(0, message.Transferred);
                if (Read(packet) is not { Payload.Length: > UdpHeaderSize } datagram)
                    continue;
                var isBfd = packet[datagram.Source.Family == IpFamily.Ipv4 ? 9 : 6] == Udp;
                var payload = isBfd ? datagram.Payload[UdpHeaderSize..] : datagram.Payload;
                packets.Add(new(from.LinkIndex, datagram with { Payload = payload }, from.PacketType == Outgoing, isBfd));
            }
        }

        return packets;
    }

    public void Dispose() => _socket.Dispose();

    /// <summary>Fragments are left out.</summary>
    private static Datagram? Read(ReadOnlySpan<byte> packet)
    {
        if (packet.Length < Ipv6HeaderSize)
            return null;
        if (packet[0] >> 4 == 4)
            return (BinaryPrimitives.ReadUInt16BigEndian(packet[6..]) & 0x3FFF) == 0 ? Ipv4Packet.Read(packet) : null;

        var end = Ipv6HeaderSize + BinaryPrimitives.ReadUInt16BigEndian(packet[4..]);
        return end <= packet.Length
            ? new(IpAddress.Read(packet[8..24]), IpAddress.Read(packet[24..40]), packet[Ipv6HeaderSize..end].ToArray(), Ttl: packet[7])
            : null;
    }

    /// <summary><c>struct sockaddr_ll</c>.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 20)]
    private struct LinkAddress
    {
        [FieldOffset(0)] public ushort Family;
        [FieldOffset(2)] public ushort Protocol;
        [FieldOffset(4)] public int LinkIndex;
        [FieldOffset(10)] public byte PacketType;
    }

    /// <summary><c>struct sock_filter</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Instruction(ushort Code, byte SkipIfTrue, byte SkipIfFalse, uint Operand);

    /// <summary><c>struct sock_fprog</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Program(ushort Length, nint Instructions);
}
