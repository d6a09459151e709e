using Pawl.Protocol.Configuration;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Routers;

/// <summary>Finds the settings of its hosts that defeat what a router advertises. Each method gives an alarm's message, or null.</summary>
internal static class HostTroubles
{
    /// <summary>A router offers transit if it has a neighbor, and anything behind it but its own addresses.</summary>
    public static string? ForwardingDisabled(Router router, AttachmentTable attachments)
    {
        var family = router.Configuration.Protocol.Family;
        var deaf = attachments.All.Where(it => it.Link?.Forwards(family) == false && FullNeighbors(it) > 0).ToList();
        if (deaf.Count == 0 || router.IsStubRouter)
            return null;

        var externals = router.Configuration.Externals;
        var ways = attachments.All.Sum(it => it switch
        {
            { Spec.Identity.Type: NetworkType.PointToMultipoint } => FullNeighbors(it),
            { Link: { IsUp: true, IsLoopback: false } link } =>
                link.AddressesOf(family).Any(own => !own.IsAlone() && !own.Local.IsIpv6LinkLocal) || FullNeighbors(it) > 0 ? 1 : 0,
            _ => 0,
        });
        var hasExits = externals.Kernel is not null || externals.DefaultRoute is not null
            || externals.Static.Any(route => route.Advertised is not null && route.Forwards());
        var sysctl = family == IpFamily.Ipv4 ? "net.ipv4.ip_forward" : "net.ipv6.conf.all.forwarding";
        return ways < 2 && !hasExits
            ? null
            : $"The router offers transit, and its kernel does not forward what arrives on {Names.List(deaf.ConvertAll(it => it.Name))}. "
                + $"Set `{sysctl}=1`. For a host that should carry no transit, set `stub-router: {{always: true}}`.";
    }

    public static string? SourceAddressMissing(Router router) =>
        router.Configuration.Kernel.SourceAddress is { } source && router.Links.Count > 0
        && router.Links.Keys.All(edge => router.Kernels.SettingsFor(edge).SourceAddress is null)
            ? $"No link has the address {source} of `kernel.source-address`, so routes are installed without it. Add it, or correct it."
            : null;

    private static int FullNeighbors(Attachment attachment) =>
        attachment.Report?.Adjacent.Count(neighbor => neighbor.State == NeighborState.Full) ?? 0;
}
