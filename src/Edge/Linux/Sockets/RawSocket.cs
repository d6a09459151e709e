using System.Buffers;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux.Native;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;
using Pawl.Protocol.V3;

namespace Pawl.Edge.Linux.Sockets;

/// <summary>
/// A socket of IP protocol 89, bound to one device or to none; see raw(7), ip(7) and ipv6(7). IPV6_CHECKSUM stays off: under the
/// trailer of RFC 7166 a packet has no checksum, and the kernel would add one, and drop the packets that lack it.
/// </summary>
internal sealed class RawSocket : ILinkSocket
{
    private const int BatchSize = 64;
    private const int QueueBytes = 8 << 20;

    private const int Priority = 12;
    private const int BindToIndex = 62;
    private const int Ipv6ReceiveErrors = 25;

    // RFC 2328 A.1 and RFC 5340 A.1: the precedence of internetwork control.
    private const int InternetworkControl = 0xC0;
    private const int ControlPriority = 7;

    // IP_PMTUDISC_OMIT: no DF, fragments at the link's MTU, and no ICMP message can lower that.
    private const int FragmentAtLinkMtu = 5;

    // IPV6_PMTUDISC_WANT
    private const int FragmentAtPathMtu = 1;

    private readonly Link? _link;
    private readonly SafeFileHandle _handle;
    private readonly IDisposable _subscription;
    private readonly ILogger _logger;
    private readonly KernelFamily _family;
    private readonly PacketCodec _codec;
    private volatile bool _isDesignated;

    public RawSocket(
        SocketSource sockets, Link? link, IpFamily family, PacketReceiver receiver, Action<ReadOnlySpan<Datagram>> received, ILogger logger)
    {
        // Index 0 would bind to every link.
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(link?.Index ?? 1);
        _link = link;
        _logger = logger;
        _family = KernelFamily.Of(family);
        _codec = family == IpFamily.Ipv4 ? V2Packets.Codec : new V3Packets(RoutingProtocol.Ospfv3);
        _handle = Create(sockets, _family);
        try
        {
            Configure($"open {link?.Name ?? "a virtual link"} for OSPF");
            _subscription = receiver.Subscribe(_handle, family, Hears, received);
        }
        catch
        {
            _handle.Dispose();
            throw;
        }
    }

    private string MembershipLimit =>
        _family.Family == IpFamily.Ipv4 ? "net.ipv4.igmp_max_memberships must be 2 or more" : "Raise net.core.optmem_max";

    public void JoinAllDRouters(bool member)
    {
        if (_link is null)
            return;

        try
        {
            // Joining twice and leaving twice are harmless, and a link that vanished is about to be reported by the monitor.
            _isDesignated = member;
            if (!_family.TrySetMembership(_handle, _codec.AllDRouters, _link.Index, member) && member
                && Errno.Last is not (Errno.AddressInUse or Errno.NoDevice) and var errno)
                _logger.AllDRoutersNotJoined(_link.Name, Errno.Describe(errno), MembershipLimit);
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

    private static SafeFileHandle Create(SocketSource sockets, KernelFamily family)
    {
        try
        {
            return sockets(family.Domain, Ipv4Packet.OspfProtocol);
        }
        catch (IOException e) when (e.HResult == Errno.FamilyNotSupported)
        {
            throw new IOException("This kernel has no IPv6, which OSPFv3 needs. Boot it without ipv6.disable=1, or run ospfv2 only.", e);
        }
    }

    /// <summary>A raw IPv6 socket gets the packets of every group that the host has joined, whatever IPV6_MULTICAST_ALL says.</summary>
    private bool Hears(IpAddress destination) => _family.Family == IpFamily.Ipv4 || !destination.IsMulticast
        || (_link is not null && (destination == _codec.AllSpfRouters || (_isDesignated && destination == _codec.AllDRouters)));

    private void Configure(string action)
    {
        if (_link is not null)
            _handle.Set(KernelSocket.SocketLevel, BindToIndex, _link.Index, action);
        _handle.Set(_family.Level, _family.MulticastAll, 0, action);
        if (_family.Family == IpFamily.Ipv6)
            _family.AskForEnvelopes(_handle, action);

        // Before it was bound, the socket received from every link. Discard those packets; its default buffer holds a few hundred at most.
        for (var discarded = 0; discarded < 1024 && Libc.Receive(_handle, default, 0, 0) >= 0;)
            discarded++;

        _handle.AllowQueues(QueueBytes);
        _handle.Set(_family.Level, _family.TrafficClass, InternetworkControl, action);
        _handle.TrySet(KernelSocket.SocketLevel, Priority, ControlPriority);
        _handle.Set(_family.Level, _family.MtuDiscovery, FragmentAtLinkMtu, action);
        _handle.Set(_family.Level, _family.MulticastLoop, 0, action);
        if (_link is null && _family.Family == IpFamily.Ipv6)
        {
            // No router fragments IPv6. The kernel heeds Packet Too Big for a raw socket only if that asks for errors.
            _handle.Set(_family.Level, _family.MtuDiscovery, FragmentAtPathMtu, action);
            _handle.Set(_family.Level, Ipv6ReceiveErrors, 1, action);
        }

        if (_link is not null && !_family.TrySetMembership(_handle, _codec.AllSpfRouters, _link.Index, member: true))
            throw Errno.Failure(action, Errno.Last);
    }

    private unsafe int SendBatch(ReadOnlySpan<Datagram> datagrams, int flags)
    {
        var envelopes = stackalloc PacketEnvelope[datagrams.Length];
        var headers = stackalloc MessageHeader[datagrams.Length];
        var pins = default(Pins);
        var next = 0;
        var sent = 0;
        try
        {
            for (var i = 0; i < datagrams.Length; i++)
            {
                var (source, destination, payload, ttl) = datagrams[i];
                var path = new PacketPath(_link?.Index ?? 0, source, destination, ttl);
                pins[i] = payload.Pin();
                headers[i] = PacketEnvelope.ToSend(envelopes + i, path, pins[i].Pointer, payload.Length);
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

    [InlineArray(BatchSize)]
    private struct Pins
    {
        private MemoryHandle _first;
    }
}
