using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Takeover;

/// <summary>A kernel route that no Pawl has made.</summary>
/// <param name="NextHops">None if it discards what it matches.</param>
/// <param name="Nexthop">The nexthop object that it names, or zero.</param>
public readonly record struct HostTableRoute(Prefix Prefix, byte Protocol, uint Metric, ValueList<NextHop> NextHops, uint Nexthop = 0)
{
    /// <summary>RTPROT_BIRD, which BIRD puts on the routes of all its protocols.</summary>
    public const byte Bird = 12;

    /// <summary>FRR gives each of its daemons a number, and this one to ospfd and ospf6d.</summary>
    public const byte Frr = KernelSettings.OspfProtocol;

    /// <summary>It leads onto a link, and to no gateway there.</summary>
    public bool IsOnLink => NextHops.Any(hop => hop.Address == IpAddress.None);
}
