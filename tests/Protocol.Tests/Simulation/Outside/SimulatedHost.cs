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
        foreach (var socket in _sockets.FindAll(socket => socket.Port == (port.Virtual is null ? port : null)))
            socket.Hear(datagram);
    });

    public void Watch(Action<ValueList<Link>> changed)
    {
        _linksChanged = changed;
        changed(edge.Links);
    }

    public ILinkSocket Open(Link link, IpFamily family, Action<ReadOnlySpan<Datagram>> received) => new Socket(
        edge, _sockets, edge.Ports.SingleOrDefault(port => port.Name.Link == link.Name) ?? throw new IOException("The link is gone."),
        received);

    public ILinkSocket OpenRouted(IpFamily family, Action<ReadOnlySpan<Datagram>> received) => new Socket(edge, _sockets, null, received);

    public void WatchRoutes(uint table, IpFamily family, bool defaultOnly, Action<ValueList<Prefix>> changed) => changed([]);

    public IForwardingTable OpenTable(KernelSettings settings) => new Table(edge.KernelFor(settings));

    public IBfdRunner OpenBfd(IResumeDisk? disk, BfdChanged changed) =>
        _bfd = new(process, edge.Router.Time.Random, disk, SendBfd, changed);

    public void HearBfd(Port port, Ipv4Address source, byte[] payload) =>
        process.Interrupt(() => _bfd?.Receive(new(port.Link.Index, port.Address, source), payload));

    public void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops) => Avoided = hops;

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private void SendBfd(BfdPeer peer, byte[] payload) =>
        edge.Ports.FirstOrDefault(port => port.Link.Index == peer.LinkIndex)?.Segment.SendBfd(peer, payload);

    private sealed class Socket : ILinkSocket
    {
        private readonly SimulatedEdge _edge;
        private readonly List<Socket> _open;
        private readonly Action<ReadOnlySpan<Datagram>> _received;
        private bool _hearsAllDRouters;

        public Socket(SimulatedEdge edge, List<Socket> open, Port? port, Action<ReadOnlySpan<Datagram>> received)
        {
            _edge = edge;
            _open = open;
            _received = received;
            Port = port;
            open.Add(this);
        }

        /// <summary>Null for the socket of a virtual link.</summary>
        public Port? Port { get; }

        public void Hear(Datagram datagram)
        {
            if (datagram.Destination != Ipv4Address.AllDRouters || _hearsAllDRouters)
                _received([datagram]);
        }

        public void JoinAllDRouters(bool member) => _hearsAllDRouters = member;

        public int Send(ReadOnlySpan<Datagram> datagrams)
        {
            foreach (var datagram in datagrams)
            {
                if ((Port ?? _edge.Router.VirtualPortToward(datagram.Destination.ToIpv4())) is { } from)
                    _edge.Send(from, datagram);
            }

            return 0;
        }

        public void Dispose() => _open.Remove(this);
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
