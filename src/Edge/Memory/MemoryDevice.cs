using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Memory;

/// <summary>A <see cref="MemoryNetwork"/>'s end of a link.</summary>
internal sealed class MemoryDevice(MemoryNetwork network, string name, int index, LinkAddress address, MemoryLink link)
{
    private MemorySocket? _socket;

    public MemoryNetwork Network => network;

    public Ipv4Address Address => address.Local;

    public IEnumerable<MemoryNetwork> Neighbors => link.IsCut ? [] : link.Hosts;

    public Link Describe() => new(name, index, link.Mtu, IsUp: !link.IsCut, IsLoopback: false, [address]);

    public ILinkSocket Open(Action<ReadOnlySpan<Datagram>> received)
    {
        var socket = new MemorySocket(datagrams => link.Carry(this, datagrams), received);
        _socket = socket;
        return socket;
    }

    public void Hear(in Datagram datagram)
    {
        var to = datagram.Destination;
        if (_socket is { } socket && (to == address.Local || to == Ipv4Address.AllSpfRouters || (to.IsMulticast && socket.IsDesignated)))
            socket.Hear(datagram);
    }
}
