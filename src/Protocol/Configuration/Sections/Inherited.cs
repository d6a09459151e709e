using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>What passes from a router to its areas, and from an area to its interfaces. The nearest setting wins.</summary>
/// <param name="Authentication">It has no entry for a protocol that no level has given any.</param>
internal sealed record Inherited(
    ValueList<RoutingProtocol> Protocols, IReadOnlyDictionary<RoutingProtocol, AuthenticationSettings> Authentication)
{
    public static readonly string[] Known = ["authentication", "protocols", .. RoutingProtocols.All.Select(protocol => protocol.Name())];

    public static readonly Inherited Nothing = new([RoutingProtocol.Ospfv2], new Dictionary<RoutingProtocol, AuthenticationSettings>());

    /// <summary>In bit/s.</summary>
    public ulong? ReferenceBandwidth { get; init; }

    /// <summary>The interface keys of every <c>defaults</c> so far. It has no entry for a protocol that has none.</summary>
    private Dictionary<RoutingProtocol, Section> InterfaceDefaults { get; init; } = [];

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
            var own = reader.Read(specific?["authentication"], $"{owner} under {protocol.Name()}", protocol) ?? general;
            if ((own ?? Authentication.GetValueOrDefault(protocol)) is { } settings)
                chosen[protocol] = settings.For(protocol);
            if (own is not null && protocol == RoutingProtocol.Ospfv2 && protocols.Contains(protocol))
                reader.Use(own, protocol, section.Owner);
        }

        return this with { Protocols = protocols, Authentication = chosen };
    }

    /// <summary>With a level's <c>defaults</c>, which win over what stands beside them.</summary>
    public Inherited WithDefaults(Field? field, string owner, AuthenticationReader reader)
    {
        if (field?.Section([.. InterfaceReader.Shareable, .. Known]) is not { } section)
            return this;
        return At(section, $"the defaults of {owner}", reader, InterfaceReader.Shareable) with
        {
            InterfaceDefaults =
                RoutingProtocols.All.ToDictionary(protocol => protocol, protocol => Over(section, protocol, InterfaceReader.Shareable)),
        };
    }

    /// <summary>For a virtual link, which takes nothing of <c>defaults</c> but the authentication and the protocols.</summary>
    public Inherited WithoutInterfaceDefaults() => this with { InterfaceDefaults = [] };

    /// <summary>The settings of an interface or a virtual link, for each of its protocols.</summary>
    public IEnumerable<(RoutingProtocol Protocol, Section Section)> Each(Section section, string[] overridable)
    {
        foreach (var idle in RoutingProtocols.All.Except(Protocols))
            section[idle.Name()]?.Warn($"{idle.Name()} does not run here, so these settings do nothing. Add it to `protocols`.");
        return Protocols.Select(protocol => (protocol, Over(section, protocol, overridable)));
    }

    /// <summary>The defaults, overridden by the section, and that by its map for the protocol.</summary>
    private Section Over(Section section, RoutingProtocol protocol, string[] overridable) =>
        (InterfaceDefaults.GetValueOrDefault(protocol)?.OverriddenBy(section) ?? section)
            .OverriddenBy(section[protocol.Name()]?.Section(["authentication", .. overridable]));
}
