using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads one area's <c>virtual-links</c>.</summary>
internal static class VirtualLinkReader
{
    /// <param name="inherited">The default authentication: the backbone's, since virtual links belong to it, or else the router's.</param>
    public static ValueList<VirtualLink> Read(
        Field links, AreaConfiguration transit, RouterId? self, AuthenticationSettings? inherited, AuthenticationReader authentication)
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
            else if (field.Section([.. InterfaceReader.TimerKeys, "authentication"]) is { } section)
                read.Add(new(peer, Read(section, new(transit.Id, peer), inherited, authentication)));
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
        _ => null,
    };

    private static InterfaceSettings Read(
        Section section, VirtualLinkName name, AuthenticationSettings? inherited, AuthenticationReader authentication)
    {
        var chosen = authentication.Read(section["authentication"], name.ToString()) ?? inherited;
        if (chosen is null)
        {
            section.Missing(
                ["authentication"],
                $"the virtual link to {name.Peer} has no `authentication`. It belongs to the backbone, so add it here, on area 0 or at "
                + "the top; to run without, write `authentication: {mode: none}`.");
        }

        var settings = new InterfaceSettings { Type = NetworkType.PointToPoint, Authentication = chosen ?? AuthenticationSettings.None };
        return InterfaceReader.WithTimers(settings, section);
    }
}
