using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>
/// The thread that follows other programs' routes in one table. It lists them anew after each notification that may concern them,
/// because the kernel says nothing of the routes that it removes with a link, an address or a nexthop.
/// </summary>
internal sealed class ForeignRouteMonitor : IDisposable
{
    private const byte Redirect = 1;
    private const byte Kernel = 2;
    private const ushort DestinationAttribute = 1;

    // RTNH_F_DEAD, RTNH_F_LINKDOWN and RTM_F_CLONED.
    private const uint Unusable = 0x1 | 0x10 | 0x200;

    private static readonly TimeSpan ShortestRest = TimeSpan.FromMilliseconds(50);

    private readonly ManualResetEventSlim _stopping = new();
    private readonly Epoll _epoll = new();
    private readonly NetlinkSocket _notifications;
    private readonly NetlinkSocket _requests;
    private readonly Thread _thread;
    private readonly uint _table;

    public ForeignRouteMonitor(SocketSource sockets, uint table, Action<ValueList<Prefix>> changed, ILogger logger)
    {
        _notifications = new(sockets);
        _requests = new(sockets);
        _table = table;
        foreach (var group in Enum.GetValues<NetlinkGroup>())
            _notifications.Join(group);
        _epoll.Add(_notifications.Handle);
        _thread = new(() => Run(changed, logger)) { Name = "pawl-foreign-routes", IsBackground = true };
        _thread.Start();
    }

    public void Dispose()
    {
        _stopping.Set();
        _epoll.Wake();
        _thread.Join();
        _epoll.Dispose();
        _notifications.Dispose();
        _requests.Dispose();
        _stopping.Dispose();
    }

    /// <summary>Pawl's own routes and nexthops have its protocol, in the sixth byte and in the third.</summary>
    private static bool IsOwn(NetlinkMessage message) => message.Type switch
    {
        MessageType.NewRoute or MessageType.DeleteRoute => message.Body is [_, _, _, _, _, KernelRoute.Ospf, ..],
        MessageType.NewNexthop or MessageType.DeleteNexthop => message.Body is [_, _, KernelRoute.Ospf, ..],
        _ => false,
    };

    private static void RequestAll(NetlinkWriter writer) =>
        writer.Begin(MessageType.GetRoute, MessageFlags.Dump, KernelRoute.HeaderSize)[0] = Libc.AfInet;

    private Prefix? Read(NetlinkMessage message) => Read(message, _table);

    private void Run(Action<ValueList<Prefix>> changed, ILogger logger)
    {
        ValueList<Prefix>? reported = null;
        for (var isStale = true; !_stopping.IsSet;)
        {
            if (!isStale)
                _epoll.Wait();

            var start = Stopwatch.GetTimestamp();
            try
            {
                var isComplete = _notifications.Drain(message => isStale |= !IsOwn(message));
                isStale |= !isComplete;
                if (isStale)
                {
                    var prefixes = _requests.Dump(RequestAll, Read).Distinct().OrderBy(it => it.Order).ToValueList();
                    if (prefixes != reported)
                    {
                        reported = prefixes;
                        changed(prefixes);
                    }
                }

                isStale = false;
            }
            catch (IOException failure)
            {
                logger.RoutesNotListed(_table, failure.Message);
                isStale = true;
            }

            // Resting four times as long as the dump took keeps a large table to a fifth of a core.
            _stopping.Wait(ShortestRest + (Stopwatch.GetElapsedTime(start) * 4));
        }
    }

    /// <summary>Of the types, it takes unicast (1), blackhole (6), unreachable (7) and prohibit (8).</summary>
    public static Prefix? Read(NetlinkMessage message, uint wantedTable)
    {
        if (message.Type != MessageType.NewRoute || message.Body.Length < KernelRoute.HeaderSize
            || message.Body is not [Libc.AfInet, <= 32 and var length, _, 0, var table, var protocol, _, 1 or (>= 6 and <= 8), ..]
            || protocol is Redirect or Kernel or KernelRoute.Ospf || (MemoryMarshal.Read<uint>(message.Body[8..]) & Unusable) != 0)
            return null;

        var attributes = new NetlinkAttributes(message.Body[KernelRoute.HeaderSize..]);
        return (attributes.Number(KernelRoute.TableAttribute) ?? table) == wantedTable
            ? new Prefix(attributes.Address(DestinationAttribute) ?? Ipv4Address.Any, length)
            : null;
    }
}
