using System.Threading.Channels;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Memory;

/// <summary>A <see cref="MemoryNetwork"/>'s end of a link.</summary>
internal sealed class MemoryDevice(MemoryNetwork network, string name, int index, LinkAddress address, MemoryLink link)
{
    private Socket? _socket;

    public MemoryNetwork Network => network;

    public Link Describe() => new(name, index, link.Mtu, IsUp: !link.IsCut, IsLoopback: false, [address]);

    public ILinkSocket Open(Action<ReadOnlySpan<Datagram>> received)
    {
        var socket = new Socket(this, link, received);
        return _socket = socket;
    }

    public void Hear(in Datagram datagram)
    {
        var to = datagram.Destination;
        if (_socket is { } socket && (to == address.Local || to == Ipv4Address.AllSpfRouters || (to.IsMulticast && socket.IsDesignated)))
            socket.Buffer.Writer.TryWrite(datagram);
    }

    /// <summary>It has a buffer and a reader of its own, as a kernel's socket has: a sender never runs a receiver's code.</summary>
    private sealed class Socket : ILinkSocket
    {
        private readonly MemoryDevice _device;
        private readonly MemoryLink _link;

        public Socket(MemoryDevice device, MemoryLink link, Action<ReadOnlySpan<Datagram>> received)
        {
            (_device, _link) = (device, link);
            _ = Task.Run(async () =>
            {
                await foreach (var datagram in Buffer.Reader.ReadAllAsync())
                    received([datagram]);
            });
        }

        public Channel<Datagram> Buffer { get; } = Channel.CreateBounded<Datagram>(new BoundedChannelOptions(4096) { SingleReader = true });

        public bool IsDesignated { get; private set; }

        public void JoinAllDRouters(bool member) => IsDesignated = member;

        public int Send(ReadOnlySpan<Datagram> datagrams)
        {
            _link.Carry(_device, datagrams);
            return 0;
        }

        public void Dispose() => Buffer.Writer.TryComplete();
    }
}
