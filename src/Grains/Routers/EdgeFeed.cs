using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Grains.Routers;

/// <summary>An instance's traffic with one edge: links come in, and routes go out one batch at a time.</summary>
internal sealed class EdgeFeed : IDisposable
{
    private static readonly ForwardingChanges NoChanges = new(Restart: false, [], [], [], Sweep: false);

    private readonly InstanceScope _scope;
    private readonly BackgroundWork _background;
    private readonly Router _router;
    private readonly EdgeName _name;
    private readonly IEdge _edge;
    private readonly Action _changed;
    private readonly Pump _installing;

    /// <summary>Where its routes on this edge are. Once the router has left the edge, its configuration may name another's table.</summary>
    private KernelSettings _table;
    private EdgeAbilities _abilities;
    private BackgroundWork? _conflictWatch;
    private bool _isConnected;
    private bool _hasTrouble;
    private bool _mustAsk;

    /// <param name="changed">Called after each input to the router.</param>
    /// <param name="earlierRelease">Of a feed that the router had to this edge before. It would remove this one's routes.</param>
    public EdgeFeed(InstanceScope scope, BackgroundWork background, Router router, EdgeName name, Action changed, Task earlierRelease)
    {
        _scope = scope;
        _background = background;
        _router = router;
        _name = name;
        _changed = changed;
        _edge = scope.Edge(name);
        _installing = new(background, InstallAll);
        _table = router.Configuration.Kernel;
        Kernel = new(scope, background, router, name, changed);
        _ = background.Run(() => Watch(earlierRelease));
    }

    public KernelRouteFeed Kernel { get; }

    /// <summary>The edge has neither answered nor been given up, so nobody knows yet which of its interfaces should run.</summary>
    public bool IsPending { get; private set; } = true;

    private string Subject => $"edge {_name}";

    /// <summary>An edge of release 0.1.0 would take any instance's requests for OSPFv2's, so it gets none of another's.</summary>
    private bool IsServed => _scope.Protocol == RoutingProtocol.Ospfv2 || _abilities.HasFlag(EdgeAbilities.Ospfv3);

    public void Kick() => _installing.Kick();

    /// <summary>Call it when the configuration has changed.</summary>
    public void FollowConfiguration()
    {
        Kernel.Follow(IsServed);
        ReviewLinks();
    }

    /// <summary>The edge mends routes by itself, and says so only when it is asked.</summary>
    public void Review()
    {
        _mustAsk |= _hasTrouble;
        Kick();
    }

    /// <summary>Removes the router's routes from the edge, and ends. False if the edge could not be told.</summary>
    public async Task<bool> Release()
    {
        var installing = _installing.Idle;
        Dispose();
        if (!IsServed)
            return !IsPending && _isConnected;

        await installing.EndsWithin(TimeLimits.DepartureStep, _background.Time);
        var everything = NoChanges with { Restart = true, Sweep = true };
        var request = new InstallRoutes(_scope.Key, _scope.Router.Epoch, _table, everything, Release: true);
        var released = _edge.Ask(request, CancellationToken.None);
        return await released.EndsWithin(TimeLimits.DepartureStep, _background.Time) && released.Exception is null;
    }

    public void Dispose()
    {
        _background.Dispose();
        _scope.ClearAlarms(Subject);
        Kernel.Dispose();
    }

    private static ValueList<Link> LinksOf(LinkView view) => view.Abilities.HasFlag(EdgeAbilities.RoutePolicy)
        ? view.Links
        : [.. view.Links.Select(link => link with { NeedsGateway = true })];

    private async Task Watch(Task earlierRelease)
    {
        // Whoever made this feed has not finished its turn.
        await Task.Yield();
        await earlierRelease;
        var view = new LinkView(Guid.Empty, 0, []);
        var awaySince = _background.Now;
        var failures = 0;
        while (!_background.HasEnded)
        {
            try
            {
                var next = await _edge.Ask(new WatchLinks(_isConnected ? view.Instance : Guid.Empty, view.Revision), _background.Ending);
                if (_background.HasEnded)
                    return;
                if (next.Instance != view.Instance && _router.Links.ContainsKey(_name))
                    _router.Kernels.Restart(_name, _background.Now);
                _abilities = next.Abilities;
                if (!_isConnected || next.Instance != view.Instance)
                    Kernel.StartOver(IsServed);
                _router.SetLinks(_name, IsServed ? LinksOf(next) : [], _background.Now);
                if (!_isConnected || next.Instance != view.Instance)
                    FollowConflicts();
                view = next;
                awaySince = Instant.Never;
                failures = 0;
                _isConnected = true;
                IsPending = false;
                _scope.Alarm(AlarmKind.EdgeUnavailable, null, Subject);
                ReviewLinks();
                _scope.Trace.Blame(next.Trace);
                _changed();
            }
            catch (EdgeException failure)
            {
                awaySince = Instant.Earliest(awaySince, _background.Now);
                _isConnected = false;
                NoteAbsence(_background.Now - awaySince, failure);
                await _background.BackOff(Math.Min(failures++, 3));
            }
        }
    }

