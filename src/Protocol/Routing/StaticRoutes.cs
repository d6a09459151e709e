using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Routing;

/// <summary>Finds the links for gateways that the configuration names. OSPF need not run on them.</summary>
internal static class StaticRoutes
{
    /// <summary>The static routes to install: the blackholes, and those with a gateway on a link that is up.</summary>
    public static Dictionary<Prefix, CandidateRoute> Resolve(
        ValueList<StaticRoute> routes, IReadOnlyDictionary<EdgeName, ValueList<Link>> links)
    {
        Dictionary<Prefix, CandidateRoute> resolved = [];
        Dictionary<ValueList<IpAddress>, Paths> known = [];
        foreach (var route in routes)
        {
            var paths = known.GetValueOrDefault(route.Gateways) ?? (known[route.Gateways] = new(
                [], Paths.Sorted(route.Gateways.SelectMany(gateway => links.SelectMany(edge => Toward(gateway, edge.Key, edge.Value))))));
            if (route.Blackhole || paths.NextHops.Count > 0)
                resolved[route.Prefix] = new(RouteType.Static, 0, paths);
        }

        return resolved;
    }

    /// <summary>The hop out of the edge's link with the narrowest subnet that holds the gateway, if there is one.</summary>
    public static IEnumerable<NextHop> Toward(IpAddress gateway, EdgeName edge, ValueList<Link> links) => links
        .Where(link => link is { IsUp: true, IsLoopback: false })
        .SelectMany(link => link.AddressesOf(gateway.Family).Select(address => (link.Name, address.Local, address.Network)))
        .Where(subnet => subnet.Network.Contains(gateway) && subnet.Local != gateway)
        .OrderByDescending(subnet => subnet.Network.Length)
        .Select(subnet => new NextHop(new(edge, subnet.Name), gateway))
        .Take(1);
}
