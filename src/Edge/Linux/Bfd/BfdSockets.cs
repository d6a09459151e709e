using System.Net;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Sockets;
using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Linux.Bfd;

/// <summary>
/// The UDP sockets of BFD (RFC 5881 §4). Each session receives on a socket of its own, connected to its peer, so a flood from any other
/// address cannot fill its queue. For one thread.
/// </summary>
internal sealed unsafe class BfdSockets(Epoll epoll) : IBfdWire, IDisposable
{
    /// <summary>The token of the socket that takes, and counts, what belongs to no session.</summary>
    private const long Strays = 1;

    /// <summary>So many packets are read from a socket before the timers and the other sockets get their turn.</summary>
    private const int Burst = 64;

    private const int FirstSourcePort = 49_152;
    private const int PortTries = 16;

    private const int ReuseAddress = 2;
    private const int Priority = 12;
    private const int BindToIndex = 62;
    private const int IpLevel = 0;
    private const int TypeOfService = 1;
    private const int TimeToLive = 2;
    private const int ReceiveTtl = 12;
    private const int InternetworkControl = 0xC0;
    private const int ControlPriority = 7;

    private readonly Dictionary<BfdPeer, Pair> _byPeer = [];
    private readonly Dictionary<long, Pair> _byToken = [];
    private SafeFileHandle? _strays;
    private long _lastToken = Strays;

    /// <summary>Only if no other program has the port, whose packets this socket would take.</summary>
    public void CatchStrays()
    {
        var socket = Listening(isShared: false);
        if (Bind(socket, IpAddress.None, BfdPacket.Port) != 0)
        {
            socket.Dispose();
            return;
        }

        socket.TrySet(KernelSocket.SocketLevel, ReuseAddress, 1);
        _strays = socket;
        epoll.Add(socket, Strays);
    }

    public int Open(BfdPeer peer, ref ushort sourcePort)
    {
        SafeFileHandle? receiving = null;
        SafeFileHandle? sending = null;
        try
        {
            receiving = Listening(isShared: true);
            receiving.Set(KernelSocket.SocketLevel, BindToIndex, peer.LinkIndex, "bind to a link");
            receiving.AllowQueues(1 << 20);
            var remote = new SocketName(peer.Remote, 0);
            if (Bind(receiving, peer.Local, BfdPacket.Port) != 0 || Libc.Connect(receiving, &remote, SocketName.Size) != 0)
                throw Errno.Failure("listen for BFD", Errno.Last);

            sending = Sending(peer.LinkIndex);
            sourcePort = BindSource(sending, peer.Local, sourcePort);
            var pair = new Pair(peer, ++_lastToken, receiving, sending);
            epoll.Add(receiving, pair.Token);
            _byPeer[peer] = pair;
            _byToken[pair.Token] = pair;
            return 0;
        }
        catch (IOException failure)
        {
            receiving?.Dispose();
            sending?.Dispose();
            return failure.HResult;
        }
    }

    /// <summary>A packet that the kernel refuses is lost, as it would be on a link that is failing.</summary>
    public void Send(BfdPeer peer, ReadOnlySpan<byte> payload)
    {
        var name = new SocketName(peer.Remote, BfdPacket.Port);
        fixed (byte* start = payload)
        {
            var vector = new IoVector { Start = start, Length = payload.Length };
            var header = new MessageHeader { Name = &name, NameLength = SocketName.Size, Vectors = &vector, VectorCount = 1 };
            _ = Libc.SendMany(_byPeer[peer].Sending, &header, 1, Libc.MsgDontRoute);
        }
    }

    public void Close(BfdPeer peer)
    {
        if (!_byPeer.Remove(peer, out var pair))
            return;
        _byToken.Remove(pair.Token);
        pair.Receiving.Dispose();
        pair.Sending.Dispose();
    }

    /// <summary>Passes on what a socket that is readable has.</summary>
    public void Read(long token, BfdTable table, Instant now)
    {
        const int Room = 256;
        var pair = _byToken.GetValueOrDefault(token);
        var socket = token == Strays ? _strays : pair?.Receiving;
        var buffer = stackalloc byte[Room];
        var vector = new IoVector { Start = buffer, Length = Room };
        for (var left = Burst; left > 0 && socket is not null; left--)
        {
            var ttl = default(TtlMessage);
            var header = new MessageHeader { Vectors = &vector, VectorCount = 1, Control = &ttl, ControlLength = sizeof(TtlMessage) };
            if (Libc.ReceiveMany(socket, &header, 1, 0, null) != 1)
                return;
            table.Receive(pair?.Peer, new(buffer, header.Transferred), ttl.Value, now);
        }
    }

    public void Dispose()
    {
        foreach (var peer in _byPeer.Keys)
            Close(peer);
        _strays?.Dispose();
    }

    private static SafeFileHandle NewSocket() =>
        Libc.Own(Libc.Socket(Libc.AfInet, Libc.SockDatagram | Libc.NonBlocking | Libc.CloseOnExec, 0), "open a socket");

    private static SafeFileHandle Listening(bool isShared)
    {
        var socket = NewSocket();
        socket.TrySet(KernelSocket.SocketLevel, ReuseAddress, isShared ? 1 : 0);
        socket.TrySet(IpLevel, ReceiveTtl, 1);
        return socket;
    }

    private static SafeFileHandle Sending(int linkIndex)
    {
        var socket = NewSocket();
        socket.TrySet(KernelSocket.SocketLevel, BindToIndex, linkIndex);
        socket.TrySet(IpLevel, TimeToLive, (int)BfdPacket.Ttl);
        socket.TrySet(IpLevel, TypeOfService, InternetworkControl);
        socket.TrySet(KernelSocket.SocketLevel, Priority, ControlPriority);
        return socket;
    }

    private static ushort BindSource(SafeFileHandle socket, IpAddress local, ushort preferred)
    {
        for (var tries = 1; ; tries++)
        {
            var port = tries == 1 && preferred != 0 ? preferred : (ushort)Random.Shared.Next(FirstSourcePort, ushort.MaxValue + 1);
            if (Bind(socket, local, port) == 0)
                return port;
            if (Errno.Last != Errno.AddressInUse || tries == PortTries)
                throw Errno.Failure("take a source port", Errno.Last);
        }
    }

    private static int Bind(SafeFileHandle socket, IpAddress address, ushort port)
    {
        var name = new SocketName(address, port);
        return Libc.Bind(socket, &name, SocketName.Size);
    }

    private sealed record Pair(BfdPeer Peer, long Token, SafeFileHandle Receiving, SafeFileHandle Sending);

    /// <summary><c>struct sockaddr_in</c>.</summary>
    [StructLayout(LayoutKind.Sequential, Size = Size)]
    private readonly struct SocketName(IpAddress address, ushort port)
    {
        public const int Size = 16;

        private readonly ushort _family = Libc.AfInet;
        private readonly short _port = IPAddress.HostToNetworkOrder((short)port);
        private readonly int _address = OutgoingPacket.NetworkOrder(address);
    }

    /// <summary><c>struct cmsghdr</c>, and the TTL behind it: the only control message that these sockets ask for.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 24)]
    private struct TtlMessage
    {
        [FieldOffset(16)] public int Value;
    }
}