    private void ReviewLinks()
    {
        if (!_router.Links.TryGetValue(_name, out var links))
            return;

        _scope.Alarm(AlarmKind.LinkMissing, IsServed ? MissingLinks.On(_name, links, _router.Configuration)?.Message : null, Subject);
        var ignored = IgnoredSettings().ToList();
        var outdated = $"Edge {_name} is of an earlier release, and ignores {Names.List(ignored)}. Upgrade it.";
        _scope.Alarm(AlarmKind.EdgeOutdated, ignored.Count > 0 ? outdated : null, Subject);
    }

    private IEnumerable<string> IgnoredSettings()
    {
        var kernel = _router.Configuration.Kernel;
        if (!IsServed)
            yield return "OSPFv3";
        if (!_abilities.HasFlag(EdgeAbilities.SharedKernel) && kernel.Protocol != KernelSettings.OspfProtocol)
            yield return "`kernel.protocol`";
        if (!_abilities.HasFlag(EdgeAbilities.SharedKernel) && kernel.SourceAddress is not null)
            yield return "`kernel.source-address`";
        var rules = _router.Configuration.Areas.SelectMany(area => area.Interfaces).Where(rule => rule.Pattern.Edge == _name);
        if (!_abilities.HasFlag(EdgeAbilities.Bfd) && rules.Any(rule => rule.Settings.Bfd is not null))
            yield return "`bfd`";
        if (_abilities.HasFlag(EdgeAbilities.RoutePolicy))
            yield break;

        var externals = _router.Configuration.Externals;
        if (rules.Any(rule => rule.Settings.ReferenceBandwidth is not null))
            yield return "its links' speeds";
        if (externals.Static.Any(route => route.Device?.Edge == _name && route.Gateways.Count == 0))
            yield return "static routes with no gateway";
        if (externals.NeedsKernelGateways() || externals.Kernel?.Filter.NeedsPaths() == true)
            yield return "the protocols, links and gateways of its kernel's routes";
    }

    private void FollowConflicts()
    {
        _conflictWatch?.Dispose();
        var part = _background.Part();
        _conflictWatch = part;
        if (IsServed && _abilities.HasFlag(EdgeAbilities.SharedKernel))
            _ = part.Run(() => WatchConflicts(part));
    }

    private async Task WatchConflicts(BackgroundWork part)
    {
        var seen = Guid.Empty;
        while (!part.HasEnded)
        {
            try
            {
                var view = await _edge.Ask(new WatchConflicts(_scope.Key, seen), part.Ending);
                seen = view.Revision;
                if (!part.HasEnded)
                    _router.Kernels.SetConflicts(_name, view.Conflicts);
            }
            catch (EdgeException) when (!part.HasEnded)
            {
                await part.Delay(TimeLimits.EdgeWait);
            }
        }
    }

    private void NoteAbsence(TimeSpan away, EdgeException failure)
    {
        if (away > TimeLimits.EdgeAbsence && !_background.HasEnded)
            _scope.Alarm(AlarmKind.EdgeUnavailable, $"{failure.Message} Its interfaces cannot send or receive.", Subject);

        // By now the neighbors on that edge have given up, so its links count as gone.
        if (away > _router.Configuration.LongestDeadInterval() + TimeLimits.EdgeAbsence
            && (IsPending || _router.Links.ContainsKey(_name)))
        {
            IsPending = false;
            _router.ForgetEdge(_name, _background.Now);
            _changed();
        }
    }

    private async Task InstallAll()
    {
        for (var failures = 0; _isConnected && !_background.HasEnded;)
        {
            if (!IsServed || (_router.Kernels.TakeChanges(_name) ?? (_mustAsk ? NoChanges : null)) is not { } changes)
                return;

            try
            {
                _mustAsk = false;
                _table = _router.Kernels.SettingsFor(_name);
                var request = new InstallRoutes(_scope.Key, _scope.Router.Epoch, _table, changes);
                var reply = await _scope.Trace.Install(_router, _name, _edge, request);
                if (_background.HasEnded)
                    return;
                if (changes.Restart && reply.HasStaleRoutes)
                {
                    _router.Kernels.KeepForwarding(_name);
                }
                else if (changes.Restart && _router.IsRestarting)
                {
                    _router.Recovery.EndRestart(RestartOutcome.ForwardingLost, _background.Now);
                    _changed();
                }

                _scope.Router.History.Installed(_scope.Protocol);
                _hasTrouble = reply.Trouble is not null;
                _scope.Alarm(AlarmKind.RoutesNotInstalled, reply.Trouble, Subject);
            }
            catch (EdgeException failure) when (failure.IsTransient() && !_background.HasEnded)
            {
                if (failure is EdgeRefusedException { Kind: RefusalKind.Failed })
                    _scope.Alarm(AlarmKind.RoutesNotInstalled, failure.Message, Subject);
                if (_router.Links.ContainsKey(_name))
                    _router.Kernels.Restart(_name, _background.Now);
                await _background.BackOff(failures++);
            }
        }
    }
}
