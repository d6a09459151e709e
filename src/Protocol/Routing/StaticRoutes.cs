using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Routing;

/// <summary>Finds the links for gateways that the configuration names. OSPF need not run on them.</summary>
internal static class StaticRoutes
{
    /// <summary>The hop out of the edge's link with the narrowest subnet that holds the gateway, if there is one.</summary>
    public static IEnumerable<NextHop> Toward(Ipv4Address gateway, EdgeName edge, ValueList<Link> links) => links
        .Where(link => link is { IsUp: true, IsLoopback: false })
        .SelectMany(link => link.Addresses.Select(address => (link.Name, address.Local, address.Network)))
        .Where(subnet => subnet.Network.Contains(gateway) && subnet.Local != gateway)
        .OrderByDescending(subnet => subnet.Network.Length)
        .Select(subnet => new NextHop(new(edge, subnet.Name), gateway))
        .Take(1);
}
