using System.Text.Json.Serialization;

namespace Pawl.Protocol.Interfaces;

/// <param name="Network">The subnet; for an address with a peer, the peer's prefix, which need not hold <paramref name="Local"/>.</param>
public readonly record struct LinkAddress(IpAddress Local, Prefix Network)
{
    /// <summary>Reads <c>10.0.1.2/24</c>.</summary>
    public static LinkAddress Parse(string text) =>
        Prefix.TryParse(text, out var local, out var network) ? new(local, network) : throw new FormatException($"'{text}' is no address.");

    public static LinkAddress Alone(IpAddress address) => new(address, Prefix.Host(address));

    /// <summary>A /32 or a /128 with no peer: it says nothing of who else is on the link.</summary>
    public bool IsAlone() => Network == Prefix.Host(Local);

    public override string ToString() => Network.Contains(Local) ? $"{Local}/{Network.Length}" : $"{Local} peer {Network}";
}

/// <summary>A network device, as its edge sees it.</summary>
/// <param name="IsUp">It is enabled and has carrier.</param>
/// <param name="Addresses">Those of IPv4. The primary address comes first.</param>
public sealed record Link(string Name, int Index, int Mtu, bool IsUp, bool IsLoopback, ValueList<LinkAddress> Addresses)
{
    /// <summary>It has the flag POINTOPOINT, as tunnels and PPP links do.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsPointToPoint { get; init; }

    /// <summary>Its sysctl <c>forwarding</c> is 0, so the kernel drops what arrives on it for other hosts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool DropsTransit { get; init; }

    /// <summary>The <c>rp_filter</c> in force, which is the higher of its own and that of <c>all</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public byte ReversePathFilter { get; init; }

    /// <summary>
    /// Those that are neither tentative nor temporary. Deprecated ones come last, and otherwise the oldest first. They are a list of
    /// their own, which release 0.1.0 skips.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<LinkAddress> Ipv6Addresses { get; init; }

    /// <summary>The kernel does not forward the IPv6 that arrives on it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool DropsIpv6Transit { get; init; }

    /// <summary>Its speed in Mbit/s; zero if the kernel does not know it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public uint Megabits { get; init; }

    /// <summary>
    /// Set by the router's host: the edge is of release 0.1.0, and refuses a whole batch that has a next hop with no gateway.
    /// </summary>
    [JsonIgnore]
    public bool NeedsGateway { get; init; }

    public ValueList<LinkAddress> AddressesOf(IpFamily family) => family == IpFamily.Ipv4 ? Addresses : Ipv6Addresses;

    public bool Forwards(IpFamily family) => !(family == IpFamily.Ipv4 ? DropsTransit : DropsIpv6Transit);
}
