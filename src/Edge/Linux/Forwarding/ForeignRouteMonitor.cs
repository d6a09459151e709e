using System.Diagnostics;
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
    private static readonly TimeSpan ShortestRest = TimeSpan.FromMilliseconds(50);

    private readonly ManualResetEventSlim _stopping = new();
    private readonly Epoll _epoll = new();
    private readonly NetlinkSocket _notifications;
    private readonly NetlinkSocket _requests;
    private readonly Thread _thread;
    private readonly Interest _interest;

    /// <param name="listed">Called on this thread with all of them, whether or not they have changed.</param>
    public ForeignRouteMonitor(SocketSource sockets, Interest interest, Action<List<ForeignRoute>> listed, ILogger logger)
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
        _thread = new(() => Run(listed, logger)) { Name = "pawl-foreign-routes", IsBackground = true };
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

    /// <summary>A route's message has the prefix length in its second byte.</summary>
    private bool Concerns(NetlinkMessage message) =>
        !_interest.DefaultOnly || message.Type is not (MessageType.NewRoute or MessageType.DeleteRoute) || message.Body is [_, 0, ..];

    private List<ForeignRoute> List()
    {
        var paths = new HashSet<ForeignPath>();
        return _requests.Dump(_interest.Family, ForeignRoute.RequestAll, Read);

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

    private void Run(Action<List<ForeignRoute>> listed, ILogger logger)
    {
        for (var isStale = true; !_stopping.IsSet;)
        {
            if (!isStale)
                _epoll.Wait();

            var start = Stopwatch.GetTimestamp();
            try
            {
                var isComplete = _notifications.Drain(message => isStale |= Concerns(message));
                isStale |= !isComplete;
                if (isStale)
                    listed(List());
                isStale = false;
            }
            catch (IOException failure)
            {
                logger.RoutesNotListed(_interest.Table, failure.Message);
                isStale = true;
            }

            _stopping.Wait(ShortestRest + (Stopwatch.GetElapsedTime(start) * _interest.Rest));
        }
    }

    /// <param name="Rest">After a listing it rests so many times as long as that took, which bounds its share of a core.</param>
    public sealed record Interest(uint Table, IpFamily Family, bool DefaultOnly, int Rest);
}
