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
    /// <param name="hears">Whether packets to an address are wanted.</param>
    public IDisposable Subscribe(
        SafeFileHandle socket, IpFamily family, Predicate<IpAddress> hears, Action<ReadOnlySpan<Datagram>> received)
    {
        lock (_changing)
        {
            ObjectDisposedException.ThrowIf(_stopping, this);
            var subscription = new Subscription(this, ++_lastToken, socket, family, hears, received);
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

    /// <summary>A raw socket reads IPv4 with its header, and IPv6 without (RFC 3542 §3).</summary>
    private static Datagram? ToDatagram(IpFamily family, in MessageHeader header)
    {
        var bytes = new ReadOnlySpan<byte>(header.Vectors->Start, header.Transferred);
        if (family == IpFamily.Ipv4)
            return Ipv4Packet.Read(bytes);
        return PacketEnvelope.Read(header) is { } path ? new(path.Source, path.Destination, bytes.ToArray(), path.Ttl) : null;
    }

    private void Run()
    {
        // Shared by all sockets, and resident only as far as packets have filled it.
        var buffers = (byte*)NativeMemory.Alloc(BatchSize, LargestPacket);
        var envelopes = stackalloc PacketEnvelope[BatchSize];
        var headers = stackalloc MessageHeader[BatchSize];
        while (!_stopping)
        {
            foreach (var token in _epoll.Wait())
            {
                if (!_subscriptions.TryGetValue(token, out var subscription))
                    continue;

                for (var i = 0; i < BatchSize; i++)
                    headers[i] = PacketEnvelope.ToReceive(envelopes + i, buffers + (i * LargestPacket), LargestPacket);
                Deliver(subscription, Read(subscription, headers));
            }
        }

        NativeMemory.Free(buffers);
    }

    private Span<Datagram> Read(Subscription subscription, MessageHeader* headers)
    {
        int read;
        try
        {
            read = Libc.ReceiveMany(subscription.Socket, headers, BatchSize, 0, null);

            // A socket counts as ready for as long as it has an ICMP error queued.
            if (read < 0)
                _ = Libc.Receive(subscription.Socket, default, 0, Libc.MsgErrorQueue);
        }
        catch (ObjectDisposedException)
        {
            return default;
        }

        var count = 0;
        for (var i = 0; i < read; i++)
        {
            if (ToDatagram(subscription.Family, headers[i]) is { } datagram && subscription.Hears(datagram.Destination))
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

    private sealed record Subscription(
        PacketReceiver Owner, long Token, SafeFileHandle Socket, IpFamily Family, Predicate<IpAddress> Hears,
        Action<ReadOnlySpan<Datagram>> Received) : IDisposable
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
