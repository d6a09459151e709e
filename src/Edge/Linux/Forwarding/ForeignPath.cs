using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>Another program's route without its prefix. The routes of a large table share a few of these.</summary>
/// <param name="Gateway"><see cref="IpAddress.None"/> if it has none, or several.</param>
/// <param name="LinkIndex">Zero if it has none, or several.</param>
internal sealed record ForeignPath(uint Metric, IpAddress Gateway, int LinkIndex, byte Protocol, bool HasCarrier)
{
    // RTPROT_*
    private const byte Redirect = 1;
    private const byte Kernel = 2;
    private const byte Static = 4;
    private const byte RouterAdvertisement = 9;
    private const byte Dhcp = 16;

    public HostPath Reported { get; } = new(Protocol, LinkIndex, Gateway);

    /// <summary>It works, and is neither that of one of the host's own subnets nor another OSPF daemon's.</summary>
    public bool MayBeRedistributed => HasCarrier && !IsConnected && Protocol is not (Redirect or KernelSettings.OspfProtocol);

    /// <summary>A network manager that handles router advertisements itself adds the subnets' routes under that protocol.</summary>
    private bool IsConnected => Protocol == Kernel || (Protocol == RouterAdvertisement && Gateway == IpAddress.None && LinkIndex != 0);

    /// <summary>
    /// What this route and Pawl's for the same prefix do to each other. Null if that is no news: a route with a worse metric is usually
    /// meant as a fall-back. That cannot be assumed of one from DHCP or a router advertisement, nor of a default route that nobody has
    /// marked as static.
    /// </summary>
    public RouteConflict? Conflict(Prefix prefix, uint pawlsMetric, ValueList<NextHop> pawlsHops, Func<string, Link?> findLink)
    {
        var leadsTheSameWay = pawlsHops.Any(hop =>
            hop.Address == Gateway && (!Gateway.IsIpv6LinkLocal || findLink(hop.Interface.Link)?.Index == LinkIndex));
        var wasGiven = Protocol is Dhcp or RouterAdvertisement || (prefix.Length == 0 && Protocol != Static);
        ConflictKind? kind = Metric < pawlsMetric ? (leadsTheSameWay ? ConflictKind.Duplicate : ConflictKind.Hidden)
            : Metric > pawlsMetric && wasGiven ? ConflictKind.Displacing
            : null;
        var via = Gateway == IpAddress.None ? "" : $"via {Gateway} ";
        var route = $"{via}proto {RouteProtocols.NameOf(Protocol)} metric {Metric}";
        return kind is { } some ? new(prefix, some, $"the host's route `{route}`") : null;
    }
}
