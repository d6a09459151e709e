using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux.Native;
using Pawl.Protocol.Bfd;

namespace Pawl.Edge.Linux.Bfd;

/// <summary>
/// The UDP sockets of BFD (RFC 5881 §4). Each session receives on a socket of its own, connected to its peer, so a flood from any other
/// address cannot fill its queue. For one thread.
/// </summary>
internal sealed unsafe class BfdSockets(Epoll epoll) : IBfdWire, IDisposable
{
    /// <summary>So many packets are read from a socket before the timers and the other sockets get their turn.</summary>
    private const int Burst = 64;

    private const int FirstSourcePort = 49_152;
    private const int PortTries = 16;

    private const int ReuseAddress = 2;
    private const int Priority = 12;
    private const int BindToIndex = 62;
    private const int Ipv6Only = 26;
    private const int InternetworkControl = 0xC0;
    private const int ControlPriority = 7;

    private readonly Dictionary<BfdPeer, Pair> _byPeer = [];
    private readonly Dictionary<long, Pair> _byToken = [];

    /// <summary>By token, the sockets that take, and count, what belongs to no session.</summary>
    private readonly Dictionary<long, SafeFileHandle> _strays = [];
    private readonly HashSet<IpFamily> _familiesInUse = [];

    /// <summary>Token 0 is left to the owner of the epoll instance.</summary>
    private long _lastToken;

    /// <summary>
    /// Only if no other program has the port, whose packets this socket would take. The first session of a family calls it too, so the
    /// port of a family without sessions can be left free.
    /// </summary>
    public void CatchStrays(IpFamily family)
    {
        if (_familiesInUse.Contains(family))
            return;

        var socket = Listening(family, isShared: false);
        _familiesInUse.Add(family);
        if (Bind(socket, SocketAddress.Of(new(family, 0), 0, BfdPacket.Port)) != 0)
        {
            socket.Dispose();
            return;
        }

        socket.TrySet(KernelSocket.SocketLevel, ReuseAddress, 1);
        _strays[++_lastToken] = socket;
        epoll.Add(socket, _lastToken);
    }

    public int Open(BfdPeer peer, ref ushort sourcePort)
    {
        SafeFileHandle? receiving = null;
        SafeFileHandle? sending = null;
        try
        {
            CatchStrays(peer.Local.Family);
            receiving = Listening(peer.Local.Family, isShared: true);
            receiving.Set(KernelSocket.SocketLevel, BindToIndex, peer.LinkIndex, "bind to a link");
            receiving.AllowQueues(1 << 20);
            var local = SocketAddress.Of(peer.Local, peer.LinkIndex, BfdPacket.Port);
            var remote = SocketAddress.Of(peer.Remote, peer.LinkIndex);
            if (Bind(receiving, local) != 0 || Libc.Connect(receiving, &remote, SocketAddress.Size) != 0)
                throw Errno.Failure("listen for BFD", Errno.Last);

            sending = Sending(peer);
            sourcePort = BindSource(sending, peer, sourcePort);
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
        var name = SocketAddress.Of(peer.Remote, peer.LinkIndex, BfdPacket.Port);
        fixed (byte* start = payload)
        {
            var vector = new IoVector { Start = start, Length = payload.Length };
            var header = new MessageHeader { Name = &name, NameLength = SocketAddress.Size, Vectors = &vector, VectorCount = 1 };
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
        var socket = pair?.Receiving ?? _strays.GetValueOrDefault(token);
        var buffer = stackalloc byte[Room];
        var envelope = default(PacketEnvelope);
        for (var left = Burst; left > 0 && socket is not null; left--)
        {
            var header = PacketEnvelope.ToReceive(&envelope, buffer, Room);
            if (Libc.ReceiveMany(socket, &header, 1, 0, null) != 1)
                return;
            table.Receive(pair?.Peer, new(buffer, header.Transferred), PacketEnvelope.Read(header)?.Ttl ?? 0, now);
        }
    }

    public void Dispose()
    {
        foreach (var peer in _byPeer.Keys)
            Close(peer);
        foreach (var socket in _strays.Values)
            socket.Dispose();
    }

    private static SafeFileHandle NewSocket(KernelFamily family) =>
        Libc.Own(Libc.Socket(family.Domain, Libc.SockDatagram | Libc.NonBlocking | Libc.CloseOnExec, 0), "open a socket");

    private static SafeFileHandle Listening(IpFamily family, bool isShared)
    {
        var kernel = KernelFamily.Of(family);
        var socket = NewSocket(kernel);
        if (family == IpFamily.Ipv6)
            socket.TrySet(kernel.Level, Ipv6Only, 1);
        socket.TrySet(KernelSocket.SocketLevel, ReuseAddress, isShared ? 1 : 0);
        kernel.AskForEnvelopes(socket, "listen for BFD");
        return socket;
    }

    private static SafeFileHandle Sending(BfdPeer peer)
    {
        var kernel = KernelFamily.Of(peer.Local.Family);
        var socket = NewSocket(kernel);
        socket.TrySet(KernelSocket.SocketLevel, BindToIndex, peer.LinkIndex);
        socket.TrySet(kernel.Level, kernel.UnicastTtl, (int)BfdPacket.Ttl);
        socket.TrySet(kernel.Level, kernel.TrafficClass, InternetworkControl);
        socket.TrySet(KernelSocket.SocketLevel, Priority, ControlPriority);
        return socket;
    }

    private static ushort BindSource(SafeFileHandle socket, BfdPeer peer, ushort preferred)
    {
        for (var tries = 1; ; tries++)
        {
            var port = tries == 1 && preferred != 0 ? preferred : (ushort)Random.Shared.Next(FirstSourcePort, ushort.MaxValue + 1);
            if (Bind(socket, SocketAddress.Of(peer.Local, peer.LinkIndex, port)) == 0)
                return port;
            if (Errno.Last != Errno.AddressInUse || tries == PortTries)
                throw Errno.Failure("take a source port", Errno.Last);
        }
    }

    private static int Bind(SafeFileHandle socket, SocketAddress address) => Libc.Bind(socket, &address, SocketAddress.Size);

    private sealed record Pair(BfdPeer Peer, long Token, SafeFileHandle Receiving, SafeFileHandle Sending);
}
