using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.History;

/// <summary>Sums up many changes of routes in one phrase.</summary>
internal sealed class RouteTally
{
    private const int MaxPrefixes = 8;

    private readonly List<Prefix> _prefixes = [];
    private readonly HashSet<InterfaceName> _movedTo = [];
    private Way? _lastMoved;
    private Way? _lastNamed;
    private int _moved;
    private int _new;
    private int _lost;
    private int _changed;
    private int _returned;

    public bool Any => Total > 0;

    /// <summary>The routers that advertise the routes, or did.</summary>
    public HashSet<RouterId> Advertisers { get; } = [];

    private int Total => _moved + _new + _lost + _changed + _returned;

    /// <summary>Each prefix counts once, by where it began and where it ended.</summary>
    public void Add(List<WayChange> changes, PrefixMap<Way> table)
    {
        if (changes.Count == 0)
            return;

        var seen = new PrefixMap<bool>();
        seen.EnsureCapacity(changes[0].Prefix.Family, changes.Count);
        foreach (var (prefix, before, _) in changes)
        {
            ref var isSeen = ref seen.Slot(prefix);
            if (!isSeen)
                Add(prefix, before, table.GetValueOrDefault(prefix));
            isSeen = true;
        }
    }

    public RouteCounts Counts(TimeSpan? took) => new(_moved, _new, _lost, _changed, (long?)took?.TotalMilliseconds, [.. _prefixes]);

    public string Describe(TimeSpan? took)
    {
        var to = _movedTo.Count == 0 ? ""
            : $" to {Words.List([.. _movedTo.Select(name => name.ToString()).Order(StringComparer.Ordinal)])}";
        (int Count, string What)[] parts =
        [
            (_moved, $"moved{to}"), (_lost, _lost == 1 ? "was lost" : "were lost"), (_new, "appeared"),
            (_changed, "changed in cost or origin"), (_returned, "changed and changed back"),
        ];
        return string.Join(", ", parts.Where(part => part.Count > 0).Select((part, index) =>
            $"{(Total == 1 ? $"the route to {_prefixes[0]}" : Words.Count(part.Count, "route"))} {part.What}"
            + (index == 0 && took is { } length ? $" in {Words.Length(length)}" : "")));
    }

    private void Add(Prefix prefix, Way? before, Way? after)
    {
        if (_prefixes.Count < MaxPrefixes)
            _prefixes.Add(prefix);
        Name(after ?? before);
        if (before == after)
            _returned++;
        else if (before is null)
            _new++;
        else if (after is null)
            _lost++;
        else if (before.Route.Paths.NextHops == after.Route.Paths.NextHops)
            _changed++;
        else
            Move(after);
    }

    private void Move(Way to)
    {
        _moved++;
        if (!ReferenceEquals(to, _lastMoved))
            _movedTo.UnionWith(to.Route.Paths.NextHops.Select(hop => hop.Interface));
        _lastMoved = to;
    }

    private void Name(Way? way)
    {
        if (way is null || ReferenceEquals(way.Route.Paths, _lastNamed?.Route.Paths))
            return;
        _lastNamed = way;
        foreach (var target in way.Route.Paths.Targets)
        {
            if (target.Kind is PathTargetKind.Router or PathTargetKind.BoundaryRouter)
                Advertisers.Add(new((uint)target.Id));
        }
    }
}
