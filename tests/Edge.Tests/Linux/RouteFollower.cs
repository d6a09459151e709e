using Pawl.Protocol.Routing;

namespace Pawl.Edge.Tests.Linux;

/// <summary>Adds up what a network tells of the routes in its main table.</summary>
internal sealed class RouteFollower
{
    private readonly SortedDictionary<Prefix, HostRoute> _routes = [];

    public RouteFollower(INetwork network, IpFamily family) => network.WatchRoutes(254, family, defaultOnly: false, Take);

    public int Listings { get; private set; }

    public ValueList<HostRoute> Routes
    {
        get
        {
            lock (_routes)
                return [.. _routes.Values];
        }
    }

    private void Take(HostRouteChanges news)
    {
        lock (_routes)
        {
            if (news.IsWhole)
                _routes.Clear();
            foreach (var prefix in news.Removed)
                _routes.Remove(prefix);
            foreach (var route in news.Routes)
                _routes[route.Prefix] = route;
            Listings += news.IsWhole ? 1 : 0;
        }
    }
}
