using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Routing;

/// <param name="Route">What it gives the routing table; null if it is only advertised.</param>
internal sealed record UsableStatic(StaticRoute Configured, CandidateRoute? Route);

/// <summary>Finds the links for gateways that the configuration names. OSPF need not run on them.</summary>
internal static class StaticRoutes
{
    /// <summary>For each prefix, the route with the lowest distance of those that need no link, or have one that is up.</summary>
    public static Dictionary<Prefix, UsableStatic> Resolve(
        ValueList<StaticRoute> routes, IReadOnlyDictionary<EdgeName, ValueList<Link>> links)
    {
        Dictionary<Prefix, UsableStatic> resolved = [];
        Dictionary<(ValueList<IpAddress>, InterfaceName?), Paths> known = [];
        foreach (var route in routes.OrderBy(route => route.Distance ?? 1))
        {
            var way = (route.Gateways, route.Device);
            var paths = known.GetValueOrDefault(way) ?? (known[way] = PathsOf(route, links));
            if (route.IsFloating())
                paths = new([.. paths.Targets, new(PathTargetKind.Floating, default, 0)], paths.NextHops);
            if (route.Blackhole || paths.NextHops.Count > 0)
                resolved.TryAdd(route.Prefix, new(route, new(RouteType.Static, 0, paths)));
            else if (!route.Forwards())
                resolved.TryAdd(route.Prefix, new(route, null));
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

    /// <summary>A gateway on a named device need not be in a subnet of it.</summary>
    private static Paths PathsOf(StaticRoute route, IReadOnlyDictionary<EdgeName, ValueList<Link>> links)
    {
        if (route.Device is not { } device)
            return new([], Paths.Sorted(links.SelectMany(edge => route.Gateways.SelectMany(via => Toward(via, edge.Key, edge.Value)))));
        if (links.GetValueOrDefault(device.Edge).FirstOrDefault(link => link.Name == device.Link) is not { IsUp: true } found
            || (found.NeedsGateway && route.Gateways.Count == 0))
            return Paths.Nowhere;
        return route.Gateways.Count > 0
            ? new([], Paths.Sorted(route.Gateways.Select(gateway => new NextHop(device, gateway))))
            : new([new(PathTargetKind.Device, default, 0)], [new(device, IpAddress.None)]);
    }
}
