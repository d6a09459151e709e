namespace Pawl.Protocol.Tests.Simulation;

/// <summary>
/// The simulator plans its addresses in IPv4. Each has a twin in IPv6, which lies in the twins of the same prefixes: 10.0.1.2 is
/// 2001:db8:a00:102::1, and 10.0.1.0/24 is 2001:db8:a00:100::/56. A host stays a host, and the default route the default route.
/// </summary>
internal static class Addressing
{
    public static IpAddress In(this Ipv4Address address, IpFamily family) =>
        family == IpFamily.Ipv4 ? address : new IpAddress(IpFamily.Ipv6, new(0x2001_0DB8_0000_0000ul | address.Value, 1));

    public static Prefix In(this Prefix prefix, IpFamily family) => family == IpFamily.Ipv4
        ? prefix
        : new(prefix.Address.ToIpv4().In(family), prefix.Length switch { 0 => 0, 32 => 128, var length => length + 32 });

    /// <summary>A router has the same one on all its links, as it may.</summary>
    public static IpAddress LinkLocal(RouterId router) => new(IpFamily.Ipv6, new(0xFE80_0000_0000_0000, router.Value));
}
