using Pawl.Protocol.Packets;

namespace Pawl.Edge.Memory;

/// <summary>The sockets that hear the same packets, each those of its family. Safe to call from any thread.</summary>
internal sealed class MemorySockets
{
    /// <summary>AllSPFRouters ends in 5 in both families.</summary>
    private const byte AllSpfRouters = 5;

    private readonly Lock _lock = new();
    private (IpFamily Family, MemorySocket Socket)[] _open = [];

    public MemorySocket Open(IpFamily family, Action<ReadOnlySpan<Datagram>> carry, Action<ReadOnlySpan<Datagram>> received)
    {
        var socket = new MemorySocket(carry, received);
        lock (_lock)
            _open = [.. _open.Where(other => !other.Socket.IsClosed), (family, socket)];
        return socket;
    }

    public void Hear(in Datagram datagram)
    {
        var to = datagram.Destination;
        foreach (var (family, socket) in _open)
        {
            if (family == to.Family && (!to.IsMulticast || (byte)to.Bits == AllSpfRouters || socket.IsDesignated))
                socket.Hear(datagram);
        }
    }
}
