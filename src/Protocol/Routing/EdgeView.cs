using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>How one edge's kernel follows a router's next hops, some of which may lie on other edges.</summary>
/// <param name="Fabric">The way to each other edge that this one has a link to.</param>
internal sealed record EdgeView(EdgeName Edge, ValueList<(EdgeName To, NextHop Hop)> Fabric)
{
    /// <summary>The subnets for which the kernel has routes of its own. Those must win, whatever their metric.</summary>
    public ValueList<Prefix> Connected { get; init; }

    public static EdgeView Of(EdgeName edge, ValueList<Link> links, RouterConfiguration configuration) => new(
        edge,
        [.. configuration.Fabric.Where(other => other.Edge != edge)
            .SelectMany(other => StaticRoutes.Toward(other.Address, edge, links).Select(hop => (other.Edge, hop)))])
    {
        Connected = configuration.Kernel.Table == KernelSettings.MainTable
            ? [.. links.Where(link => link.IsUp)
                .SelectMany(link => link.AddressesOf(configuration.Protocol.Family)).Select(own => own.Network)]
            : [],
    };

    /// <summary>Null if the kernel should have no route: the destination is on one of its links, or the fabric is down.</summary>
    public ValueList<NextHop>? NextHops(Paths paths)
    {
        if (paths.NextHops.Count == 0)
            return paths.NextHops;

        if (paths.IsConnected && paths.NextHops.All(hop => hop.Interface.Link == LocalArea.NoLink))
            return null;

        // An edge that has a way of its own never uses the fabric, so a packet crosses it once at most.
        var own = paths.NextHops.Where(hop => hop.Interface.Edge == Edge).ToValueList();
        if (own.Count > 0)
            return own.Any(hop => hop.Address == IpAddress.None) && !paths.IsThroughDevice ? null : own;

        var across = Paths.Sorted(Fabric.Where(way => paths.NextHops.Any(hop => hop.Interface.Edge == way.To)).Select(way => way.Hop));
        return across.Count > 0 ? across : null;
    }
}
