using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux.Native;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Linux.Sockets;

/// <summary>The thread that reads every raw socket. Each gets one batch a round, so a flood on one link cannot starve another.</summary>
internal sealed unsafe class PacketReceiver : IDisposable
{
    private const int BatchSize = 32;
    private const int LargestPacket = 1 << 16;

    // Keyed by a token that is never reused, so that a late event for a closed socket cannot reach a new socket with the same descriptor.
    private readonly ConcurrentDictionary<long, Subscription> _subscriptions = new();
    private readonly Datagram[] _batch = new Datagram[BatchSize];
    private readonly Epoll _epoll = new();
    private readonly Lock _changing = new();
    private readonly ILogger _logger;
    private readonly Thread _thread;
    private long _lastToken;
    private volatile bool _stopping;

    public PacketReceiver(ILogger logger)
    {
        _logger = logger;
        _thread = new(Run) { Name = "pawl-packets", IsBackground = true };
        _thread.Start();
    }

    /// <summary>A batch that was read before the subscription is disposed may still be delivered.</summary>
    public IDisposable Subscribe(SafeFileHandle socket, Action<ReadOnlySpan<Datagram>> received)
    {
        lock (_changing)
        {
            ObjectDisposedException.ThrowIf(_stopping, this);
            var subscription = new Subscription(this, ++_lastToken, socket, received);
            _epoll.Add(socket, subscription.Token);
            _subscriptions[subscription.Token] = subscription;
            return subscription;
        }
    }

    /// <summary>Also closes the sockets that are still subscribed.</summary>
    public void Dispose()
    {
        lock (_changing)
            _stopping = true;
        _epoll.Wake();
        _thread.Join();

        lock (_changing)
        {
            foreach (var subscription in _subscriptions.Values)
                subscription.Socket.Dispose();
            _subscriptions.Clear();
            _epoll.Dispose();
        }
    }

    private void Run()
    {
        // Shared by all sockets, and resident only as far as packets have filled it.
        var buffers = (byte*)NativeMemory.Alloc(BatchSize, LargestPacket);
        var vectors = stackalloc IoVector[BatchSize];
        var headers = stackalloc MessageHeader[BatchSize];
        for (var i = 0; i < BatchSize; i++)
        {
            vectors[i] = new() { Start = buffers + (i * LargestPacket), Length = LargestPacket };
            headers[i] = new() { Vectors = vectors + i, VectorCount = 1 };
        }

        while (!_stopping)
        {
            foreach (var token in _epoll.Wait())
            {
                if (_subscriptions.TryGetValue(token, out var subscription))
                    Deliver(subscription, Read(subscription.Socket, headers));
            }
        }

        NativeMemory.Free(buffers);
    }

    private Span<Datagram> Read(SafeFileHandle socket, MessageHeader* headers)
    {
        int read;
        try
        {
            read = Libc.ReceiveMany(socket, headers, BatchSize, 0, null);
        }
        catch (ObjectDisposedException)
        {
            return default;
        }

        var count = 0;
        for (var i = 0; i < read; i++)
        {
            if (Ipv4Packet.Read(new(headers[i].Vectors->Start, headers[i].Transferred)) is { } datagram)
                _batch[count++] = datagram;
        }

        return _batch.AsSpan(0, count);
    }

    private void Deliver(Subscription subscription, Span<Datagram> datagrams)
    {
        try
        {
            if (!datagrams.IsEmpty)
                subscription.Received(datagrams);
        }
        catch (Exception e)
        {
            _logger.ReceiverFailed(e);
        }

        datagrams.Clear();
    }

    private sealed record Subscription(PacketReceiver Owner, long Token, SafeFileHandle Socket, Action<ReadOnlySpan<Datagram>> Received)
        : IDisposable
    {
        public void Dispose()
        {
            lock (Owner._changing)
            {
                if (Owner._subscriptions.TryRemove(Token, out _))
                    Owner._epoll.Remove(Socket);
            }
        }
    }
}
