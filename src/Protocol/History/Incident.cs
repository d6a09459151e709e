using Pawl.Protocol.Routers;

namespace Pawl.Protocol.History;

/// <summary>
/// Changes that follow each other closely, in any of a router's instances. They are told together, once they have settled.
/// </summary>
internal sealed class Incident(Instant began, NamedRouter self, Func<RouterId, NamedRouter> name)
{
    private const int MaxEvents = 32;
    private const int MaxRouters = 16;

    private readonly List<Draft> _drafts = [];
    private readonly HashSet<RouterId> _lost = [];
    private readonly HashSet<RouterId> _found = [];

    public Instant Began { get; } = began;

    public Instant LastChange { get; set; } = began;

    public List<LocalChange> Local { get; } = [];

    public RouteTally Tally { get; } = new();

    public void Add(Draft draft) => _drafts.Add(draft);

    public void Add(TopologyChange change, RoutingProtocol protocol)
    {
        _lost.UnionWith(change.Lost);
        _found.UnionWith(change.Found);
        foreach (var draft in ReferenceEquals(change.Before, change.After) ? [] : new TopologyStory(change, self.Id, name, Began).Tell())
            _drafts.Add(draft with { Event = draft.Event with { Protocols = [protocol] } });
    }

    /// <summary>The events, oldest first. One of them has the routes, if any changed.</summary>
    public List<HistoryEvent> Tell(Instant? firstMove, Instant? installedAt, Moment now)
    {
        var drafts = _drafts.Concat(Local.Select(Describe))
            .GroupBy(draft => (draft.Event.Kind, draft.Event.Message), (_, alike) => Merge([.. alike]))
            .OrderByDescending(draft => draft.Weight).ThenBy(draft => draft.At.Ticks).ToList();
        var others = drafts.Count(draft => draft.Weight == drafts[0].Weight) - 1;
        if (Consequences(drafts.FirstOrDefault(), others, firstMove, installedAt) is { } first)
            drafts = [first, .. drafts.Skip(1)];

        // Each adjacency of the router's own keeps its event: there are only so many, and each has a cause.
        var left = drafts.Skip(MaxEvents).Where(draft => draft.Event.Kind == EventKind.Topology).ToHashSet();
        drafts.RemoveAll(left.Contains);
        if (left.Count > 0)
            drafts.Add(new(LastChange, 0,
                new(default, EventKind.History, $"{Words.Count(left.Count, "more change")} of the topology had no room")));
        return [.. drafts.OrderBy(draft => draft.At.Ticks)
            .Select(draft => draft.Event with { Time = now.WallAt(draft.At), Settled = now.WallAt(LastChange).AddMilliseconds(1) })];
    }

    /// <summary>The same thing, as several instances saw it.</summary>
    private static Draft Merge(List<Draft> alike) => alike[0] with
    {
        At = alike.Select(draft => draft.At).MinBy(at => at.Ticks),
        Event = alike[0].Event with
        {
            Protocols = [.. alike.SelectMany(draft => draft.Event.Protocols).Distinct().Order()],
            Addresses = [.. alike.SelectMany(draft => draft.Event.Addresses).Distinct()],
        },
    };

    private Draft? Consequences(Draft? cause, int others, Instant? firstMove, Instant? installedAt)
    {
        // A neighbor's LSA can move the routes before this router has seen the cause for itself.
        var at = Instant.Earliest(cause?.At ?? Began, firstMove ?? Instant.Never);
        var took = installedAt >= at ? installedAt - at : null;
        var lost = _lost.Where(router => cause?.Event.WentDown != $"router {name(router).Name}").ToList();
        List<string> parts = [];
        if (lost.Count > 0)
            parts.Add($"{NamesOf(lost)} became unreachable");
        if (_found.Count > 0)
            parts.Add($"{NamesOf(_found)} became reachable");
        if (Tally.Any)
            parts.Add((others > 0 ? $"with {Words.Count(others, "other change")}, " : "") + Tally.Describe(cause is null ? null : took));
        if (parts.Count == 0)
            return null;

        var advertisers = cause is null && _lost.Count + _found.Count == 0 ? Tally.Advertisers : [];
        var happened = cause?.Event ?? new(default, _lost.Count + _found.Count > 0 ? EventKind.Topology : EventKind.Routes, "")
        {
            Cause = advertisers.Count > 0
                ? $"a change in what {NamesOf(advertisers)} advertise{(advertisers.Count == 1 ? "s" : "")}" : null,
        };
        return new(at, cause?.Weight ?? 0, happened with
        {
            Message = string.Join("; ", cause is null ? parts : parts.Prepend(happened.Message)),
            Routes = Tally.Any ? Tally.Counts(took) : null,
            Routers = [.. happened.Routers.Union(_lost.Concat(_found).Concat(advertisers).Take(MaxRouters).Select(name))],
        });
    }

    private string NamesOf(IEnumerable<RouterId> routers) => Words.List([.. routers.OrderBy(id => id.Value).Select(id => name(id).Name)]);

    private Draft Describe(LocalChange change)
    {
        ValueList<RouterId> neighbors = [.. change.Neighbors.Select(neighbor => neighbor.RouterId)];
        var (link, names) = (change.Interface, NamesOf(neighbors));
        var message = (change.Kind, change.IsUp, neighbors.Count) switch
        {
            (EventKind.Link, true, _) => $"{link} came up",
            (EventKind.Link, _, 0) => $"{link} went down",
            (EventKind.Link, _, 1) => $"the link between {self.Name} and {names} on {link} went down",
            (EventKind.Link, _, _) => $"{link} went down, and with it the neighbors {names}",
            (_, true, _) => $"neighbor {names} on {link} came up",
            _ => $"neighbor {names} on {link} went down",
        };
        var weight = !change.IsUp ? Draft.WentDown : change.Kind == EventKind.Link ? Draft.Minor : Draft.CameUp;
        return new(change.At, weight, new(default, change.Kind, message, change.Cause)
        {
            Protocols = [change.Protocol],
            Interface = link,
            Routers = [.. neighbors.Select(name)],
            Addresses = [.. change.Neighbors.Select(neighbor => neighbor.Address)],
            LostNeighbors = change.IsUp ? [] : neighbors,
            WentDown = change.IsUp ? null : neighbors.Count == 1 ? $"neighbor {names} on {link}" : $"interface {link}",
        });
    }
}
