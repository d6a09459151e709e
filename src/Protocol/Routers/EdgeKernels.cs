using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Routers;

/// <summary>The kernels of a router's edges: what each has yet to be told, and what has become of the routes there.</summary>
public sealed class EdgeKernels
{
    private readonly Dictionary<EdgeName, KernelSettings> _settings = [];
    private readonly Dictionary<EdgeName, Dictionary<Prefix, RouteConflict>> _conflicts = [];
    private readonly Router _router;
    private readonly ForwardingTable _forwarding;
    private readonly ConvergenceDetector _convergence;

    internal EdgeKernels(Router router, ForwardingTable forwarding, ConvergenceDetector convergence)
    {
        _router = router;
        _forwarding = forwarding;
        _convergence = convergence;
    }

    public IEnumerable<EdgeName> WithChanges => _forwarding.Feeds.Where(feed => MayTake(feed.Value)).Select(feed => feed.Key);

    /// <summary>The kernel refuses a route whose source address the host lacks, so an edge that lacks it gets none.</summary>
    public KernelSettings SettingsFor(EdgeName edge) => _settings.GetValueOrDefault(edge) ?? _router.Configuration.Kernel;

    public ForwardingChanges? TakeChanges(EdgeName edge) =>
        _forwarding.Feeds.GetValueOrDefault(edge) is { } feed && MayTake(feed) ? feed.Take() : null;

    /// <summary>The edge may have missed changes: it is told the whole table again.</summary>
    public void Restart(EdgeName edge, Instant now)
    {
        var wasComplete = _forwarding.Feeds.GetValueOrDefault(edge)?.IsComplete == true;
        _forwarding.Restart(edge);
        if (wasComplete || _router.Departure == Departure.Gone)
            _forwarding.Feeds[edge].MarkComplete();
        else
            _convergence.Begin(_router.Configuration.LongestDeadInterval(), now);
    }

    /// <summary>The edge still forwards by routes from before the restart.</summary>
    public void KeepForwarding(EdgeName edge) => _forwarding.Feeds.GetValueOrDefault(edge)?.HoldWithdrawals();

    public void SetConflicts(EdgeName edge, ValueList<RouteConflict> conflicts) =>
        _conflicts[edge] = conflicts.DistinctBy(conflict => conflict.Prefix).ToDictionary(conflict => conflict.Prefix);

    /// <summary>The route, with whether the kernels forward by it.</summary>
    public Route Annotate(Route route)
    {
        var isOwn = route.Type is RouteType.Static or RouteType.Discard;
        if (!isOwn && route.NextHops.Any(hop => hop.Address == IpAddress.None))
            return route with { Installed = true };
        if (!route.Prefix.IsRoutable)
            return route with { Installed = false, Hint = "Such a prefix is never routed." };
        var facts = new RouteFacts(route.Prefix, route.Protocol.Name(), route.NextHops, route.Tag ?? 0, route.Type);
        if (!isOwn && !_router.Configuration.InstallFilter.Judge(facts).Passes)
            return route with { Installed = false, Hint = "`kernel.filter` keeps it out of the kernel." };

        route = route with { Installed = _forwarding.Feeds.Count > 0 ? true : null };
        foreach (var (edge, feed) in _forwarding.Feeds)
        {
            var conflicts = _conflicts.GetValueOrDefault(edge);
            var where = edge == EdgeName.Default ? "" : $"On {edge}: ";
            if (feed.IsConnected(route.Prefix))
                return route with { Installed = false, Hint = $"{where}The host is on that subnet, and its connected route wins." };
            if (conflicts?.GetValueOrDefault(route.Prefix) is { } conflict)
                return route with { Installed = conflict.Kind == ConflictKind.Displacing, Hint = where + conflict.Explain() };
            if (conflicts is null or { Count: RouteConflict.MaxCount })
                route = route with { Installed = null };
        }

        return route;
    }

    /// <summary>A message on the conflicts of one kind; null if there is none.</summary>
    internal string? Describe(ConflictKind kind)
    {
        foreach (var (edge, conflicts) in _conflicts)
        {
            var count = conflicts.Values.Count(conflict => conflict.Kind == kind);
            if (count == 0)
                continue;
            var first = conflicts.Values.First(conflict => conflict.Kind == kind);
            var others = count > 1 ? $" `pawl show routes` lists {count - 1} more." : "";
            return $"The route to {first.Prefix}{(edge == EdgeName.Default ? "" : $" on {edge}")}: {first.Explain()}{others}";
        }

        return null;
    }

    /// <summary>Call it after each change of the configuration or of an edge's links.</summary>
    internal void Follow(Instant now)
    {
        foreach (var (edge, links) in _router.Links)
        {
            var wanted = _router.Configuration.Kernel;
            var hasSource = links.Any(link => link.AddressesOf(wanted.Instance.Family).Any(own => own.Local == wanted.SourceAddress));
            var settings = hasSource ? wanted : wanted with { SourceAddress = null };
            if (settings != _settings.GetValueOrDefault(edge))
                Restart(edge, now);
            _settings[edge] = settings;
            _forwarding.Feeds[edge].Follow(EdgeView.Of(edge, links, _router.Configuration));
        }
    }

    internal void Forget(EdgeName edge)
    {
        _forwarding.Forget(edge);
        _settings.Remove(edge);
        _conflicts.Remove(edge);
    }

    /// <summary>
    /// RFC 3623 §2 (2): during a graceful restart only the first batch goes to the edge. It has no learned route, and its answer says
    /// whether the kernel kept its routes.
    /// </summary>
    private bool MayTake(ForwardingFeed feed) => feed.HasChanges && !(_router.IsRestarting && feed.HasBegun);
}
