using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux.Native;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Edge.Linux.Sockets;

/// <summary>A socket of IP protocol 89, bound to one device or to none; see raw(7) and ip(7).</summary>
internal sealed class RawSocket : ILinkSocket
{
    private const int BatchSize = 64;
    private const int QueueBytes = 8 << 20;

    private const int Priority = 12;
    private const int BindToIndex = 62;
    private const int IpLevel = 0;
    private const int TypeOfService = 1;
    private const int MtuDiscovery = 10;
    private const int MulticastLoop = 34;
    private const int AddMembership = 35;
    private const int DropMembership = 36;
    private const int MulticastAll = 49;

    // RFC 2328 A.1: the precedence of internetwork control.
    private const int InternetworkControl = 0xC0;
    private const int ControlPriority = 7;

    // IP_PMTUDISC_OMIT: no DF, fragments at the link's MTU, and no ICMP message can lower that.
    private const int FragmentAtLinkMtu = 5;

    private readonly Link? _link;
    private readonly SafeFileHandle _handle;
    private readonly IDisposable _subscription;
    private readonly ILogger _logger;

    public RawSocket(SocketSource sockets, Link? link, PacketReceiver receiver, Action<ReadOnlySpan<Datagram>> received, ILogger logger)
    {
        // Index 0 would bind to every link.
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(link?.Index ?? 1);
        _link = link;
        _logger = logger;
        _handle = sockets(Libc.AfInet, Ipv4Packet.OspfProtocol);
        try
        {
            Configure($"open {link?.Name ?? "a virtual link"} for OSPF");
            _subscription = receiver.Subscribe(_handle, received);
        }
        catch
        {
            _handle.Dispose();
            throw;
        }
    }

    public void JoinAllDRouters(bool member)
    {
        if (_link is null)
            return;

        try
        {
            // Joining twice and leaving twice are harmless, and a link that vanished is about to be reported by the monitor.
            var request = new Membership(OutgoingPacket.NetworkOrder(Ipv4Address.AllDRouters), 0, _link.Index);
            if (!_handle.TrySet(IpLevel, member ? AddMembership : DropMembership, request) && member
                && Errno.Last is not (Errno.AddressInUse or Errno.NoDevice) and var errno)
                _logger.AllDRoutersNotJoined(_link.Name, Errno.Describe(errno));
        }
        catch (ObjectDisposedException)
        {
            // A closed socket is a member of nothing.
        }
    }

    public int Send(ReadOnlySpan<Datagram> datagrams)
    {
        var refused = 0;
        while (!datagrams.IsEmpty)
        {
            var flags = Flags(datagrams[0]);
            var count = 1;
            while (count < Math.Min(datagrams.Length, BatchSize) && Flags(datagrams[count]) == flags)
                count++;
            refused += SendBatch(datagrams[..count], flags);
            datagrams = datagrams[count..];
        }

        return refused;
    }

    public void Dispose()
    {
        _subscription.Dispose();
        _handle.Dispose();
    }

    // A packet that is meant for the link goes straight to its neighbor, even where a route for that address names a gateway.
    private static int Flags(in Datagram datagram) => datagram.Ttl is 1 or Datagram.SecureTtl ? Libc.MsgDontRoute : 0;

    private void Configure(string action)
    {
        if (_link is not null)
            _handle.Set(KernelSocket.SocketLevel, BindToIndex, _link.Index, action);
        _handle.Set(IpLevel, MulticastAll, 0, action);

        // Before it was bound, the socket received from every link. Discard those packets; its default buffer holds a few hundred at most.
        for (var discarded = 0; discarded < 1024 && Libc.Receive(_handle, default, 0, 0) >= 0;)
            discarded++;

        _handle.AllowQueues(QueueBytes);
        _handle.Set(IpLevel, TypeOfService, InternetworkControl, action);
        _handle.TrySet(KernelSocket.SocketLevel, Priority, ControlPriority);
        _handle.Set(IpLevel, MtuDiscovery, FragmentAtLinkMtu, action);
        _handle.Set(IpLevel, MulticastLoop, 0, action);
        if (_link is not null)
        {
            var membership = new Membership(OutgoingPacket.NetworkOrder(Ipv4Address.AllSpfRouters), 0, _link.Index);
            _handle.Set(IpLevel, AddMembership, membership, action);
        }
    }

    private unsafe int SendBatch(ReadOnlySpan<Datagram> datagrams, int flags)
    {
        var packets = stackalloc OutgoingPacket[datagrams.Length];
        var headers = stackalloc MessageHeader[datagrams.Length];
        var pins = default(Pins);
        var next = 0;
        var sent = 0;
        try
        {
            for (var i = 0; i < datagrams.Length; i++)
            {
                pins[i] = datagrams[i].Payload.Pin();
                headers[i] = OutgoingPacket.Fill(packets + i, datagrams[i], pins[i].Pointer, _link?.Index ?? 0);
            }

            // sendmmsg(2) stops at the first packet that fails, and reports the failure only when that packet comes first.
            while (next < datagrams.Length)
            {
                var count = Libc.SendMany(_handle, headers + next, datagrams.Length - next, flags);
                sent += Math.Max(count, 0);
                next += Math.Max(count, 1);
            }
        }
        catch (ObjectDisposedException)
        {
            // Closed by another thread: the rest counts as refused.
        }
        finally
        {
            for (var i = 0; i < datagrams.Length; i++)
                pins[i].Dispose();
        }

        return datagrams.Length - sent;
    }

    /// <summary><c>struct ip_mreqn</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Membership(int Group, int Local, int LinkIndex);

    [InlineArray(BatchSize)]
    private struct Pins
    {
        private MemoryHandle _first;
    }
}
