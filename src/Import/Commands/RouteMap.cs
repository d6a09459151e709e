using Pawl.Import.Model;
using Pawl.Import.Policies;

namespace Pawl.Import.Commands;

/// <summary>What a route map sets on a route that it permits.</summary>
internal sealed record RouteChanges(uint? Metric = null, uint? MetricType = null, uint? Tag = null, IpAddress? Source = null)
{
    public Export Over(Export export) => new(Metric ?? export.Metric, MetricType ?? export.MetricType, Tag ?? export.Tag);
}

/// <summary>One <c>match</c> command, for the routes of which something is known.</summary>
internal delegate Decision<bool> Condition(Match known, Effort effort, Statement user);

internal sealed class RouteMapEntry(bool permits)
{
    public bool Permits => permits;

    /// <summary>By what they test. One of each kind must hold.</summary>
    public OrderedDictionary<string, List<Condition>> Conditions { get; } = [];

    public RouteChanges Changes { get; set; } = new();
}

/// <summary>The commands under <c>route-map</c>. The first entry whose conditions hold decides, and none means deny.</summary>
internal sealed class RouteMap(Device device) : Sequenced<RouteMapEntry>
{
    /// <summary>OSPF has no use for these, and both routers skip them.</summary>
    private static readonly string[] OfBgp =
        ["community", "local-preference", "weight", "origin", "as-path", "large-community", "extcommunity"];

    private RouteMapEntry _entry = new(permits: false);

    public void StartEntry(Words words)
    {
        var permits = !words.Take("d|eny");
        words.Take("p|ermit");
        var sequence = words.Last(words.TakeNumber() ?? 10);
        if (Entries.GetValueOrDefault(sequence)?.Permits != permits)
            Add(sequence, new(permits));
        _entry = Entries[sequence];
    }

    public override bool Read(Words words)
    {
        if (words.Take("match"))
            return Keep(words, () => AddCondition(words));
        if (words.Take("set"))
            return Keep(words, () => _entry.Changes = ReadChange(words, _entry.Changes));
        if (words.TakeAny("on-match", "continue", "call"))
            return Keep(words, () => throw new UnreadableException("a route map goes on after a match, which a list of rules cannot"));
        return words.Take("description") && Keep(words, () => words.Rest());
    }

    public Decision<RouteChanges?> Apply(Match known, Effort effort, Statement user)
    {
        var rest = effort.Always<RouteChanges?>(null);
        foreach (var entry in Entries.Values.Reverse())
        {
            var holds = entry.Conditions.Values.Aggregate(
                effort.Always(true), (all, alike) => all.And(() => Any(alike, effort, condition => condition(known, effort, user))));
            var following = rest;
            rest = holds.Then(so => so ? effort.Always(entry.Permits ? entry.Changes : null) : following);
        }

        return rest;
    }

    private static Decision<bool> Any<T>(List<T> choices, Effort effort, Func<T, Decision<bool>> test) =>
        choices.Aggregate(effort.Always(false), (any, next) => any.Then(so => so ? effort.Always(true) : test(next)));

    private static RouteChanges ReadChange(Words words, RouteChanges changes)
    {
        if (words.Take("metric-|type"))
            return changes with { MetricType = words.Last(TypeOf(words)) };
        if (words.Take("metric"))
            return changes with { Metric = words.Last(words.Number(0, 0xFFFFFE)) };
        if (words.Take("tag"))
            return changes with { Tag = words.Last(words.Number()) };
        if (words.Take("src"))
            return changes with { Source = words.Last(words.TakeAddress() ?? throw words.Lacking("an address")) };
        return words.TakeAny(OfBgp) ? changes : throw new UnreadableException("a route map sets something other than metric, type and tag");
    }

    private static uint TypeOf(Words words) => words.Take("type-1|") ? 1u : words.Take("type-2|") ? 2u : throw words.Lacking("a type");

    private static List<T> All<T>(Words words, Func<T> read)
    {
        List<T> values = [read()];
        while (!words.AtEnd)
            values.Add(read());
        return values;
    }

    /// <summary>A second <c>match</c> of one kind adds a choice on IOS, and replaces the first in FRR.</summary>
    private void AddCondition(Words words)
    {
        var (kind, condition) = ReadCondition(words);
        if (device.IsCisco && _entry.Conditions.TryGetValue(kind, out var alike))
            alike.Add(condition);
        else
            _entry.Conditions[kind] = [condition];
    }

    private (string Kind, Condition Condition) ReadCondition(Words words)
    {
        if (words.Take("tag"))
        {
            var tags = All(words, () => new Match { Tag = words.Number() });
            return ("tag", (known, effort, _) => effort.Test(known, tags));
        }

        if (words.Take("interface"))
        {
            var links = All(words, () => device.Interface(words));
            return ("interface",
                (known, effort, user) => effort.Test(known, links.Select(link => new Match { Link = device.LinkName(link, user) })));
        }

        var family = words.Take("ip address") ? IpFamily.Ipv4
            : words.Take("ipv6 address") ? IpFamily.Ipv6
            : throw new UnreadableException("a route map matches something other than prefix, link and tag");
        var (kind, test) = words.Take("prefix-len|") ? ("prefix-len", ReadLength(words, family))
            : words.Left > 1 && words.Take("prefix-list") ? ("prefix-list", ReadLists(words, isPrefixList: true))
            : ("access-list", ReadLists(words, isPrefixList: false));

        // A condition on the other family is skipped, and so holds.
        return ($"{family} {kind}",
            (known, effort, user) => known.Prefixes!.Value.Prefix.Family == family ? test(known, effort, user) : effort.Always(true));
    }

    private static Condition ReadLength(Words words, IpFamily family)
    {
        var all = PrefixRange.All(family);
        var length = (int)words.Last(words.Number(0, (uint)all.Longest));
        return (known, effort, _) => effort.Test(known, Match.Of(all with { Shortest = length, Longest = length }));
    }

    private Condition ReadLists(Words words, bool isPrefixList)
    {
        var lists = All(words, () => new ListName(words.Name(), isPrefixList));
        return (known, effort, user) => Any(lists, effort, list => device.Lists.Test(list, known, effort, user));
    }
}
