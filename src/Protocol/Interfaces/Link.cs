using System.Text.Json.Serialization;

namespace Pawl.Protocol.Interfaces;

/// <param name="Network">The subnet; for an address with a peer, the peer's prefix, which need not hold <paramref name="Local"/>.</param>
public readonly record struct LinkAddress(Ipv4Address Local, Prefix Network)
{
    /// <summary>Reads <c>10.0.1.2/24</c>.</summary>
    public static LinkAddress Parse(string text) =>
        Prefix.TryParse(text, out var local, out var network) ? new(local, network) : throw new FormatException($"'{text}' is no address.");

    /// <summary>A /32 with no peer: it says nothing of who else is on the link.</summary>
    public bool IsAlone() => Network == new Prefix(Local, 32);

    public override string ToString() => Network.Contains(Local) ? $"{Local}/{Network.Length}" : $"{Local} peer {Network}";
}

/// <summary>A network device, as its edge sees it.</summary>
/// <param name="IsUp">It is enabled and has carrier.</param>
/// <param name="Addresses">The primary address comes first.</param>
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
}
