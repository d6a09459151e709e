using Pawl.Edge;
using Pawl.Edge.Bfd;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>Takes Linux's place for one run of an edge: sockets on the segments, and the kernel's tables.</summary>
internal sealed class SimulatedHost(SimulatedEdge edge, Process process) : INetwork
{
    private readonly List<Socket> _sockets = [];
    private Action<ValueList<Link>>? _linksChanged;
    private TimedBfd? _bfd;

    /// <summary>The next hops that the edge keeps out of the kernel's groups.</summary>
    public IReadOnlySet<(int LinkIndex, IpAddress Gateway)> Avoided { get; private set; } = new HashSet<(int, IpAddress)>();

    public void AnnounceLinks()
    {
        var links = edge.Links;
        process.Interrupt(() => _linksChanged?.Invoke(links));
    }

    public void Hear(Port port, Datagram datagram) => process.Interrupt(() =>
    {
        var segment = port.Virtual is null ? port.Segment : null;
        foreach (var socket in _sockets.FindAll(socket => socket.Segment == segment && socket.Family == datagram.Source.Family))
            socket.Hear(datagram);
    });

    public void Watch(Action<ValueList<Link>> changed)
    {
        _linksChanged = changed;
        changed(edge.Links);
    }

    public ILinkSocket Open(Link link, IpFamily family, Action<ReadOnlySpan<Datagram>> received) =>
        new Socket(edge, _sockets, SegmentAt(link.Index) ?? throw new IOException("The link is gone."), family, received);

    public ILinkSocket OpenRouted(IpFamily family, Action<ReadOnlySpan<Datagram>> received) =>
        new Socket(edge, _sockets, null, family, received);

    public void WatchRoutes(uint table, IpFamily family, bool defaultOnly, Action<HostRouteChanges> changed) =>
        changed(new(IsWhole: true, []));

    public IForwardingTable OpenTable(KernelSettings settings) => new Table(edge.KernelFor(settings));

    public IBfdRunner OpenBfd(IResumeDisk? disk, BfdChanged changed) =>
        _bfd = new(process, edge.Router.Time.Random, disk, SendBfd, changed);

    public void HearBfd(Port port, IpAddress source, byte[] payload) =>
        process.Interrupt(() => _bfd?.Receive(new(port.Segment.Index, port.Source, source), payload));

    public void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops) => Avoided = hops;

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private void SendBfd(BfdPeer peer, byte[] payload) => SegmentAt(peer.LinkIndex)?.SendBfd(peer, payload);

    private Segment? SegmentAt(int index) => edge.Ports.FirstOrDefault(port => port.Segment.Index == index)?.Segment;

    private sealed class Socket : ILinkSocket
    {
        private static readonly IpAddress[] AllDRouters = [IpAddress.Parse("224.0.0.6"), IpAddress.Parse("ff02::6")];

        private readonly SimulatedEdge _edge;
        private readonly List<Socket> _open;
        private readonly Action<ReadOnlySpan<Datagram>> _received;
        private bool _hearsAllDRouters;

        public Socket(SimulatedEdge edge, List<Socket> open, Segment? segment, IpFamily family, Action<ReadOnlySpan<Datagram>> received)
        {
            _edge = edge;
            _open = open;
            _received = received;
            Segment = segment;
            Family = family;
            open.Add(this);
        }

        /// <summary>Null for the socket of a virtual link.</summary>
        public Segment? Segment { get; }

        public IpFamily Family { get; }

        public void Hear(Datagram datagram)
        {
            if (!AllDRouters.Contains(datagram.Destination) || _hearsAllDRouters)
                _received([datagram]);
        }

        public void JoinAllDRouters(bool member) => _hearsAllDRouters = member;

        public int Send(ReadOnlySpan<Datagram> datagrams)
        {
            foreach (var datagram in datagrams)
            {
                Assert.True(datagram.Source.Family == Family && datagram.Destination.Family == Family, "The socket has another family.");
                if ((Segment is null ? _edge.Router.VirtualPortToward(datagram.Destination) : SenderOf(datagram)) is { } from)
                    _edge.Send(from, datagram);
            }

            return 0;
        }

        public void Dispose() => _open.Remove(this);

        private Port SenderOf(Datagram datagram)
        {
            Assert.True(PacketHeader.TryRead(datagram.Payload.Span, out var header));
            return _edge.Ports.First(port => port.Segment == Segment && port.Protocol == header.Protocol);
        }
    }

    private sealed class Table(KernelModel kernel) : IForwardingTable
    {
        public string? Trouble => null;

        public bool HasStaleRoutes => kernel.HasStaleRoutes;

        public Task Apply(ForwardingChanges changes)
        {
            kernel.Apply(changes);
            return Task.CompletedTask;
        }

        public void Dispose()
        {
        }
    }
}
