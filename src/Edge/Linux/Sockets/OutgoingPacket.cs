using System.Net;
using System.Runtime.InteropServices;
using Pawl.Edge.Linux.Native;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Linux.Sockets;

/// <summary>All that a <c>struct mmsghdr</c> points to for one packet: its destination, IP_PKTINFO, IP_TTL and its payload.</summary>
[StructLayout(LayoutKind.Explicit, Size = 88)]
internal unsafe struct OutgoingPacket
{
    // struct sockaddr_in
    [FieldOffset(0)] private ushort _family;
    [FieldOffset(4)] private int _destination;

    // struct cmsghdr (length, level IPPROTO_IP = 0, type), then struct in_pktinfo
    [FieldOffset(16)] private nint _originLength;
    [FieldOffset(28)] private int _originType;
    [FieldOffset(32)] private int _linkIndex;
    [FieldOffset(36)] private int _source;

    // struct cmsghdr, then an int
    [FieldOffset(48)] private nint _ttlLength;
    [FieldOffset(60)] private int _ttlType;
    [FieldOffset(64)] private int _ttl;

    [FieldOffset(72)] private IoVector _payload;

    public static MessageHeader Fill(OutgoingPacket* packet, in Datagram datagram, void* pinnedPayload, int linkIndex)
    {
        const int packetInfo = 8, timeToLive = 2;
        *packet = new()
        {
            _family = Libc.AfInet,
            _destination = NetworkOrder(datagram.Destination),
            _originLength = 28,
            _originType = packetInfo,
            _linkIndex = linkIndex,
            _source = NetworkOrder(datagram.Source),
            _ttlLength = 20,
            _ttlType = timeToLive,
            _ttl = datagram.Ttl,
            _payload = new() { Start = pinnedPayload, Length = datagram.Payload.Length },
        };
        return new()
        {
            Name = packet,
            NameLength = 16,
            Control = &packet->_originLength,
            ControlLength = 56,
            Vectors = &packet->_payload,
            VectorCount = 1,
        };
    }

    public static int NetworkOrder(IpAddress address) => IPAddress.HostToNetworkOrder((int)address.ToIpv4().Value);
}
