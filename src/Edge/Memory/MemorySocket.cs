using System.Threading.Channels;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Memory;

/// <summary>A lab's socket. Like a kernel's socket it has a buffer and its own reader, so a sender never runs a receiver's code.</summary>
internal sealed class MemorySocket : ILinkSocket
{
    private readonly Channel<Datagram> _buffer = Channel.CreateBounded<Datagram>(new BoundedChannelOptions(4096) { SingleReader = true });
    private readonly Action<ReadOnlySpan<Datagram>> _carry;

    public MemorySocket(Action<ReadOnlySpan<Datagram>> carry, Action<ReadOnlySpan<Datagram>> received)
    {
        _carry = carry;
        _ = Task.Run(async () =>
        {
            await foreach (var datagram in _buffer.Reader.ReadAllAsync())
                received([datagram]);
        });
    }

    public bool IsDesignated { get; private set; }

    public bool IsClosed { get; private set; }

    public void Hear(in Datagram datagram) => _buffer.Writer.TryWrite(datagram);

    public void JoinAllDRouters(bool member) => IsDesignated = member;

    public int Send(ReadOnlySpan<Datagram> datagrams)
    {
        _carry(datagrams);
        return 0;
    }

    public void Dispose() => IsClosed |= _buffer.Writer.TryComplete();
}
