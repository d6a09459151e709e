using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>What passes from a router to its areas, and from an area to its interfaces. The nearest setting wins.</summary>
/// <param name="Authentication">It has no entry for a protocol that no level has given any.</param>
internal sealed record Inherited(
    ValueList<RoutingProtocol> Protocols, IReadOnlyDictionary<RoutingProtocol, AuthenticationSettings> Authentication)
{
    public static readonly string[] Known = ["authentication", "protocols", .. RoutingProtocols.All.Select(protocol => protocol.Name())];

    public static readonly Inherited Defaults = new([RoutingProtocol.Ospfv2], new Dictionary<RoutingProtocol, AuthenticationSettings>());

    /// <summary>Null if there is no such field, or it names none.</summary>
    public static ValueList<RoutingProtocol>? ReadProtocols(Field? field)
    {
        var items = field?.OneOrMore("a protocol");
        if (items is [])
            field!.Error("`protocols` is empty. Name one or more, as in `[ospfv2, ospfv3]`, or remove it.");
        ValueList<RoutingProtocol> read =
            [.. (items ?? []).Select(item => item.Choice<RoutingProtocol>()).OfType<RoutingProtocol>().Distinct().Order()];
        return read.Count > 0 ? read : default(ValueList<RoutingProtocol>?);
    }

    /// <summary>What holds at the next level down.</summary>
    /// <param name="owner">What messages call that level.</param>
    /// <param name="overridable">The keys that a protocol's own map may have there, beside <c>authentication</c>.</param>
    public Inherited At(Section section, string owner, AuthenticationReader reader, params string[] overridable)
    {
        var protocols = ReadProtocols(section["protocols"]) ?? Protocols;
        var general = reader.Read(section["authentication"], owner);
        Dictionary<RoutingProtocol, AuthenticationSettings> chosen = [];
        foreach (var protocol in RoutingProtocols.All)
        {
            var specific = section[protocol.Name()]?.Section(["authentication", .. overridable]);
            var own = reader.Read(specific?["authentication"], $"{owner} under {protocol.Name()}") ?? general;
            if ((own ?? Authentication.GetValueOrDefault(protocol)) is { } settings)
                chosen[protocol] = settings;
            if (own is not null && protocol == RoutingProtocol.Ospfv2 && protocols.Contains(protocol))
                reader.Use(own, protocol, section.Owner);
        }

        return new(protocols, chosen);
    }

    /// <summary>The settings of an interface or a virtual link, for each of its protocols.</summary>
    public IEnumerable<(RoutingProtocol Protocol, Section Section)> Each(Section section, string[] overridable)
    {
        foreach (var idle in RoutingProtocols.All.Except(Protocols))
            section[idle.Name()]?.Warn($"{idle.Name()} does not run here, so these settings do nothing. Add it to `protocols`.");
        return Protocols.Select(protocol =>
            (protocol, section.OverriddenBy(section[protocol.Name()]?.Section(["authentication", .. overridable]))));
    }
}
