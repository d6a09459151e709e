using Pawl.Protocol.Routers;

namespace Pawl.Protocol.History;

/// <summary>An event in the making.</summary>
/// <param name="Weight">Of the events that settle together, the heaviest is taken for the cause of the routes' changes.</param>
internal sealed record Draft(Instant At, int Weight, HistoryEvent Event)
{
    public const int Configured = 5;
    public const int WentDown = 4;
    public const int CostChanged = 3;
    public const int CameUp = 2;
    public const int Minor = 1;
}

/// <summary>How an instance's areas have changed.</summary>
/// <param name="Lost">The routers that its shortest-path trees no longer reach.</param>
/// <param name="ChangedAt">When each router's LSAs first changed.</param>
internal sealed record TopologyChange(
    AreaMap Before, AreaMap After, HashSet<RouterId> Lost, HashSet<RouterId> Found, HashSet<RouterId> Reached,
    Dictionary<RouterId, Instant> ChangedAt);

/// <summary>
/// Puts a <see cref="TopologyChange"/> into words. The router's own links are left out: it knows more of them than LSAs say.
/// </summary>
internal sealed class TopologyStory(TopologyChange change, RouterId self, Func<RouterId, NamedRouter> name, Instant began)
{
    private const ushort MaxLinkMetric = 0xFFFF;

    public IEnumerable<Draft> Tell()
    {
        var (before, after) = (Links(change.Before), Links(change.After));
        foreach (var links in Surplus(before, after).GroupBy(link => change.Lost.Contains(link.From) ? link.From : LostEnd(link)))
        {
            if (links is { Key: { } router } && links.Count() > 1)
                yield return RouterLost(router, [.. links]);
            else
                foreach (var link in links)
                    yield return LinkLost(link, isOneOfSeveral: after.ContainsKey(link));
        }

        foreach (var link in Surplus(after, before))
        {
            if (!link.Ends.Any(change.Found.Contains))
                yield return Make(link.Ends, Draft.CameUp,
                    link.To is null ? $"{Name(link.From)} joined {link.Lan}" : $"{Label(link)} came up");
        }

        var costs = after.Where(link => link.Key.From != self && change.Reached.Contains(link.Key.From)
            && before.TryGetValue(link.Key, out var old) && old.Cost != link.Value.Cost && old.Count == link.Value.Count);
        foreach (var links in costs.GroupBy(link => link.Key.From, link => (link.Key, From: before[link.Key].Cost, To: link.Value.Cost)))
            yield return CostsChanged(links.Key, [.. links]);
    }

    /// <summary>A LAN goes by its prefix, so that a new designated router changes nothing. One that has died is alone on its LAN.</summary>
    private static Dictionary<MapLink, MapEdge> Links(AreaMap map)
    {
        Dictionary<MapLink, MapEdge> links = [];
        var members = map.Edges.Keys.Where(edge => edge.From.IsNetwork).CountBy(edge => edge.From).ToDictionary();
        foreach (var ((from, to), edge) in map.Edges.Where(edge => !edge.Key.From.IsNetwork && members.GetValueOrDefault(edge.Key.To) != 1))
        {
            var lan = !to.IsNetwork ? null : map.PrefixOf(to) is { } prefix ? $"the LAN {prefix}" : $"the LAN of DR {map.DesignatedOf(to)}";
            links[new(from.Area, from.Router, to.IsNetwork ? null : to.Router, lan)] = edge;
        }

        return links;
    }

    /// <summary>The links that the others lack. A LAN of two routers that they lack altogether is one link.</summary>
    private IEnumerable<MapLink> Surplus(Dictionary<MapLink, MapEdge> these, Dictionary<MapLink, MapEdge> others)
    {
        var lans = others.Keys.Select(link => (link.Area, link.Lan)).ToHashSet();
        return these.Keys.Where(link => these[link].Count > others.GetValueOrDefault(link).Count)
            .OrderBy(link => link.From.Value)
            .GroupBy(link => (link.Area, link.Lan))
            .SelectMany(alike => alike.Key.Lan is not null && !lans.Contains(alike.Key) && alike.ToList() is [var one, var other]
                ? [new(one.Area, one.From, other.From, null)]
                : alike.AsEnumerable())
            .Where(IsNews);
    }

    /// <summary>Each link once, and none that lies where the router neither sees nor saw.</summary>
    private bool IsNews(MapLink link) => !link.Ends.Contains(self) && !(link.To?.Value < link.From.Value)
        && link.Ends.Any(end => change.Reached.Contains(end) || change.Lost.Contains(end));

    private RouterId? LostEnd(MapLink link) => link.To is { } far && change.Lost.Contains(far) ? far : null;

    private Draft RouterLost(RouterId router, List<MapLink> links)
    {
        var ends = links.ConvertAll(link => link.Lan ?? Name(link.Ends.First(end => end != router)));
        var cause = $"its links to {Words.List(ends)} went down together";
        RouterId[] about = [.. links.SelectMany(link => link.Ends).Prepend(router).Distinct()];
        return Make(about, Draft.WentDown, $"router {Name(router)} went down", cause, $"router {Name(router)}");
    }

    private Draft LinkLost(MapLink link, bool isOneOfSeveral)
    {
        if (link.To is null)
            return Make(link.Ends, Draft.WentDown, $"{Name(link.From)} left {link.Lan}", null, $"{Name(link.From)} on {link.Lan}");

        var first = link.Ends.Where(change.ChangedAt.ContainsKey).OrderBy(end => change.ChangedAt[end].Ticks).Select(Name).FirstOrDefault();
        var message = $"{(isOneOfSeveral ? Label(link).Replace("the link between", "one of the links between") : Label(link))} went down";
        return Make(link.Ends, Draft.WentDown, message, first is null ? null : $"{first} stopped advertising it", Label(link));
    }

    private Draft CostsChanged(RouterId router, List<(MapLink Link, ushort From, ushort To)> links)
    {
        if (links.TrueForAll(link => link.To == MaxLinkMetric))
            return Make([router], Draft.CostChanged, $"{Name(router)} asked not to be used for transit", "it is drained, or starting");
        if (links.TrueForAll(link => link.From == MaxLinkMetric))
            return Make([router], Draft.CostChanged, $"{Name(router)} carries transit traffic again");

        var each = links.ConvertAll(it => $"towards {it.Link.Lan ?? Name(it.Link.To!.Value)} from {it.From} to {it.To}");
        return Make([router], Draft.CostChanged, $"{Name(router)} changed its cost {Words.List(each)}");
    }

    private Draft Make(RouterId[] about, int weight, string message, string? cause = null, string? wentDown = null) => new(
        about.Where(change.ChangedAt.ContainsKey).Select(router => change.ChangedAt[router]).DefaultIfEmpty(began).MinBy(at => at.Ticks),
        weight,
        new(default, EventKind.Topology, message, cause) { Routers = [.. about.Take(16).Select(name)], WentDown = wentDown });

    private string Label(MapLink link) => $"the link between {Name(link.From)} and {Name(link.To!.Value)}";

    private string Name(RouterId router) => name(router).Name;

    /// <summary>One direction of a link: to a router, or else to a LAN.</summary>
    private readonly record struct MapLink(AreaId Area, RouterId From, RouterId? To, string? Lan)
    {
        public RouterId[] Ends => To is { } far ? [From, far] : [From];
    }
}
