using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Pawl.Protocol;
using Pawl.Protocol.Authentication;

namespace Pawl.Benchmarks.Peers;

/// <summary>
/// A scripted neighbor on a point-to-point link. It is master of the exchange, describes and serves a given database as fast as it is
/// asked, acknowledges everything, and requests nothing.
/// </summary>
internal sealed class Speaker : IDisposable
{
    private const int Mtu = 1500;
    private static readonly RouterId Subject = RouterId.Parse("10.255.0.1");

    private readonly Lock _lock = new();
    private readonly Authenticator _authenticator;
    private readonly PacketCodec _codec;
    private readonly IPEndPoint _allSpfRouters;
    private readonly TaskCompletionSource<long> _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Socket _socket;
    private readonly Dictionary<LsaKey, Lsa> _database = [];
    private readonly ConcurrentDictionary<LsaKey, bool> _externalsHeard = [];
    private Timer? _timer;
    private LsaHeader[][] _descriptions = [];
    private DatabaseDescription? _unanswered;
    private uint _sequence;
    private LinkStateId? _subjectInterface;

    private Speaker(Socket socket, int link, RoutingProtocol protocol)
    {
        _socket = socket;
        _authenticator = KeyingOf(protocol).Authenticator(protocol);
        _codec = protocol.Dialect.Packets;
        _allSpfRouters = new(new IPAddress(_codec.AllSpfRouters.ToBytes()), 0);
        Link = link;
        Protocol = protocol;
    }

    public RoutingProtocol Protocol { get; }

    public int Link { get; }

    public RouterId Id => new(0x0B00_0000 + (uint)Link);

    public IpAddress Address => SourceOn(Protocol.Transport, Link);

    /// <summary>The timestamp of the router's first Database Description.</summary>
    public Task<long> Opened => _opened.Task;

    /// <summary>How many exchanges have ended. More than one means that the adjacency dropped.</summary>
    public int Exchanges { get; private set; }

    /// <summary>How many different externals the router has flooded to it.</summary>
    public int ExternalsHeard => _externalsHeard.Count;

    /// <summary>The share of the router's updates, and of its own acknowledgements, that are lost.</summary>
    public double Loss { get; set; }

    private bool IsLost => Random.Shared.NextDouble() < Loss;

    private int MaxBody => Mtu - _codec.IpHeaderSize - _codec.HeaderSize - _authenticator.Settings.TrailerSize(_codec);

    /// <summary>Keyed MD5, which all three routers have. OSPFv3 has none.</summary>
    public static Keying KeyingOf(RoutingProtocol protocol) => Keying.Named(protocol == RoutingProtocol.Ospfv2 ? "md5" : "hmac-sha-256");

    public static IpAddress AddressOn(IpFamily family, int link, int host) =>
        family == IpFamily.Ipv4 ? AddressOn(link, host) : IpAddress.Parse($"2001:db8:64:{link:x}::{host}");

    /// <summary>What the speaker on a link sends from.</summary>
    public static IpAddress SourceOn(IpFamily family, int link) =>
        family == IpFamily.Ipv4 ? AddressOn(link, 2) : IpAddress.Parse($"fe80::{link:x}:2");

    public static Ipv4Address AddressOn(int link, int host) => new(0x0A64_0000 + ((uint)link << 8) + (uint)host);

    public static Task<Speaker> On(Node node, int link, RoutingProtocol protocol) => node.Within(() =>
    {
        const int Inet = 2, Inet6 = 10, Raw = 3, Ospf = 89, ForceReceiveBuffer = 33;
        var isIpv4 = protocol.Transport == IpFamily.Ipv4;
        var socket = new Socket(new SafeSocketHandle(Libc.Socket(isIpv4 ? Inet : Inet6, Raw, Ospf), ownsHandle: true));
        socket.BindTo($"v{link}");
        socket.SetRawSocketOption(1, ForceReceiveBuffer, BitConverter.GetBytes(8 << 20));
        var speaker = new Speaker(socket, link, protocol);
        var group = speaker._allSpfRouters.Address;
        var local = new IPAddress(speaker.Address.ToBytes());
        var level = isIpv4 ? SocketOptionLevel.IP : SocketOptionLevel.IPv6;
        object membership = isIpv4 ? new MulticastOption(group, local) : new IPv6MulticastOption(group, Libc.IndexOf($"v{link}"));
        socket.SetSocketOption(level, SocketOptionName.AddMembership, membership);
        socket.SetSocketOption(level, SocketOptionName.MulticastLoopback, false);
        if (!isIpv4)
        {
            socket.Bind(new IPEndPoint(local, 0));
            speaker.AwaitHello();
        }

        return speaker;
    });

    /// <summary>Its router-LSA: the link to the router under test, and others.</summary>
    public Lsa Describe(int instance = 0, params IEnumerable<RouterLink> links)
    {
        var toSubject = new RouterLink(RouterLinkType.PointToPoint, new(Subject.Value), AddressOn(Link, 2), 1);
        return Lsas.Router(Protocol, Id, [toSubject with { NeighborInterface = _subjectInterface }, .. links], instance);
    }

