using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads one area's <c>virtual-links</c>.</summary>
internal static class VirtualLinkReader
{
    private static readonly string[] Known =
        [.. InterfaceReader.TimerKeys, .. Inherited.Known.Except([RoutingProtocol.Ospfv3Ipv4.Name()])];

    public static ValueList<VirtualLink> Read(
        Field links, AreaConfiguration transit, RouterId? self, Inherited inherited, AuthenticationReader authentication)
    {
        var entries = links.Named("a virtual link") ?? [];
        if (entries.Count > 0 && Obstacle(transit) is { } obstacle)
            links.Error(obstacle);

        List<VirtualLink> read = [];
        foreach (var (name, field) in entries)
        {
            if (!RouterId.TryParse(name, out var peer) || peer == default)
                field.Error("this is no router ID. Name the link by the router at its far end, as in `10.255.0.9`.");
            else if (peer == self)
                field.Error("this is the router's own ID. Name the link by the router at its far end.");
            else if (field.Section(Known) is { } section)
                read.AddRange(ReadEach(section, new(transit.Id, peer), inherited, authentication));
        }

        return read.ToValueList();
    }

    /// <summary>RFC 2328 §15.</summary>
    private static string? Obstacle(AreaConfiguration transit) => transit switch
    {
        { Id.Value: 0 } => "a virtual link cannot cross the backbone, which it is part of. Put it under the area that both ends share.",
        { Type: not AreaType.Normal } =>
            "a virtual link cannot cross a stub area or an NSSA, whose routers lack the external routes for what it would carry. "
            + "Make the area normal, or use another.",
        _ when transit.Interfaces.Count > 0 && transit.Interfaces.All(rule => rule.Settings.Passive) =>
            "a virtual link needs a path through its area, and every interface there is passive. Add one that is not.",
        _ when transit.Interfaces.All(rule => rule.Networks.Count > 0)
            && transit.Interfaces.DistinctBy(it => it.Pattern.Edge).Count() > 1 =>
            "a virtual link stays on the edge of its area's first interface, and `networks` does not say which that is. "
            + "Name a link of that edge under the area's `interfaces`.",
        _ => null,
    };

    private static IEnumerable<VirtualLink> ReadEach(
        Section section, VirtualLinkName name, Inherited inherited, AuthenticationReader authentication)
    {
        // RFC 5838 §2.8: its packets would need IPv6 routes across the area, which that instance does not make.
        var here = inherited.At(section, name.ToString(), authentication, InterfaceReader.TimerKeys);
        var possible = here with { Protocols = [.. here.Protocols.Where(protocol => protocol != RoutingProtocol.Ospfv3Ipv4)] };
        if (possible.Protocols.Count == 0 || (section["protocols"] is not null && possible.Protocols != here.Protocols))
            (section["protocols"] ?? section.Owner).Error("ospfv3-ipv4 has no virtual links. Use ospfv2 for IPv4, or a tunnel in area 0.");

        foreach (var (protocol, own) in possible.Each(section, InterfaceReader.TimerKeys))
        {
            var settings = Read(own, name, protocol, here.Authentication.GetValueOrDefault(protocol));
            authentication.Use(settings.Authentication, protocol, own.Owner);
            yield return new(name.Peer, settings) { Protocol = protocol };
        }
    }

    private static InterfaceSettings Read(Section section, VirtualLinkName name, RoutingProtocol protocol, AuthenticationSettings? chosen)
    {
        if (chosen is null)
        {
            section.Missing(
                ["authentication"],
                $"the virtual link to {name.Peer} has no `authentication`. It belongs to the backbone, so add it here, on area 0 or at "
                + "the top; to run without, write `authentication: {mode: none}`.");
        }

        var settings = new InterfaceSettings { Type = NetworkType.PointToPoint, Authentication = chosen ?? AuthenticationSettings.None };
        return InterfaceReader.WithTimers(settings, section, protocol);
    }
}
