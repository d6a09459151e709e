using Microsoft.Extensions.Logging.Abstractions;
using Pawl.Edge.Bfd;
using Pawl.Edge.Witnessing;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;
using Pawl.Protocol.V2;

namespace Pawl.Edge.Tests.Ports;

/// <summary>An edge with one link, whose wire and lease timer the test holds.</summary>
internal sealed class EdgeBench : TimeProvider, INetwork, ILinkSocket, IBfdRunner
{
    public static readonly RouterId Router = new(1);

    private Action<ReadOnlySpan<Datagram>>? _received;
    private TimerCallback? _timer;

    public EdgeBench(Witness? witness = null) => Edge = new(this, witness ?? Witness.InMemory(), this, NullLogger.Instance);

    public LocalEdge Edge { get; }

    /// <summary>The counters of the packets that left.</summary>
    public List<uint> Sent { get; } = [];

    /// <summary>Tells the edge what is in the kernel table that it began to follow last.</summary>
    public Action<HostRouteChanges>? KernelRoutesChanged { get; private set; }

    /// <summary>Tells the edge how a BFD session stands.</summary>
    public BfdChanged? BfdChanged { get; private set; }

    public HashSet<BfdPeer> Sessions { get; } = [];

    public IpAddress[] Avoided { get; private set; } = [];

    public BfdCounts Counts => default;

    public static PortClaim Claim(uint epoch) => new(Router, "eth0", epoch);

    public static Datagram Packet(PacketType type, uint source = 2, uint key = 1, uint counter = 0, int size = 64)
    {
        var header = new PacketHeader(type, V2Packets.HeaderLength, new(source), default, 0, AuthenticationMode.Cryptographic);
        var bytes = new byte[size];
        V2Packets.Codec.WriteHeader(header, bytes);
        V2Packets.Codec.WriteTrailer(bytes.AsSpan(0, V2Packets.HeaderLength + 16), header, new(key), new(counter));
        return new(new(source), Ipv4Address.AllSpfRouters, bytes);
    }

    public static ValueList<SignedPacket> Hellos(params uint[] counters) =>
        [.. counters.Select(n => new SignedPacket(Packet(PacketType.Hello, counter: n), AuthenticationMode.Cryptographic, new(n)))];

    public static Transmit Sending(uint epoch, params uint[] counters) =>
        new(Claim(epoch), Hellos(counters), new(epoch, new(1000)), false, null, null, default);

    public Task<T> Ask<T>(EdgeRequest<T> request)
        where T : EdgeReply => Edge.Ask(request, TestContext.Current.CancellationToken);

    public Task<Attached> Attach(uint epoch) => Ask(new Attach(Claim(epoch), 2));

    public void Hear(params Datagram[] datagrams) => _received!(datagrams);

    public void MissAHello() => _timer!(null);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        _timer = callback;
        return base.CreateTimer(_ => { }, state, dueTime, period);
    }

    public void Watch(Action<ValueList<Link>> changed) => changed([new("eth0", 2, 1500, IsUp: true, IsLoopback: false, [])]);

    public ILinkSocket Open(Link link, IpFamily family, Action<ReadOnlySpan<Datagram>> received)
    {
        _received = received;
        return this;
    }

    public ILinkSocket OpenRouted(IpFamily family, Action<ReadOnlySpan<Datagram>> received) => throw new NotSupportedException();

    public void WatchRoutes(uint table, IpFamily family, bool defaultOnly, Action<HostRouteChanges> changed) =>
        (KernelRoutesChanged = changed)(new(IsWhole: true, []));

    public int Send(ReadOnlySpan<Datagram> datagrams)
    {
        foreach (var datagram in datagrams)
            Sent.Add(datagram.Payload.Span.U32(20));
        return 0;
    }

    public IBfdRunner OpenBfd(IResumeDisk? disk, BfdChanged changed)
    {
        BfdChanged = changed;
        return this;
    }

    public void Want(BfdPeer peer, BfdTimers timers) => Sessions.Add(peer);

    public void Release(BfdPeer peer) => Sessions.Remove(peer);

    public void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops) => Avoided = [.. hops.Select(hop => hop.Gateway)];

    public IForwardingTable OpenTable(KernelSettings settings) => throw new NotSupportedException();

    public void JoinAllDRouters(bool member) => throw new NotSupportedException();

    void IDisposable.Dispose() => _received = null;

    public ValueTask DisposeAsync()
    {
        Edge.Dispose();
        return ValueTask.CompletedTask;
    }
}
