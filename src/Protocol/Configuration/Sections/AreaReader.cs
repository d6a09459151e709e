using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads one router's <c>areas</c>.</summary>
internal sealed class AreaReader(RouterId? self, AuthenticationReader authentication, Inherited inherited, FilterReader filters)
{
    private static readonly string[] Known =
    [
        "interfaces", "networks", "defaults", "stub-networks", "description", .. Inherited.Known, .. AreaTypeReader.Known, "virtual-links",
    ];

    private readonly Dictionary<AreaId, int> _areaLines = [];
    private readonly Dictionary<(InterfaceName, RoutingProtocol), (AreaId Area, int Line)> _ruleLines = [];
    private readonly Dictionary<AreaId, Inherited> _ofAreas = [];

    public ValueList<AreaConfiguration> Read(Section router)
    {
        var areas = router.Require("areas", "{0.0.0.0: {interfaces: {eth0: {}}}}");
        var entries = areas?.Named("an area");
        if (entries is [])
            areas!.Error("`areas` is empty. Add one, as in `0.0.0.0: {interfaces: {eth0: {}}}`.");

        List<(AreaId Id, Section Section, List<DeclaredRule> Rules)> declared = [];
        foreach (var (name, field) in entries ?? [])
        {
            if (!AreaId.TryParse(name, out var id))
                field.Error("this is no area ID. Write a number or four octets, as in `0` or `0.0.0.0`.");
            else if (!_areaLines.TryAdd(id, field.At.Line))
                field.Error($"duplicate area: {id} is also on line {_areaLines[id]}. Join the two.");

            if (field.Section(Known) is { } section)
                declared.Add((id, section, ReadInterfaces(id, section)));
        }

        if (!declared.Exists(area => NetworksReader.HasAny(area.Section)))
        {
            router["interfaces"]?.Error("at the top, `interfaces` only has settings for the links that `networks` chooses, and no area "
                + "has any. Move it into an area, or add `networks` to one.");
        }

        var networks = NetworksOf(router, declared.SelectMany(area => area.Rules));
        var read = declared.ConvertAll(area =>
            ReadArea(area.Id, area.Section, [.. area.Rules, .. networks.Read(area.Id, area.Section, _ofAreas[area.Id], area.Rules)]));
        if (_areaLines.ContainsKey(AreaId.Backbone))
            return read.ToValueList();

        if (read.Exists(area => area.VirtualLinks.Count > 0))
            read.Add(new(AreaId.Backbone, []));
        else if (_areaLines.Count > 1)
            areas!.Warn("none of the areas is the backbone, so the router passes no routes between them. Add area 0 or a virtual link.");
        return read.ToValueList();
    }

    private static StubNetwork ReadStub((Prefix Prefix, Section Section) stub)
    {
        stub.Section["prefix"]!.RequireRoutable(stub.Prefix);
        return stub.Section["cost"]?.Number(0, ushort.MaxValue) is { } cost ? new(stub.Prefix, (ushort)cost) : new(stub.Prefix);
    }

    /// <summary>RFC 7474 §5 ties a packet to its link by the source address, which unnumbered interfaces share.</summary>
    private static void CheckUnnumberedSecrets(IEnumerable<DeclaredRule> rules)
    {
        Dictionary<SecretFingerprint, DeclaredRule> users = [];
        foreach (var declared in rules)
        {
            var (name, settings) = declared.Rule;
            if (!settings.Unnumbered || settings.Authentication.Covering(Strength.Extended) is not { Chain: var chain }
                || declared.Rule.Protocol != RoutingProtocol.Ospfv2)
                continue;
            if (name.IsPattern)
            {
                var what = declared.Rule.Networks.Count > 0 ? "`networks`" : $"{name}";
                declared.Field.Error($"{what} can match several unnumbered interfaces, which would share a secret under `extended`, "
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
        _ofAreas.GetValueOrDefault(AreaId.Backbone, inherited).WithoutInterfaceDefaults() with { Protocols = _ofAreas[transit].Protocols };

    /// <summary>Links are looked for on every edge that the file names, or else on the default one.</summary>
    private NetworksReader NetworksOf(Section router, IEnumerable<DeclaredRule> rules)
    {
        var entries = router["interfaces"]?.Named("an interface") ?? [];
        var names = entries.Select(entry => entry.Name).Concat((router["edges"]?.Named("an edge") ?? []).Select(edge => $"{edge.Name}/*"));
        var edges = rules.Select(declared => declared.Rule.Pattern.Edge)
            .Union(names.SelectMany(name => InterfaceName.TryParse(name, out var parsed) ? [parsed.Edge] : Array.Empty<EdgeName>()));
        return new(entries, [.. edges.DefaultIfEmpty(EdgeName.Default)], authentication);
    }

    private AreaConfiguration ReadArea(AreaId id, Section section, List<DeclaredRule> rules)
    {
        CheckUnnumberedSecrets(rules);
        var area = AreaTypeReader.Read(new(id, [.. rules.Select(declared => declared.Rule)]), section, filters) with
        {
            Description = section["description"]?.Description(),
            StubNetworks = [.. section["stub-networks"].ByPrefix("stub network", "prefix", "cost").Select(ReadStub)],
        };
        return section["virtual-links"] is { } links
            ? area with { VirtualLinks = VirtualLinkReader.Read(links, area, self, ForVirtualLinks(id), authentication) }
            : area;
    }

    private List<DeclaredRule> ReadInterfaces(AreaId id, Section section)
    {
        var owner = $"area {id}";
        var ofArea = inherited.At(section, owner, authentication, "networks").WithDefaults(section["defaults"], owner, authentication);
        _ofAreas[id] = ofArea;
        var hasOthers = NetworksReader.HasAny(section) || section["stub-networks"] is not null;
        var entries = (hasOthers ? section["interfaces"] : section.Require("interfaces", "{eth0: {}}"))?.Named("an interface");
        if (entries is [] && !hasOthers)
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

        return rules;
    }
}
