using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>
/// The thread that follows other programs' routes in one table. A notification of a route is applied by itself. After one of a link,
/// an address or a nexthop it lists the table anew, because the kernel says nothing of the routes that it removes with those.
/// </summary>
internal sealed class ForeignRouteMonitor : IDisposable
{
    private static readonly TimeSpan ShortestRest = TimeSpan.FromMilliseconds(50);

    private readonly ManualResetEventSlim _stopping = new();
    private readonly Epoll _epoll = new();
    private readonly NetlinkSocket _notifications;
    private readonly NetlinkSocket _requests;
    private readonly Thread _thread;
    private readonly Interest _interest;

    public ForeignRouteMonitor(SocketSource sockets, Interest interest, Listener listener, ILogger logger)
    {
        _notifications = new(sockets);
        _requests = new(sockets);
        _interest = interest;
        ForeignChangeFilter.AttachForAllOthers(_notifications);
        _notifications.Join(NetlinkGroup.Links);
        _notifications.Join(NetlinkGroup.Nexthops);
        _notifications.JoinAddresses(interest.Family);
        _notifications.JoinRoutes(interest.Family);
        _epoll.Add(_notifications.Handle);
        _thread = new(() => Run(listener, logger)) { Name = "pawl-foreign-routes", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Called on the monitor's thread.</summary>
    /// <param name="changed">The prefixes whose routes may differ. Null after a listing, which makes a new table.</param>
    public delegate void Listener(ForeignTable table, HashSet<Prefix>? changed);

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

    /// <summary>A route's message has the prefix length in its second byte.</summary>
    private bool Concerns(NetlinkMessage message) =>
        !_interest.DefaultOnly || message.Type is not (MessageType.NewRoute or MessageType.DeleteRoute) || message.Body is [_, 0, ..];

    private ForeignTable List()
    {
        // The listing is held whole before the table is made, so its routes share their paths already.
        var paths = new HashSet<ForeignPath>();
        return new(_requests.Dump(_interest.Family, ForeignRoute.RequestAll, Read));

        ForeignRoute? Read(NetlinkMessage message)
        {
            if (!Concerns(message) || ForeignRoute.Read(message, _interest.Table) is not { } route)
                return null;
            if (paths.TryGetValue(route.Path, out var shared))
                return route with { Path = shared };
            paths.Add(route.Path);
            return route;
        }
    }

    private void Run(Listener listener, ILogger logger)
    {
        // Null while it must be listed.
        ForeignTable? table = null;
        while (!_stopping.IsSet)
        {
            if (table is not null)
                _epoll.Wait();

            var start = Stopwatch.GetTimestamp();
            try
            {
                HashSet<Prefix> changed = [];
                var mayStillChange = false;
                var isComplete = _notifications.Drain(message =>
                {
                    var isOfRoute = message.Type is MessageType.NewRoute or MessageType.DeleteRoute;
                    mayStillChange |= !isOfRoute;
                    if (Concerns(message) && !(isOfRoute && table?.TryApply(message, _interest.Table, changed) == true))
                        table = null;
                });
                if (table is null || !isComplete)
                    listener(table = List(), changed: null);
                else if (changed.Count > 0)
                    listener(table, changed);

                // The kernel tells of a link before it removes the link's routes, and a listing does not wait for that.
                if (mayStillChange)
                    table = null;
            }
            catch (IOException failure)
            {
                logger.RoutesNotListed(_interest.Table, failure.Message);
                table = null;
            }

            _stopping.Wait(ShortestRest + (Stopwatch.GetElapsedTime(start) * _interest.Rest));
        }
    }

    /// <param name="Rest">After each round it rests so many times as long as that took, which bounds its share of a core.</param>
    public sealed record Interest(uint Table, IpFamily Family, bool DefaultOnly, int Rest);
}
