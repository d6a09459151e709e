using Microsoft.Win32.SafeHandles;
using Pawl.Edge.Linux.Native;

namespace Pawl.Edge.Linux.Netlink;

/// <summary>The kernel's multicast groups, as in <c>enum rtnetlink_groups</c>.</summary>
internal enum NetlinkGroup
{
    Links = 1,
    Ipv4Addresses = 5,
    Ipv4Routes = 7,
    Ipv6Addresses = 9,
    Ipv6Routes = 11,
    Ipv4Netconf = 24,
    Ipv6Netconf = 25,
    Nexthops = 32,
}

/// <summary>
/// A routing netlink socket, for one thread, and either for requests or for notifications. The kernel carries out a request
/// within send(2) and produces a dump within recv(2), so nothing here waits for an answer.
/// </summary>
internal sealed class NetlinkSocket : IDisposable
{
    private const int NetlinkLevel = 270;
    private const int AddMembership = 1;
    private const int CapErrors = 10;
    private const int ExplainErrors = 11;
    private const int FilterDumps = 12;

    // The errors of a batch in which every request fails still fit the default receive buffer.
    private const int BatchRequests = 200;
    private const int BatchBytes = 32 * 1024;
    private const int DumpAttempts = 5;

    private readonly NetlinkWriter _writer = new();
    private readonly byte[] _buffer = new byte[64 * 1024];

    public unsafe NetlinkSocket(SocketSource sockets)
    {
        Handle = sockets(Libc.AfNetlink, 0);
        Handle.AllowQueues(4 << 20);
        foreach (var option in (ReadOnlySpan<int>)[CapErrors, ExplainErrors, FilterDumps])
            Handle.TrySet(NetlinkLevel, option, 1);

        // struct sockaddr_nl: family, port, groups.
        var address = stackalloc uint[] { Libc.AfNetlink, 0, 0 };
        var size = 3u * sizeof(uint);
        if (Libc.Bind(Handle, address, size) != 0 || Libc.GetSocketName(Handle, address, ref size) != 0)
        {
            var failure = Errno.Failure("bind a netlink socket", Errno.Last);
            Handle.Dispose();
            throw failure;
        }

        Port = address[1];
    }

    public SafeFileHandle Handle { get; }

    /// <summary>Notifications carry the port of the socket whose request caused them.</summary>
    public uint Port { get; }

    public void Join(NetlinkGroup group) => Handle.Set(NetlinkLevel, AddMembership, (int)group, "subscribe to netlink notifications");

    public void JoinRoutes(IpFamily family) => Join(family == IpFamily.Ipv4 ? NetlinkGroup.Ipv4Routes : NetlinkGroup.Ipv6Routes);

    /// <summary>Subscribes to a family's addresses and sysctls.</summary>
    public void JoinAddresses(IpFamily family)
    {
        Join(family == IpFamily.Ipv4 ? NetlinkGroup.Ipv4Addresses : NetlinkGroup.Ipv6Addresses);
        Join(family == IpFamily.Ipv4 ? NetlinkGroup.Ipv4Netconf : NetlinkGroup.Ipv6Netconf);
    }

    /// <summary>Writes one request for each item, in order and in batches, and returns those that the kernel refused.</summary>
    public List<(T Item, NetlinkError Error)> Execute<T>(IReadOnlyList<T> items, Action<NetlinkWriter, T> write)
    {
        var refused = new List<(T, NetlinkError)>();
        for (var next = 0; next < items.Count;)
        {
            var first = next;
            var firstSequence = _writer.Sequence + 1;
            _writer.Clear();
            while (next < items.Count && next - first < BatchRequests && _writer.Written.Length < BatchBytes)
                write(_writer, items[next++]);
            Send();

            var complete = Drain(message =>
            {
                var offset = message.Sequence - firstSequence;
                if (offset < next - first && NetlinkError.Read(message) is { } error)
                    refused.Add((items[first + (int)offset], error));
            });
            if (!complete)
                throw Errno.Failure("read the kernel's answers", Errno.NoBuffers);
        }

        return refused;
    }

    /// <summary>Lists the objects of one family. A kernel without IPv6 answers a request for it with those of every other.</summary>
    public List<T> Dump<T>(IpFamily family, Action<NetlinkWriter, IpFamily> request, Func<NetlinkMessage, T?> read)
        where T : struct => Dump(writer => request(writer, family), message => message.Family == family ? read(message) : null);

    /// <summary>Lists the kernel's objects, starting over when they change meanwhile.</summary>
    public List<T> Dump<T>(Action<NetlinkWriter> request, Func<NetlinkMessage, T?> read)
        where T : struct
    {
        for (var attempt = 0; attempt < DumpAttempts; attempt++)
        {
            _writer.Clear();
            request(_writer);
            Send();

            var items = new List<T>();
            var done = false;
            var interrupted = false;
            NetlinkError? failure = null;
            var complete = Drain(message =>
            {
                if (message.Sequence != _writer.Sequence)
                    return;
                interrupted |= (message.Flags & MessageFlags.DumpInterrupted) != 0;
                done |= message.Type == MessageType.Done;
                failure ??= NetlinkError.Read(message);
                if (read(message) is { } item)
                    items.Add(item);
            });
            if (failure is { } error)
                throw Errno.Failure("list the kernel's network state", error.Number);
            if (complete && done && !interrupted)
                return items;
        }

        throw new IOException("Cannot list the kernel's network state: it keeps changing.");
    }

    /// <summary>Reads all that is queued. False if anything was lost.</summary>
    public bool Drain(Action<NetlinkMessage> read)
    {
        var complete = true;
        while (true)
        {
            var length = Libc.Receive(Handle, _buffer, _buffer.Length, Libc.MsgTrunc);
            var errno = length < 0 ? Errno.Last : 0;
            if (errno == Errno.WouldBlock)
                return complete;
            if (errno == Errno.NoBuffers || length > _buffer.Length)
            {
                complete = false;
                continue;
            }

            if (errno != 0)
                throw Errno.Failure("read from netlink", errno);

            ReadOnlySpan<byte> datagram = _buffer.AsSpan(0, (int)length);
            while (NetlinkMessage.TryTake(ref datagram, out var message))
                read(message);
            complete &= datagram.IsEmpty;
        }
    }

    public void Dispose() => Handle.Dispose();

    private void Send()
    {
        if (Libc.Send(Handle, _writer.Written, _writer.Written.Length, 0) < 0)
            throw Errno.Failure("write to netlink", Errno.Last);
    }
}
