using Pawl.Protocol;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Management;

/// <summary>An interface's hint: why it is down, what it drops, or what of its host stands in its way.</summary>
internal static class InterfaceHints
{
    public static string? For(RouterSurvey router, InterfacePlan plan, InterfaceStatus? status)
    {
        if (status is null || plan.Spec is not { } spec)
            return WhyDown(router, plan);

        string?[] hints =
        [
            OnOldSilo(spec, status), status.Hint ?? WhyAlone(plan, spec.Identity, status), TypeOfTunnel(plan, spec.Identity),
            Twin(router, spec), Speed(plan),
        ];
        return string.Join(' ', hints.OfType<string>()) is { Length: > 0 } hint ? hint : null;
    }

    /// <summary><c>pawl apply</c> refuses the setting beside such a silo, but one may join later.</summary>
    private static string? OnOldSilo(InterfaceSpec spec, InterfaceStatus status) =>
        status.Sending is null && spec.Settings.Authentication.AlsoAccept.Count > 0
            ? "It runs on a silo of release 0.1.0, which ignores `also-accept`. Upgrade or stop that silo."
            : null;

    private static string WhyDown(RouterSurvey router, InterfacePlan plan) => plan switch
    {
        _ when router.View.Edges.All(edge => edge.Edge != plan.Name.Edge) => $"The edge {plan.Name.Edge} is not connected.",
        { Name.IsVirtual: true, Spec: null } => "The far end cannot be reached inside the transit area at a cost of 65535 or less."
            + (plan.Protocol == RoutingProtocol.Ospfv2 ? "" : " Each end also needs a global IPv6 address in that area."),
        { Name.IsPattern: true, Link: null } => "No link matches it. Compare it with `ip link`, unless the links are yet to come.",
        { Name.IsVirtual: false, Link: null } => "There is no such link. Correct the name, or create the link.",
        { Link.IsUp: false } => "The link is down, or has no carrier.",
        { Link.IsLoopback: true } => "A loopback carries no OSPF. Set `passive: true`.",
        { Spec: null, Link: { } link } => plan.Protocol.Dialect.LacksAddress(plan.Settings, link),
        _ => "It is waiting for a boot count, or for its edge. See `pawl show alarms`.",
    };

    /// <summary>What the kernel or a firewall drops never reaches Pawl, so all that shows is that nobody is heard.</summary>
    private static string? WhyAlone(InterfacePlan plan, InterfaceIdentity identity, InterfaceStatus status)
    {
        if (plan.Link is not { } link || status.Neighbors.Any(neighbor => neighbor.Key.RouterId != default))
            return null;

        // The kernel takes the higher of the two, and loose mode too drops a source to which there is no route.
        if (plan.Protocol.Transport == IpFamily.Ipv4 && link.ReversePathFilter != 0
            && (identity.Unnumbered || identity.Address.IsAlone()))
        {
            return $"`rp_filter` is {link.ReversePathFilter}, so the kernel drops the Hellos of a neighbor to which no route leads yet. "
                + $"Set `net.ipv4.conf.all.rp_filter` and `net.ipv4.conf.{link.Name.Replace('.', '/')}.rp_filter` to 0.";
        }

        var family = plan.Protocol.Transport == IpFamily.Ipv4
            ? ""
            : $" in IPv6, and that the neighbor runs OSPFv3 for {plan.Protocol.Family.Name()}";
        return status is { Accepted: 0, Drops.Count: 0, Sent: > 4 }
            ? $"No OSPF packet has arrived. Check that firewalls pass IP protocol 89{family}. "
                + "If no router is expected here, set `passive: true`."
            : null;
    }

    /// <summary>
    /// RFC 7166 ties a packet to its link by the source address alone, and link-local addresses may repeat, as they do on VLANs. For
    /// OSPFv2's unnumbered links this is an error in the file, but a file does not give link-local addresses.
    /// </summary>
    private static string? Twin(RouterSurvey router, InterfaceSpec spec)
    {
        var own = spec.Identity;
        var keys = spec.Settings.Authentication.ExtendedChain().Keys;
        if (!own.Address.Local.IsIpv6LinkLocal || keys.Count == 0)
            return null;

        var twin = router.Interfaces.Select(port => port.Planned.Plan.Spec).FirstOrDefault(other => other is { Identity: var its }
            && its.Name != own.Name && (its.Address, its.Area, its.Instance) == (own.Address, own.Area, own.Instance)
            && other.Settings.Authentication.Modes().SelectMany(mode => mode.Chain.Keys)
                .Any(key => keys.Any(mine => mine.Secret == key.Secret)));
        return twin is null
            ? null
            : $"It shares the address {own.Address.Local} and a secret with {twin.Identity.Name}, so a packet recorded on one link "
                + "verifies on the other. Give each a key chain of its own.";
    }

    public static string? Speed(InterfacePlan plan) =>
        plan is { Settings.ReferenceBandwidth: not null, Link: { Megabits: 0, IsLoopback: false } }
            ? $"The kernel does not know its speed, so it counts as {LinkChoice.AssumedMegabits / 1000}G. Set `bandwidth` or `cost`."
            : null;

    /// <summary>Following the flag would part the routers of a running link, as soon as one of them is upgraded.</summary>
    private static string? TypeOfTunnel(InterfacePlan plan, InterfaceIdentity identity) =>
        plan is { Link.IsPointToPoint: true, Settings.HasDefaultType: true } && identity.Type == NetworkType.Broadcast
            ? "The device is POINTOPOINT, where BIRD and FRR default to point-to-point, and Pawl to broadcast. "
                + "Set `type: point-to-point`, or `type: broadcast` if the other end has that."
            : null;
}
