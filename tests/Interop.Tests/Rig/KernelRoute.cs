namespace Pawl.Interop.Tests.Rig;

/// <summary>A row of <c>ip -j route</c>.</summary>
public sealed record KernelRoute(
    string Dst, string? Protocol = null, IpAddress? Gateway = null, KernelNextHop[]? Nexthops = null, IpFamily Family = IpFamily.Ipv4)
{
    public string Prefix => Dst == "default" ? Family.Twin("0.0.0.0/0") : Dst.Contains('/') ? Dst : $"{Dst}/{IpAddress.Parse(Dst).Width}";

    public HashSet<IpAddress> Gateways => [.. (Nexthops ?? []).Select(hop => hop.Gateway).Append(Gateway).OfType<IpAddress>()];

    public string InIpv6() =>
        $"{IpFamily.Ipv6.Twin(Prefix)} via {string.Join(", ", Gateways.Select(it => IpFamily.Ipv6.OnLink(it)).Order())}";

    public override string ToString() => $"{Prefix} via {string.Join(", ", Gateways.Order())}";
}

public sealed record KernelNextHop(IpAddress? Gateway = null);
