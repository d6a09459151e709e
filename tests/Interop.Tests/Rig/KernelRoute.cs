namespace Pawl.Interop.Tests.Rig;

/// <summary>A row of <c>ip -j route</c>.</summary>
public sealed record KernelRoute(string Dst, string? Protocol = null, Ipv4Address? Gateway = null, KernelNextHop[]? Nexthops = null)
{
    public string Prefix => Dst == "default" ? "0.0.0.0/0" : Dst.Contains('/') ? Dst : $"{Dst}/32";

    public HashSet<Ipv4Address> Gateways => [.. (Nexthops ?? []).Select(hop => hop.Gateway).Append(Gateway).OfType<Ipv4Address>()];
}

public sealed record KernelNextHop(Ipv4Address? Gateway = null);