    public void Start(IEnumerable<Lsa> database)
    {
        if (Protocol != RoutingProtocol.Ospfv2)
            database = database.Prepend(Lsas.Link(Protocol, Id, Subject.Value, Address));
        foreach (var lsa in database)
            _database[lsa.Key] = lsa;
        var perPacket = (MaxBody - _codec.DescriptionSize) / LsaHeader.Size;
        _descriptions = [.. _database.Values.Select(lsa => lsa.Header).Chunk(perPacket)];
        _timer = new(_ => Greet());
        GreetEvery(TimeSpan.FromSeconds(1));
        _ = Task.Run(Listen);
    }

    public void GreetEvery(TimeSpan interval) => _timer!.Change(interval * Random.Shared.NextDouble(), interval);

    public void Flood(Lsa lsa) => Send(new LinkStateUpdate([lsa]));

    /// <summary>Sends Hellos that have the right key id and a wrong digest.</summary>
    public void Forge(int count)
    {
        byte[] packet;
        lock (_lock)
            packet = Sign(Hello());
        packet[^1] ^= 1;
        for (var i = 0; i < count; i++)
            _socket.SendTo(packet, _allSpfRouters);
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _timer?.Dispose();
            _socket.Dispose();
            _authenticator.Dispose();
        }
    }

    private static Hello Hello() => new(Ipv4Address.Parse("255.255.255.0"), 1, OspfOptions.External, 1, 4, default, default, [Subject])
    {
        InterfaceId = Subject.Value,
    };

    /// <summary>Under OSPFv3 a link in the router-LSA names the neighbor's interface, which only its Hellos tell.</summary>
    private void AwaitHello()
    {
        var buffer = new byte[Mtu];
        while (_subjectInterface is null)
        {
            if (!_socket.Poll(TimeSpan.FromSeconds(30), SelectMode.SelectRead))
                throw new TimeoutException($"No Hello came on v{Link}.");
            var packet = buffer.AsSpan(0, _socket.Receive(buffer));
            if (PacketHeader.TryRead(packet, out var header) && header.ReadBody(packet) is Hello hello)
                _subjectInterface = new(hello.InterfaceId);
        }
    }

    private void Greet()
    {
        lock (_lock)
        {
            Send(Hello());
            if (_unanswered is { Bits: DescriptionBits.Opening } opening)
                Send(opening);
        }
    }

    private async Task Listen()
    {
        var buffer = new byte[ushort.MaxValue];

        // A raw IPv6 socket leaves out the IP header.
        var start = Protocol.Transport == IpFamily.Ipv4 ? _codec.IpHeaderSize : 0;
        while (true)
        {
            var packet = buffer.AsMemory(start..await _socket.ReceiveAsync(buffer));
            if (PacketHeader.TryRead(packet.Span, out var header) && header.Type is not (PacketType.Hello or PacketType.LinkStateAck))
                Answer(header.ReadBody(packet.Span));
        }
    }

    private void Answer(PacketBody? body)
    {
        switch (body)
        {
            case DatabaseDescription { Bits: DescriptionBits.Opening }:
                _opened.TrySetResult(Stopwatch.GetTimestamp());
                if (_unanswered is not { Bits: DescriptionBits.Opening })
                    Send(_unanswered = new(Mtu, OspfOptions.External, DescriptionBits.Opening, 0, []));
                break;
            case DatabaseDescription reply when reply.Sequence == _unanswered?.Sequence:
                Continue(reply, _unanswered.Bits);
                break;
            case LinkStateRequest request:
                var lsas = request.Keys.Select(key => _database[key]).ToList();
                foreach (var update in lsas.Chunk(Math.Max(1, (MaxBody - LinkStateUpdate.FixedSize) / lsas.Max(lsa => lsa.Length))))
                    Send(new LinkStateUpdate([.. update]));
                break;
            case LinkStateUpdate update when !IsLost:
                foreach (var lsa in update.Lsas.Where(lsa => lsa.Key.Type == LsaType.External))
                    _externalsHeard[lsa.Key] = true;
                if (!IsLost)
                    Send(new LinkStateAck([.. update.Lsas.Select(lsa => lsa.Header)]));
                break;
        }
    }

    private void Continue(DatabaseDescription reply, DescriptionBits sent)
    {
        if (((reply.Bits | sent) & DescriptionBits.More) == 0)
        {
            (_unanswered, Exchanges) = (null, Exchanges + 1);
            return;
        }

        var bits = DescriptionBits.Master | (reply.Sequence + 1 < _descriptions.Length ? DescriptionBits.More : 0);
        var headers = _descriptions.ElementAtOrDefault((int)reply.Sequence) ?? [];
        Send(_unanswered = new(Mtu, OspfOptions.External, bits, reply.Sequence + 1, [.. headers]));
    }

    private byte[] Sign(PacketBody body) =>
        _authenticator.Sign(body, new(Id, AreaId.Backbone, Address), _authenticator.Settings.Chain.Keys[0], new(++_sequence));

    private void Send(PacketBody body)
    {
        lock (_lock)
        {
            if (!_socket.SafeHandle.IsClosed)
                _socket.SendTo(Sign(body), _allSpfRouters);
        }
    }
}
