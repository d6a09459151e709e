using Pawl.Import.Model;
using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Writing;

/// <summary>Writes the instances' policies for one place as one filter, in which each family has its rules.</summary>
internal sealed class FilterWriter(List<Instance> instances)
{
    private static readonly Dictionary<byte, string> KernelProtocols = new()
    {
        [3] = "boot",
        [4] = "static",
        [9] = "ra",
        [12] = "bird",
        [16] = "dhcp",
        [42] = "babel",
        [186] = "bgp",
        [187] = "isis",
        [189] = "rip",
    };

    /// <summary>A filter that passes or refuses. Null if all passes.</summary>
    public Node? Passing(IEnumerable<(Instance Instance, Policy<bool>? Policy)> each, string key)
    {
        var policies = each.ToList();
        var rules = Rules(policies, otherwise: true, key, out var origins);
        if (rules.TrueForAll(rule => rule.Value))
        {
            instances[0].Origins.AddRange(origins.Except(instances[0].Origins).ToList());
            return null;
        }

        var first = policies.Select(it => it.Policy).First(policy => policy is { IsDropped: false })!;
        return Write(rules.ConvertAll(rule => (rule.Match, rule.Value ? Export.PawlsDefault : (Export?)null)), Export.PawlsDefault)
            .For(first).From(origins);
    }

    /// <summary>A source under <c>redistribute</c>. Null if nothing passes.</summary>
    public Map? Redistributing(Func<Instance, Policy<Export?>?> policyOf, string key)
    {
        var rules = Rules([.. instances.Select(instance => (instance, policyOf(instance)))], otherwise: null, key, out var origins);
        if (rules.FindLast(rule => rule.Value is not null).Value is not { } usual)
        {
            instances[0].Origins.AddRange(origins.Except(instances[0].Origins).ToList());
            return null;
        }

        var first = instances.Select(policyOf).First(policy => policy is { IsDropped: false })!;
        return usual.WriteTo(new Map().For(first).From(origins), Export.PawlsDefault).SetAny("filter", Write(rules, usual));
    }

    private static Sequence Write(List<(Match Match, Export? Value)> rules, Export usual)
    {
        // What no rule matches passes exactly if there is no `permit`, so the last rule often goes without saying.
        var permits = rules.Count(rule => rule.Value is not null);
        if (rules[^1].Match == Match.Any && (rules[^1].Value is null ? permits > 0 : permits == 1))
            rules = rules[..^1];

        List<(Map Conditions, Export? Value, List<string> Prefixes)> grouped = [];
        foreach (var (match, value) in rules)
        {
            var conditions = Conditions(match);
            var prefix = match.Prefixes?.Prefix.ToString() ?? "any";
            if (grouped is [.., var last] && prefix != "any" && last.Value == value && $"{last.Conditions}" == $"{conditions}"
                && last.Prefixes is [not "any", ..] && last.Prefixes[0].Contains(':') == prefix.Contains(':'))
                last.Prefixes.Add(prefix);
            else
                grouped.Add((conditions, value, [prefix]));
        }

        return new(grouped.Select(rule =>
        {
            var map = new Map().Set(rule.Value is null ? "deny" : "permit", Sequence.OneOrMore(rule.Prefixes));
            foreach (var (key, value) in rule.Conditions.Entries)
                map.Set(key, value);
            return map.SetAny("set", rule.Value?.WriteTo(new(), usual) ?? new());
        }));
    }

    private static Map Conditions(Match match) => new Map()
        .Set("min-length", match.Prefixes is { } a && a.Shortest > a.Prefix.Length ? a.Shortest : null)
        .Set("max-length", match.Prefixes is { } b && b.Longest < b.Prefix.Address.Width ? b.Longest : null)
        .Set("protocol", match.Protocol is { } number ? KernelProtocols.GetValueOrDefault(number) ?? $"{number}" : null)
        .Set("link", match.Link)
        .Set("tag", match.Tag)
        .Set("route-type", match.RouteType is ['e', .., var type]
            ? Sequence.OneOrMore([match.RouteType, $"nssa-{type}"])
            : match.RouteType);

    private static List<(Match Match, T Value)> Rules<T>(
        List<(Instance Instance, Policy<T>? Policy)> each, T otherwise, string key, out List<Statement> origins)
    {
        origins = [];
        List<(IpFamily Family, List<(Match Match, T Value)> Rules)> families = [];
        foreach (var alike in each.GroupBy(it => it.Instance.Protocol.Family,
            it => (it.Instance, Policy: it.Policy is { IsDropped: false } ? it.Policy : null)))
        {
            var (decider, chosen) = alike.First();
            families.Add((alike.Key, chosen?.Decision.Rules ?? [(Match.Any, otherwise)]));
            foreach (var (instance, policy) in alike)
            {
                if (families[^1].Rules.SequenceEqual(policy?.Decision.Rules ?? [(Match.Any, otherwise)]))
                    origins.AddRange(policy?.Origins ?? []);
                else
                    SharedSettings.Overrule(policy?.Origins, instance, decider, key);
            }
        }

        if (families is not [var first, var second] || first.Rules.SequenceEqual(second.Rules))
            return families[0].Rules;

        // A rule without a prefix would match both families. If both end alike, one last rule serves them.
        var endAlike = EqualityComparer<T>.Default.Equals(first.Rules[^1].Value, second.Rules[^1].Value);
        var last = endAlike ? first.Rules[^1].Value : otherwise;
        return
        [
            .. families.SelectMany(it => it.Rules
                .SkipLast(EqualityComparer<T>.Default.Equals(it.Rules[^1].Value, last) ? 1 : 0)
                .Select(rule => (rule.Match with { Prefixes = rule.Match.Prefixes ?? PrefixRange.All(it.Family) }, rule.Value))),
            (Match.Any, last),
        ];
    }
}
