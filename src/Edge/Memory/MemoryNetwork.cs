using Pawl.Edge.Bfd;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Memory;

/// <summary>
/// One host of a lab: a loopback, and devices on <see cref="MemoryLink"/>s. It forwards no traffic, so it keeps no routes.
/// </summary>
public sealed class MemoryNetwork(ValueList<LinkAddress> loopback) : INetwork
{
    private const int FirstIndex = 2;

    private static readonly IpAddress LinkLocal = IpAddress.Parse("fe80::");

    private readonly Lock _announcing = new();
    private readonly MemorySockets _routed = new();
    private readonly List<MemoryDevice> _devices = [];
    private Action<ValueList<Link>>? _changed;
    private TimedBfd? _bfd;

    /// <summary>Call it before the network is in use.</summary>
    /// <param name="addresses">Unless one is link-local, the device gets fe80::M:N, as the host's Mth device and the link's Nth.</param>
    public void Plug(string device, ValueList<LinkAddress> addresses, MemoryLink link)
    {
        var own = new IpAddress(IpFamily.Ipv6, LinkLocal.Bits + ((ulong)(_devices.Count + 1) << 16) + (uint)link.Hosts.Count() + 1);
        var all = addresses.Any(given => given.Local.IsIpv6LinkLocal) ? addresses : [.. addresses, new(own, new(own, 64))];
        _devices.Add(new(this, device, FirstIndex + _devices.Count, all, link));
        link.Plug(_devices[^1]);
    }

    public void Watch(Action<ValueList<Link>> changed)
    {
        _changed = changed;
        Announce();
    }

    public ILinkSocket Open(Link link, IpFamily family, Action<ReadOnlySpan<Datagram>> received) =>
        _devices[link.Index - FirstIndex].Open(family, received);

    public ILinkSocket OpenRouted(IpFamily family, Action<ReadOnlySpan<Datagram>> received) => _routed.Open(family, Route, received);

    public void WatchRoutes(uint table, IpFamily family, bool defaultOnly, Action<HostRouteChanges> changed) =>
        changed(new(IsWhole: true, []));

    public IForwardingTable OpenTable(KernelSettings settings) => new NoTable();

    public IBfdRunner OpenBfd(IResumeDisk? disk, BfdChanged changed) =>
        _bfd = new(TimeProvider.System, Random.Shared, disk, SendBfd, changed);

    public void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops)
    {
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    internal void Announce()
    {
        var lo = MemoryDevice.Describe(new("lo", 1, ushort.MaxValue, IsUp: true, IsLoopback: true, []), loopback);
        lock (_announcing)
            _changed?.Invoke([lo, .. _devices.Select(device => device.Describe())]);
    }

    /// <summary>Hosts keep no routes, so a packet of a virtual link arrives if any links lead to its destination.</summary>
    private void Route(ReadOnlySpan<Datagram> datagrams)
    {
        HashSet<MemoryNetwork> reached = [this];
        for (Queue<MemoryNetwork> next = new([this]); next.TryDequeue(out var host);)
        {
            foreach (var datagram in datagrams)
                host.HearRouted(datagram);
            foreach (var neighbor in host._devices.SelectMany(device => device.Neighbors).Where(reached.Add))
                next.Enqueue(neighbor);
        }
    }

    private void SendBfd(BfdPeer peer, byte[] payload) => ThreadPool.QueueUserWorkItem(_ =>
    {
        var link = _devices[peer.LinkIndex - FirstIndex].Link;
        foreach (var host in _devices[peer.LinkIndex - FirstIndex].Neighbors)
        {
            if (host._devices.FindIndex(device => device.Link == link && device.Has(peer.Remote)) is >= 0 and var index)
                host._bfd?.Receive(new(FirstIndex + index, peer.Remote, peer.Local), payload);
        }
    });

    private void HearRouted(Datagram datagram)
    {
        if (_devices.Exists(device => device.Has(datagram.Destination)) || loopback.Any(own => own.Local == datagram.Destination))
            _routed.Hear(datagram);
    }

    private sealed class NoTable : IForwardingTable
    {
        public string? Trouble => null;

        public bool HasStaleRoutes => false;

        public Task Apply(ForwardingChanges changes) => Task.CompletedTask;

        public void Dispose()
        {
        }
    }
}
