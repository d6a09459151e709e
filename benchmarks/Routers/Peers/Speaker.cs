using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.V2;

namespace Pawl.Benchmarks.Peers;

/// <summary>
/// A scripted neighbor on a point-to-point link, under keyed MD5. It is master of the exchange, describes and serves a given database
/// as fast as it is asked, acknowledges everything, and requests nothing.
/// </summary>
internal sealed class Speaker : IDisposable
{
    public static readonly Keying Keying = Keying.Named("md5");

    private const int Mtu = 1500;
    private static readonly int MaxBody = Mtu - V2Packets.Codec.IpHeaderSize - V2Packets.HeaderLength - 16;
    private static readonly RouterId Subject = RouterId.Parse("10.255.0.1");
    private static readonly IPEndPoint AllSpfRouters = new(IPAddress.Parse("224.0.0.5"), 0);

    private readonly Lock _lock = new();
    private readonly Authenticator _authenticator = Keying.Authenticator();
    private readonly TaskCompletionSource<long> _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Socket _socket;
    private readonly Dictionary<LsaKey, Lsa> _database = [];
    private Timer? _timer;
    private LsaHeader[][] _descriptions = [];
    private DatabaseDescription? _unanswered;
    private uint _sequence;

    private Speaker(Socket socket, int link) => (_socket, Link) = (socket, link);

    public int Link { get; }

    public RouterId Id => new(0x0B00_0000 + (uint)Link);

    public Ipv4Address Address => AddressOn(Link, 2);

    /// <summary>The timestamp of the router's first Database Description.</summary>
    public Task<long> Opened => _opened.Task;

    /// <summary>How many exchanges have ended. More than one means that the adjacency dropped.</summary>
    public int Exchanges { get; private set; }

    public static Ipv4Address AddressOn(int link, int host) => new(0x0A64_0000 + ((uint)link << 8) + (uint)host);

    public static Task<Speaker> On(Node node, int link) => node.Within(() =>
    {
        const int Inet = 2, Raw = 3, Ospf = 89, ForceReceiveBuffer = 33;
        var socket = new Socket(new SafeSocketHandle(Libc.Socket(Inet, Raw, Ospf), ownsHandle: true));
        socket.BindTo($"v{link}");
        socket.SetRawSocketOption(1, ForceReceiveBuffer, BitConverter.GetBytes(8 << 20));
        var local = IPAddress.Parse(AddressOn(link, 2).ToString());
        socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.AddMembership, new MulticastOption(AllSpfRouters.Address, local));
        socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastLoopback, false);
        return new Speaker(socket, link);
    });

    /// <summary>Its router-LSA: the link to the router under test, and others.</summary>
    public Lsa Describe(int instance = 0, params IEnumerable<RouterLink> links) =>
        Lsas.Router(Id, [new(RouterLinkType.PointToPoint, new(Subject.Value), Address, 1), .. links], instance);

    public void Start(IEnumerable<Lsa> database)
    {
        foreach (var lsa in database)
            _database[lsa.Key] = lsa;
        var perPacket = (MaxBody - V2Packets.Codec.DescriptionSize) / LsaHeader.Size;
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
            _socket.SendTo(packet, AllSpfRouters);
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

    private static Hello Hello() => new(Ipv4Address.Parse("255.255.255.0"), 1, OspfOptions.External, 1, 4, default, default, [Subject]);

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
        while (true)
        {
            var packet = buffer.AsMemory(V2Packets.Codec.IpHeaderSize..await _socket.ReceiveAsync(buffer));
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
            case LinkStateUpdate update:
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
                _socket.SendTo(Sign(body), AllSpfRouters);
        }
    }
}
