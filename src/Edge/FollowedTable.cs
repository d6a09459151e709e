using Pawl.Interfaces.Edges;
using Pawl.Protocol.Routing;

namespace Pawl.Edge;

/// <summary>Other programs' routes in one kernel table, and what has changed in its last revisions. Safe to call from any thread.</summary>
internal sealed class FollowedTable
{
    /// <summary>Whoever is further behind gets the whole table.</summary>
    private const int MaxRevisions = 32;

    private const int MaxChangedPrefixes = KernelRouteView.MaxPrefixes / MaxRevisions;

    private readonly Lock _lock = new();
    private readonly Watched<Revision> _revision = new();
    private readonly PrefixMap<HostPath> _routes = new();
    private readonly Queue<(Guid From, List<Prefix> Changed)> _steps = [];

    public void Take(HostRouteChanges news)
    {
        lock (_lock)
        {
            // Nothing is known until the first listing.
            if (_revision.Value is null && !news.IsWhole)
                return;

            List<Prefix> changed = [];
            var removed = news.IsWhole ? [.. _routes.Keys.Except(news.Routes.Select(route => route.Prefix))] : news.Removed;
            changed.AddRange(removed.Where(_routes.Remove));
            foreach (var (prefix, path) in news.Routes.Where(route => _routes.GetValueOrDefault(route.Prefix) != route.Path))
            {
                _routes[prefix] = path!;
                changed.Add(prefix);
            }

            if (changed.Count > 0 || _revision.Value is null)
                Advance(changed);
        }
    }

    /// <summary>Waits until it differs from what the asker has. Null if it has too many routes to be sent.</summary>
    public async Task<KernelRouteView?> Next(WatchKernelRoutes request, CancellationToken cancellation)
    {
        await _revision.Next(revision => revision.Id == request.Revision, cancellation);
        lock (_lock)
        {
            if (_routes.Count > KernelRouteView.MaxPrefixes)
                return null;

            var missed = request.TakesChanges ? _steps.SkipWhile(step => step.From != request.Revision).ToList() : [];
            var prefixes = missed is [] ? _routes.Keys : missed.SelectMany(step => step.Changed).Distinct();
            var isThere = prefixes.Order().ToLookup(_routes.ContainsKey);
            var view = KernelRouteView.Of(_revision.Value!.Id, [.. isThere[true].Select(prefix => new HostRoute(prefix, _routes[prefix]))]);
            return view with { IsPartial = missed is not [], Removed = [.. isThere[false]] };
        }
    }

    private void Advance(List<Prefix> changed)
    {
        if (_revision.Value is { } last && changed.Count <= MaxChangedPrefixes)
            _steps.Enqueue((last.Id, changed));
        else
            _steps.Clear();
        if (_steps.Count > MaxRevisions)
            _steps.Dequeue();
        _revision.Set(new(Guid.NewGuid()));
    }

    private sealed record Revision(Guid Id);
}
