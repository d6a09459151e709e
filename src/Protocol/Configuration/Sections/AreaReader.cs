using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads one router's <c>areas</c>.</summary>
internal sealed class AreaReader(RouterId? self, AuthenticationReader authentication, Inherited inherited)
{
    private static readonly string[] Known = ["interfaces", .. Inherited.Known, .. AreaTypeReader.Known, "virtual-links"];

    private readonly Dictionary<AreaId, int> _areaLines = [];
    private readonly Dictionary<(InterfaceName, RoutingProtocol), (AreaId Area, int Line)> _ruleLines = [];
    private readonly Dictionary<AreaId, Inherited> _ofAreas = [];

    public ValueList<AreaConfiguration> Read(Field? areas)
    {
        var entries = areas?.Named("an area");
        if (entries is [])
            areas!.Error("`areas` is empty. Add one, as in `0.0.0.0: {interfaces: {eth0: {}}}`.");

        List<(AreaConfiguration Area, Field? Links)> declared = [];
        foreach (var (name, field) in entries ?? [])
        {
            if (!AreaId.TryParse(name, out var id))
                field.Error("this is no area ID. Write a number or four octets, as in `0` or `0.0.0.0`.");
            else if (!_areaLines.TryAdd(id, field.At.Line))
                field.Error($"duplicate area: {id} is also on line {_areaLines[id]}. Join the two.");

            if (field.Section(Known) is { } section)
                declared.Add((ReadArea(id, section), section["virtual-links"]));
        }

        var read = declared.ConvertAll(it => it.Links is null ? it.Area : it.Area with
        {
            VirtualLinks = VirtualLinkReader.Read(it.Links, it.Area, self, ForVirtualLinks(it.Area.Id), authentication),
        });
        if (_areaLines.ContainsKey(AreaId.Backbone))
            return read.ToValueList();

        if (read.Exists(area => area.VirtualLinks.Count > 0))
            read.Add(new(AreaId.Backbone, []));
        else if (_areaLines.Count > 1)
            areas!.Warn("none of the areas is the backbone, so the router passes no routes between them. Add area 0 or a virtual link.");
        return read.ToValueList();
    }

    /// <summary>RFC 7474 §5 ties a packet to its link by the source address, which unnumbered interfaces share.</summary>
    private static void CheckUnnumberedSecrets(IEnumerable<DeclaredRule> rules)
    {
        Dictionary<SecretFingerprint, DeclaredRule> users = [];
        foreach (var declared in rules)
        {
            var (name, settings) = declared.Rule;
            if (settings is not { Unnumbered: true, Authentication: { Mode: AuthenticationMode.Extended, Chain: var chain } }
                || declared.Rule.Protocol != RoutingProtocol.Ospfv2)
                continue;
            if (name.IsPattern)
            {
                declared.Field.Error($"{name} can match several unnumbered interfaces, which would share a secret under `extended`, "
                    + "so a packet from one would verify on another. Name each, and give each a key chain of its own.");
                continue;
            }

            foreach (var secret in chain.Keys.Select(key => key.Secret.Fingerprint()))
            {
                if (users.TryAdd(secret, declared) || ReferenceEquals(users[secret], declared))
                    continue;
                var (other, place) = users[secret];
                declared.Field.Error($"{name} and {other.Pattern} (line {place.At.Line}) are unnumbered and share a secret under "
                    + "`extended`, so a packet from one would verify on the other. Give each a key chain with secrets of its own.");
                break;
            }
        }
    }

    /// <summary>
    /// A virtual link has the backbone's authentication, since it belongs there, and the protocols of the area that it crosses.
    /// </summary>
    private Inherited ForVirtualLinks(AreaId transit) =>
        _ofAreas.GetValueOrDefault(AreaId.Backbone, inherited) with { Protocols = _ofAreas[transit].Protocols };

    private AreaConfiguration ReadArea(AreaId id, Section section)
    {
        var ofArea = inherited.At(section, $"area {id}", authentication);
        _ofAreas[id] = ofArea;
        var entries = section.Require("interfaces", "{eth0: {}}")?.Named("an interface");
        if (entries is [])
            section["interfaces"]!.Warn($"area {id} has no interfaces, so nothing runs in it. Add one, as in `eth0: {{}}`.");

        List<DeclaredRule> rules = [];
        foreach (var declared in (entries ?? []).SelectMany(entry => InterfaceReader.Read(entry.Name, entry.Field, ofArea, authentication)))
        {
            var ((pattern, _), field) = declared;
            if (_ruleLines.TryAdd((pattern, declared.Rule.Protocol), (id, field.At.Line)))
                rules.Add(declared);
            else if (_ruleLines[(pattern, declared.Rule.Protocol)] is var (other, line) && other != id)
                field.Error($"{pattern} is also in area {other}, on line {line}, and an interface belongs to one area. Remove one.");
            else
                field.Error($"duplicate interface: {pattern} is also on line {line}. Remove one of the two.");
        }

        CheckUnnumberedSecrets(rules);
        return AreaTypeReader.Read(new(id, rules.Select(declared => declared.Rule).ToValueList()), section);
    }
}
