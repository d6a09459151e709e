using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>What a filter is for, which decides what its rules can match and set.</summary>
internal enum FilterUse
{
    Redistribution,
    Installation,
    Summaries,
}

/// <summary>Reads one router's filters: those that are written in place, and those that <c>filters</c> names.</summary>
internal sealed class FilterReader
{
    public static readonly string[] MetricKeys = ["metric", "metric-type", "tag"];

    private static readonly string[] Known =
        ["permit", "deny", "min-length", "max-length", "protocol", "link", "tag", "route-type", "set", "description"];

    private static readonly RouteType[] LearnedTypes = [.. Enum.GetValues<RouteType>().Except([RouteType.Static, RouteType.Discard])];

    private readonly Dictionary<string, Field> _named = [];

    public FilterReader(Field? filters)
    {
        foreach (var (name, field) in filters?.Named("a filter") ?? [])
        {
            if (!Spelling.IsName(name))
                field.Error($"this is no valid name for a filter. {Spelling.NameRule}");
            _named[name] = field;

            // So that a mistake shows in one that nothing uses yet.
            ReadRules(field, null);
        }
    }

    public static MetricChange ReadChange(Section section) => new(
        section["metric"]?.Number(0, Lsa.Unreachable - 1),
        (int?)section["metric-type"]?.Number(1, 2),
        section["tag"]?.Number(0, uint.MaxValue));

    public RouteFilter Read(Field? filter, FilterUse use)
    {
        if (filter?.Node is not ScalarNode { IsNull: false } scalar)
            return new(ReadRules(filter, use));

        var name = scalar.Text.Trim();
        if (_named.TryGetValue(name, out var rules))
            return new(ReadRules(rules, use)) { Name = name };
        filter.Reject(
            $"no filter has this name. Write a list of rules, or define it under `filters`{Spelling.OrNearest(name, _named.Keys)}.");
        return default;
    }

    private static ValueList<FilterRule> ReadRules(Field? list, FilterUse? use) =>
        [.. (list?.Items("a filter's rule") ?? []).SelectMany(field => ReadRule(field, use))];

    /// <summary>One rule for each prefix that it has.</summary>
    private static IEnumerable<FilterRule> ReadRule(Field field, FilterUse? use)
    {
        if (field.Section(Known) is not { } section)
            return [];
        if (section["permit"] is not null && section["deny"] is { } both)
            both.Error("a rule has either `permit` or `deny`. Make it two rules.");
        if ((section["permit"] ?? section["deny"]) is not { } given)
        {
            section.Missing(["permit", "deny"], "the rule has neither `permit` nor `deny`. Add one, as in `permit: 10.0.0.0/8`.");
            return [];
        }

        var set = section["set"]?.Section(MetricKeys);
        RefuseWhatCannotApply(section, set, use);
        var rule = new FilterRule(section["permit"] is not null, default, 0, 0)
        {
            Protocols = section["protocol"].Values(ReadProtocol),
            Links = section["link"].Values(ReadLink),
            Tags = section["tag"].Values(item => item.Number(0, uint.MaxValue)),
            RouteTypes = section["route-type"].Values(ReadType),
            Set = set is not null && ReadChange(set) is var change && change != new MetricChange() ? change : null,
            Description = section["description"]?.Description(),
        };

        if (use is not null && rule.Protocols.Count > 0 && !rule.Protocols.Any(protocol => CanOccur(protocol, use)))
        {
            section["protocol"]!.Warn(use == FilterUse.Redistribution
                ? "no route of this `protocol` is redistributed, so the rule never matches. The host's own subnets are `connected`."
                : "only OSPF's routes come to this filter, so the rule never matches. Remove it, or match on `route-type`.");
        }

        var prefixes = given.Values(ReadPrefixes);
        if (prefixes.Count == 0)
            return [];
        var longest = (uint)prefixes.Max(prefix => prefix.Address.Width);
        var min = section["min-length"]?.Number(prefixes.Min(prefix => prefix.Length), longest);
        var max = section["max-length"]?.Number(Math.Max(min ?? 0, prefixes.Max(prefix => prefix.Length)), longest);
        return prefixes.Select((prefix, index) => rule with
        {
            Prefix = prefix,
            MinLength = Math.Max((int)(min ?? 0), prefix.Length),
            MaxLength = Math.Min((int)(max ?? longest), prefix.Address.Width),
            IsFurtherPrefix = index > 0,
        });
    }

    private static void RefuseWhatCannotApply(Section rule, Section? set, FilterUse? use)
    {
        if (rule["deny"] is not null)
            rule["set"]?.Error("a route that is denied has nothing to set. Remove `set`, or write `permit`.");
        switch (use)
        {
            case FilterUse.Redistribution:
                rule["route-type"]?.Error("a route that is redistributed has no type of OSPF's yet. Match on `protocol` instead.");
                break;
            case FilterUse.Installation:
                rule["set"]?.Error("`kernel.filter` only chooses what is installed, and changes no route. Remove `set`.");
                break;
            case FilterUse.Summaries:
                foreach (var field in new[] { rule["tag"], set?["tag"], set?["metric-type"] }.OfType<Field>())
                    field.Error($"an area's filter is for summaries, which have no {field.Label}. Remove it.");
                break;
        }
    }

    private static bool CanOccur(string protocol, FilterUse? use) => protocol.StartsWith(RouteProtocols.Ospf, StringComparison.Ordinal)
        ? use != FilterUse.Redistribution
        : use == FilterUse.Redistribution && protocol is not ("kernel" or "redirect");

    private static IEnumerable<Prefix> ReadPrefixes(Field field) =>
        field.Is("any") ? [Prefix.Default(IpFamily.Ipv4), Prefix.Default(IpFamily.Ipv6)] : field.Network() is { } prefix ? [prefix] : [];

    private static IEnumerable<string> ReadProtocol(Field field)
    {
        if (field.Text() is not { } text)
            return [];

        var name = Literals.Number(text) is <= byte.MaxValue and var number
            ? RouteProtocols.NameOf((byte)number)
            : RouteProtocols.Words.FirstOrDefault(field.Is);
        if (name is not null)
            return name == RouteProtocols.Ospf ? RoutingProtocols.All.Select(protocol => protocol.Name()) : [name];
        field.Reject($"{field.Label} has an unknown value. Write a number up to 255, or {Spelling.Alternatives(RouteProtocols.Words)}.");
        return [];
    }

    private static InterfaceName? ReadLink(Field field) => field.Parse<InterfaceName>(
        text => InterfaceName.TryParse(text, out var name) && InterfaceReader.IsDevice(name.Link) ? name : null,
        $"is no link's name. Write `eth0`, a pattern with `*` or `?`, or `EDGE/eth0`. {InterfaceReader.DeviceRule}");

    private static RouteType? ReadType(Field field) => field.Parse(
        _ => LearnedTypes.Where(type => field.Is(type.Name())).Select(RouteType? (type) => type).FirstOrDefault(),
        $"has an unknown value. Write {Spelling.Alternatives(LearnedTypes.Select(type => type.Name()))}.");
}
