using Pawl.Protocol.Routing;

namespace Pawl.Protocol.History;

/// <summary>A route without its prefix. Prefixes that come one after another with the same route share one.</summary>
internal sealed record Way(CandidateRoute Route, bool IsFiltered);

internal readonly record struct WayChange(Prefix Prefix, Way? Before, Way? After);

/// <summary>Notes each change of a routing table. It runs inside the calculation, so it does no more than that.</summary>
internal sealed class RouteLog
{
    private Way? _last;

    public PrefixMap<Way> Table { get; } = new();

    public List<WayChange> Changes { get; private set; } = [];

    /// <summary>How many changes have given a route other next hops.</summary>
    public long Moves { get; private set; }

    public void Set(Prefix prefix, in CandidateRoute? best, bool isInstalled)
    {
        if (best is not { } route)
        {
            if (Table.Remove(prefix, out var gone))
                Changes.Add(new(prefix, gone, null));
            return;
        }

        ref var slot = ref Table.Slot(prefix);
        if (slot is not null && slot.IsFiltered != isInstalled && slot.Route == route)
            return;
        if (_last is null || _last.IsFiltered == isInstalled || _last.Route != route)
            _last = new(route, !isInstalled);
        if (slot is not null && slot.Route.Paths.NextHops != route.Paths.NextHops)
            Moves++;
        Changes.Add(new(prefix, slot, _last));
        slot = _last;
    }

    public List<WayChange> Take()
    {
        var changes = Changes;
        Changes = [];
        Table.Shrink();
        return changes;
    }
}
