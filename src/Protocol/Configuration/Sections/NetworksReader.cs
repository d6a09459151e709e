using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>
/// Turns the areas' <c>networks</c> into rules, with the settings that the router's own <c>interfaces</c> give their links.
/// </summary>
/// <param name="edges">Those on which links are looked for.</param>
internal sealed class NetworksReader(
    IReadOnlyList<(string Name, Field Field)> entries, IReadOnlyList<EdgeName> edges, AuthenticationReader authentication)
{
    /// <summary>Of the entry that stands for all links which the router's <c>interfaces</c> do not name.</summary>
    public const string Label = "`networks`";

    private readonly Dictionary<(Prefix, RoutingProtocol), (AreaId Area, int Line)> _lines = [];

    public static bool HasAny(Section area) => area["networks"] is not null || RoutingProtocols.All.Any(it => OwnOf(area, it) is not null);

    /// <param name="named">The rules of the area's own <c>interfaces</c>.</param>
    public List<DeclaredRule> Read(AreaId id, Section area, Inherited inherited, List<DeclaredRule> named)
    {
        if (!HasAny(area))
            return [];

        // Settings that suit only one protocol, such as an MD5 key, must not be held against another that has no networks here.
        if (area["networks"] is null)
            inherited = inherited with { Protocols = [.. inherited.Protocols.Where(protocol => OwnOf(area, protocol) is not null)] };

        var place = area["networks"] ?? area.Owner;
        var others = new Field(place.Report, Label, place.At, new MapNode(place.At, []));
        List<DeclaredRule> all =
        [
            .. entries.SelectMany(entry => InterfaceReader.Read(entry.Name, entry.Field, inherited, authentication)),
        ];
        foreach (var rest in edges.Select(edge => new InterfaceName(edge, "*")).Except(all.Select(it => it.Rule.Pattern)).ToList())
            all.AddRange(InterfaceReader.Read(rest.ToString(), others, inherited, authentication));

        List<DeclaredRule> rules = [];
        foreach (var protocol in RoutingProtocols.All)
        {
            var own = OwnOf(area, protocol);
            var networks = (own ?? area["networks"]).Values(AddressValues.Network);
            var fitting = all.FindAll(it => it.Rule.Protocol == protocol);
            if (fitting is [])
                own?.Warn($"{protocol.Name()} does not run here, so these networks do nothing. Add it to `protocols`.");
            else if (networks.Count > 0)
                CheckUnique(networks, protocol, id, (own ?? area["networks"])!);

            // An entry that lacks the protocol keeps it off its links. The area's own do not where the networks are the protocol's own.
            var overruling = own is null ? Lacking(named, protocol).ToList() : [];
            var lacking = Lacking(all, protocol).ToList();
            rules.AddRange(
                from declared in fitting
                where networks.Count > 0
                let except = overruling.Union(lacking.Where(other => Precedes(other, declared.Rule.Pattern)))
                select declared with { Rule = declared.Rule with { Networks = networks, Except = [.. except] } });
        }

        return rules;

        bool Precedes(InterfaceName a, InterfaceName b) =>
            b.IsPattern && (!a.IsPattern || all.FindIndex(it => it.Rule.Pattern == a) < all.FindIndex(it => it.Rule.Pattern == b));
    }

    private static Field? OwnOf(Section area, RoutingProtocol protocol) =>
        area[protocol.Name()]?.Section("authentication", "networks")?["networks"];

    private static IEnumerable<InterfaceName> Lacking(List<DeclaredRule> rules, RoutingProtocol protocol) => rules
        .Select(it => it.Rule.Pattern)
        .Except(rules.Where(it => it.Rule.Protocol == protocol).Select(it => it.Rule.Pattern));

    private void CheckUnique(ValueList<Prefix> networks, RoutingProtocol protocol, AreaId area, Field field)
    {
        foreach (var network in networks.Where(network => !_lines.TryAdd((network, protocol), (area, field.At.Line))))
        {
            var (other, line) = _lines[(network, protocol)];
            field.Error($"{network} is also among the networks of area {other}, on line {line}. Remove one, or make one narrower.");
        }
    }
}
