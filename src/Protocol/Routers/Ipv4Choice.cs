using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Routers;

/// <summary>Which IPv4 address a router goes by on a link.</summary>
internal static class Ipv4Choice
{
    /// <summary>An unnumbered link with no address of its own takes the router ID if the host has it, else a loopback's.</summary>
    public static LinkAddress? ToBorrow(RouterId router, ValueList<Link> links) => links
        .SelectMany(link => link.Addresses.Where(address =>
            address.Local.Bits == router.Value || (link.IsLoopback && !address.Local.IsLoopback)))
        .OrderBy(address => address.Local.Bits != router.Value)
        .Select(LinkAddress? (address) => LinkAddress.Alone(address.Local))
        .FirstOrDefault();

    /// <param name="wanted">The configured <c>address</c>, or null.</param>
    public static LinkAddress? On(Link link, IpAddress? wanted, bool isUnnumbered, ValueList<Link> devices, LinkAddress? borrowed)
    {
        foreach (var own in link.Addresses.OrderBy(address => Rank(address, isUnnumbered)))
        {
            if (wanted is null || wanted == own.Local)
                return own;
        }

        return (isUnnumbered, wanted) switch
        {
            (true, null) => borrowed,
            (true, { } chosen) when devices.Any(device => device.Addresses.Any(other => other.Local == chosen)) =>
                LinkAddress.Alone(chosen),
            _ => null,
        };
    }

    /// <summary>A /32 beside a subnet is a virtual IP, and an address in 169.254.0.0/16 is one that the host gave itself.</summary>
    private static int Rank(LinkAddress address, bool isUnnumbered) =>
        address.Network is { IsLinkLocal: true, Length: 16 } ? 2 : address.IsAlone() && !isUnnumbered ? 1 : 0;
}
