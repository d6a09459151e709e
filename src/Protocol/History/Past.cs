using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.History;

internal sealed record PastVolume(string Stream, bool IsOfEvents, DateTimeOffset Start, byte[][] Segments, bool IsCutShort);

/// <summary>Which events are wanted. Each filter that is given must match.</summary>
/// <param name="Neighbor">A router's ID or name, or a neighbor's address.</param>
/// <param name="Prefix">The event changed a route inside it; or if it is one address, a route that holds it.</param>
/// <param name="After">Only those with a higher ID.</param>
/// <param name="Limit">If there are more, the newest.</param>
public sealed record EventQuery(
    DateTimeOffset? Since = null, DateTimeOffset? Until = null, string? Neighbor = null, Prefix? Prefix = null, EventKind? Kind = null,
    long After = 0, int Limit = EventQuery.MaxLimit, InterfaceName? Interface = null)
{
    public const int MaxLimit = 10_000;
}

/// <param name="Omitted">How many older ones match too.</param>
/// <param name="Begins">Of what happened before, nothing is kept. Null if there is no event at all.</param>
public sealed record EventPage(ValueList<HistoryEvent> Events, int Omitted, DateTimeOffset? Begins)
{
    /// <summary>The oldest event that is kept is not the start of the router, so older ones have been dropped.</summary>
    public bool IsCut { get; init; }
}

/// <summary>Something that has gone down, and how often.</summary>
public sealed record Flap(string What, EventKind Kind, int Count, DateTimeOffset Last, string? Cause);

/// <summary>Answers questions about a history. It reads megabytes, so call it on a thread that does not route.</summary>
public sealed class Past
{
    private const int MaxFlaps = 100;

    /// <summary>An event is written after it has happened, at about the time that its ID gives.</summary>
    private const long SlackMilliseconds = 60_000;

    private readonly DateTimeOffset _now;

    internal Past(PastVolume[] volumes, DateTimeOffset oldest, DateTimeOffset now)
    {
        _now = now;
        Volumes = volumes;
        Oldest = oldest;
    }

    internal PastVolume[] Volumes { get; }

    /// <summary>What is older may still be stored, until its volume goes, and is not shown.</summary>
    internal DateTimeOffset Oldest { get; }

    public EventPage Events(EventQuery query)
    {
        var found = Matching(query).OrderBy(happened => (happened.Time, happened.Id)).ToList();
        var first = Matching(new()).FirstOrDefault();
        return new([.. found.TakeLast(query.Limit)], Math.Max(0, found.Count - query.Limit), first?.Time)
        {
            IsCut = first is { Kind: not EventKind.Router } or { IsLast: true },
        };
    }

    /// <summary>The most frequent first. A route counts only if it was lost alone, not with a link or a router.</summary>
    public ValueList<Flap> Flaps(DateTimeOffset? since)
    {
        var falls =
            from happened in Matching(new(since))
            from what in happened switch
            {
                { WentDown: { } named } => [named],
                { Kind: EventKind.Routes, Routes: { Lost: > 0, Moved: 0, New: 0, Changed: 0 } routes } =>
                    routes.Prefixes.Select(prefix => $"the route to {prefix}"),
                _ => [],
            }
            group happened by what into alike
            let last = alike.MaxBy(happened => happened.Time)

            // Each instance may notice one fall at a time of its own.
            let count = alike.SelectMany(happened => happened.Protocols.DefaultIfEmpty()).CountBy(it => it).Max(it => it.Value)
            orderby count descending, last.Time descending
            select new Flap(alike.Key, last.Kind, count, last.Time, last.Cause);
        return [.. falls.Take(MaxFlaps)];
    }

    /// <inheritdoc cref="PastState.Route"/>
    public PastRoute Route(Prefix asked, DateTimeOffset at) => new PastState(this, at).Route(asked);

    public PastGraph Graph(RoutingProtocol protocol, DateTimeOffset at) => new PastState(this, at).Graph(protocol);

    internal IEnumerable<HistoryEvent> Matching(EventQuery query)
    {
        var since = query.Since > Oldest ? query.Since.Value : Oldest;
        var written = Math.Max(since.ToUnixTimeMilliseconds(), query.After / 1000) - SlackMilliseconds;
        var recent = _now.ToUnixTimeMilliseconds() - SlackMilliseconds;
        var causes = query.Prefix is { } prefix ? CausesOf(prefix, Math.Min(written, recent)) : [];
        return
            from volume in Volumes
            where volume.IsOfEvents
            from segment in volume.Segments
            where HistorySegment.TimeOf(segment).ToUnixTimeMilliseconds() >= written
            from happened in Archive.EventsIn(segment)
            where happened.Time >= since && !(happened.Time > query.Until) && happened.Id > query.After
            where query.Kind is null || happened.Kind == query.Kind
            where query.Interface is not { } pattern || happened.Interface?.Matches(pattern) == true
            where query.Neighbor is null || IsAbout(happened, query.Neighbor)
            where query.Prefix is not { } asked || causes.Contains(happened.Id) || happened.Routes?.Prefixes.Any(asked.Selects) == true
            select happened;
    }

    private static bool IsAbout(HistoryEvent happened, string neighbor) =>
        happened.Routers.Any(router => router.Id.ToString() == neighbor || router.Name.Equals(neighbor, StringComparison.OrdinalIgnoreCase))
        || (IpAddress.TryParse(neighbor, out var address) && happened.Addresses.Contains(address));

    /// <param name="written">In ms. Earlier segments are not read.</param>
    private HashSet<long> CausesOf(Prefix asked, long written) =>
    [
        .. from protocol in RoutingProtocols.All
           where protocol.Family == asked.Family
           from volume in Volumes
           where volume.Stream == protocol.Name()
           from segment in volume.Segments
           where HistorySegment.KindOf(segment) == SegmentKind.Changes
           where HistorySegment.TimeOf(segment).ToUnixTimeMilliseconds() >= written
           let read = StateSegment.Read(segment, protocol, asked.Selects)
           where read?.Frames.Exists(frame => frame.Routes.Any()) == true
           select read.Cause,
    ];
}
