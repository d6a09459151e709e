using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Memory;

/// <summary>A <see cref="MemoryNetwork"/>'s end of a link.</summary>
internal sealed class MemoryDevice(MemoryNetwork network, string name, int index, ValueList<LinkAddress> addresses, MemoryLink link)
{
    private readonly MemorySockets _sockets = new();

    public MemoryNetwork Network => network;

    public MemoryLink Link => link;

    public IEnumerable<MemoryNetwork> Neighbors => link.IsCut ? [] : link.Hosts;

    public static Link Describe(Link bare, ValueList<LinkAddress> addresses) => bare with
    {
        Addresses = [.. addresses.Where(own => own.Local.Family == IpFamily.Ipv4)],
        Ipv6Addresses = [.. addresses.Where(own => own.Local.Family == IpFamily.Ipv6)],
    };

    public bool Has(IpAddress address) => addresses.Any(own => own.Local == address);

    public Link Describe() => Describe(new(name, index, link.Mtu, IsUp: !link.IsCut, IsLoopback: false, []), addresses);

    public ILinkSocket Open(IpFamily family, Action<ReadOnlySpan<Datagram>> received) =>
        _sockets.Open(family, datagrams => link.Carry(this, datagrams), received);

    public bool Hears(in Datagram datagram) => datagram.Destination.IsMulticast || Has(datagram.Destination);

    public void Hear(in Datagram datagram)
    {
        if (Hears(datagram))
            _sockets.Hear(datagram);
    }
}
