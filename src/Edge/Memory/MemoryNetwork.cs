using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Memory;

/// <summary>One host of a lab: a loopback, and devices on <see cref="MemoryLink"/>s. It forwards no traffic, so it keeps no routes.</summary>
public sealed class MemoryNetwork(ValueList<LinkAddress> loopback) : INetwork
{
    private const int FirstIndex = 2;

    private readonly Lock _announcing = new();
    private readonly List<MemoryDevice> _devices = [];
    private Action<ValueList<Link>>? _changed;

    /// <summary>Call it before the network is in use.</summary>
    public void Plug(string device, LinkAddress address, MemoryLink link)
    {
        _devices.Add(new(this, device, FirstIndex + _devices.Count, address, link));
        link.Plug(_devices[^1]);
    }

    public void Watch(Action<ValueList<Link>> changed)
    {
        _changed = changed;
        Announce();
    }

    public ILinkSocket Open(Link link, Action<ReadOnlySpan<Datagram>> received) => _devices[link.Index - FirstIndex].Open(received);

    public IForwardingTable OpenTable(KernelSettings settings) => new NoTable();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    internal void Announce()
    {
        lock (_announcing)
            _changed?.Invoke([new("lo", 1, ushort.MaxValue, IsUp: true, IsLoopback: true, loopback), .. _devices.Select(device => device.Describe())]);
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
