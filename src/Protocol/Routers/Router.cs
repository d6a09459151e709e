using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Routers;

/// <summary>
/// One instance of OSPF, without I/O: its interfaces, its database, its own LSAs and its routes. After any input its host calls
/// <see cref="Tick"/>, and then takes the orders for interfaces and the route changes for edges, one batch at a time for each.
/// </summary>
public sealed class Router
{
    private const int MaxHostNames = 20_000;

    private readonly Dictionary<EdgeName, ValueList<Link>> _links = [];
    private readonly AttachmentTable _attachments;
    private readonly RoutingTable _routing;
    private readonly DuplicateIdWatch _duplicates = new();
    private readonly LinkStateDatabase _database;
    private readonly Overflow _overflow;
    private readonly Flooder _flooder;
    private readonly Originator _originator;
    private readonly OwnLsas _own;
    private readonly StubRouter _stubRouter;
    private readonly ConvergenceDetector _convergence;
    private readonly VirtualLinks _virtual;
    private LocalTopology? _localTopology;
    private bool _topologyChanged = true;
    private bool _linksChanged = true;

    /// <param name="configuration">From <see cref="RouterConfiguration.For"/>, like each later one.</param>
    public Router(RouterConfiguration configuration, Instant now)
    {
        _attachments = new(configuration.Protocol.Family);
        _routing = new(configuration.Protocol);
        _database = new(LsaChanged);
        _overflow = new(_database);
        _flooder = new(_database, _overflow);
        _originator = new(_database, _overflow, configuration.Protocol);
        Configuration = configuration;
        _own = new(_originator, _routing);
        _stubRouter = new(now);
        _convergence = new(_attachments, _routing.Forwarding);
        Journal = new(_database);
        _virtual = new(_attachments, _database);
        Recovery = new(this, _database, _attachments, _originator, _own, _stubRouter);
        Kernels = new(this, _routing.Forwarding, _convergence);
        Tables = new(_database, _routing);
        Plan(now);
    }

    public RouterConfiguration Configuration { get; private set; }

    public Journal Journal { get; }

    public RouterRecovery Recovery { get; }

    /// <summary>
    /// After a failover, the router neither originates LSAs nor calculates routes until its interfaces have reported their adjacencies.
    /// </summary>
    public bool IsResuming => Recovery.Wait.IsUnderWay;

    public IReadOnlyDictionary<EdgeName, ValueList<Link>> Links => _links;

    public Departure Departure { get; private set; }

    public Instant NextWake => IsResuming ? Recovery.Wait.EndsBy : Instant.Earliest(
        Instant.Earliest(_database.NextExpiry, _own.NextWake),
        Instant.Earliest(
            _routing.NextWake, Instant.Earliest(IsRestarting ? Recovery.Graceful.NextWake : _convergence.NextWake, _stubRouter.NextWake)));

    /// <summary>It asks not to be used for transit: it is drained, starting, or configured so.</summary>
    public bool IsStubRouter => _localTopology?.IsStubRouter == true;

    /// <summary>Every neighbor has acknowledged that this router's LSAs are flushed.</summary>
    public bool HasWithdrawn =>
        Departure != Departure.None && _originator.IsSilent && _attachments.Acknowledged(_database.Version) == _database.Version;

    /// <summary>It is back from a graceful restart, and changes neither its LSAs nor the kernel's routes yet.</summary>
    public bool IsRestarting => Recovery.Graceful.IsUnderWay;

    /// <summary>Limited, because they all go into one message and the network decides how many there are.</summary>
    public IEnumerable<NamedRouter> HostNames => NamedRouter.In(_database).Take(MaxHostNames);

    /// <summary>How often it has built its shortest-path trees.</summary>
    public long FullCalculations => _routing.Calculations;

    /// <summary>Something has changed, and a full calculation waits for its back-off.</summary>
    public bool IsCalculationDue => _routing.NextWake != Instant.Never;

    /// <summary>What an operator should know of a database that has reached a limit; else null.</summary>
    public string? DatabaseTrouble => _overflow.Trouble ?? _own.Trouble;

    public RouterStatistics Statistics => new([.. _database.Counts], _routing.Forwarding.Count, _routing.Forwarding.FullRoutes)
    {
        Protocol = Configuration.Protocol,
    };

    /// <summary>The routes and the database in pages, which is how an operator's requests must read them.</summary>
    public RouterTables Tables { get; }

    public IEnumerable<Route> Routes => _routing.Routes;

    public IEnumerable<PlannedInterface> Interfaces => _attachments.All.Select(it => new PlannedInterface(
        new(it.Name, it.Area, it.Settings, it.Link, it.Spec) { Protocol = Configuration.Protocol }, it.State, it.Report));

    public IEnumerable<InterfaceName> InterfacesWithOrders => _attachments.WithOrders.Union(
        _attachments.All.Where(attachment => attachment.Flooded < _database.Version).Select(attachment => attachment.Name));

    public EdgeKernels Kernels { get; }

    internal AttachmentTable Attachments => _attachments;

    internal LinkStateDatabase Lsas => _database;

    internal RoutingTable Table => _routing;

    private bool HasHeardAll => Configuration.Edges().All(_links.ContainsKey)
        && (!Configuration.Externals.NeedsKernelRoutes() || Configuration.Edges().All(_own.Sources.KnowsKernelOf))
        && !_attachments.AnyUnheard;

    public IEnumerable<ScopedLsa> Database(Instant now) => _database.Entries
        .Select(entry => new ScopedLsa(entry.Scope, entry.At(now)))
        .OrderBy(scoped => (scoped.Scope.Area?.Value ?? long.MaxValue, scoped.Lsa.Key.Order));

    /// <summary>The alarms that take some searching, each with its message or null. Ask about once a second.</summary>
    public (AlarmKind Kind, string? Message)[] Troubles(Instant now) =>
    [
        (AlarmKind.DuplicateRouterId, _duplicates.Trouble(Configuration.RouterId, now)),
        (AlarmKind.ExternalsNotOriginated, _own.ExternalsTrouble),
        (AlarmKind.ForwardingDisabled, HostTroubles.ForwardingDisabled(this, _attachments)),
        (AlarmKind.AddressMissing, HostTroubles.SourceAddressMissing(this) ?? _own.ForwardingAddressTrouble),
        (AlarmKind.RouteHidden, Kernels.Describe(ConflictKind.Hidden)),
        (AlarmKind.RouteDisplaced, Kernels.Describe(ConflictKind.Displacing)),
    ];

    /// <summary>While the router resumes, a virtual link must wait to rejoin until the interfaces below it have.</summary>
    public bool IsUndecided(InterfaceName name) => name.IsVirtual && IsResuming && !Recovery.Wait.HasFoundVirtualPaths;

    /// <summary>Why the router has the route that it has to a prefix, or none.</summary>
    public RouteExplanation Explain(Prefix prefix) => _routing.Inside is { } inside
        ? new Explainer(_routing, inside, _database, new(_routing, inside, _own.Sources)).Explain(prefix)
        : new(prefix, null, false, false, []) { Protocol = Configuration.Protocol };

    public void Configure(RouterConfiguration configuration, Instant now)
    {
        var before = Configuration;
        Configuration = configuration;
        if (before.RouterId != configuration.RouterId)
            Recovery.Former.Remember(_database.Entries.Where(entry => entry.Lsa.Key.Advertiser == before.RouterId), now);
        foreach (var entry in Scope.Of(before).Except(Scope.Of(configuration)).SelectMany(left => _database.Abandon(left.Scope)))
        {
            _routing.LsaChanged(entry, null, now);
            if (entry.Lsa.Key.Advertiser == before.RouterId)
                _originator.Reclaim(entry.Scope, entry.Lsa.Key, now);
        }

        Plan(now);
    }

    public void SetLinks(EdgeName edge, ValueList<Link> links, Instant now)
    {
        _links[edge] = links;
        Plan(now);
    }

    /// <summary>
    /// Replaces the routes of an edge's kernel that may be redistributed, which are neither Pawl's own nor connected. While
    /// <see cref="ExternalConfiguration.NeedsKernelRoutes"/> holds, a router that resumes waits for those of every edge.
    /// </summary>
    public void SetKernelRoutes(EdgeName edge, IEnumerable<HostRoute>? routes) => _own.Sources.SetKernelRoutes(edge, routes);

    /// <inheritdoc cref="ExternalSources.TryChangeKernelRoutes"/>
    public bool TryChangeKernelRoutes(EdgeName edge, IEnumerable<HostRoute> routes, IEnumerable<Prefix> removed) =>
        _own.Sources.TryChangeKernelRoutes(edge, routes, removed);

    /// <summary>Replaces the prefixes announced at run time. Only those that differ make an LSA.</summary>
    public void SetAnnouncements(IEnumerable<Announcement> announcements)
    {
        var wasAnnouncing = _own.Sources.IsAnnouncing;
        _own.Sources.SetAnnouncements(announcements);
        _topologyChanged |= wasAnnouncing != _own.Sources.IsAnnouncing;
    }

    /// <summary>A drained router is a stub router (RFC 6987): it stays reachable, and carries only what has no other way.</summary>
    public void SetDrained(bool isDrained) => _stubRouter.IsDrained = isDrained;

    /// <summary>The edge has been away for so long that its links count as gone, or the router no longer uses it.</summary>
    public void ForgetEdge(EdgeName edge, Instant now)
    {
        _links.Remove(edge);
        Kernels.Forget(edge);
        _own.Sources.SetKernelRoutes(edge, null);
        Plan(now);
    }

    public void Take(InterfaceReport report, Instant now)
    {
        if (_attachments.Current(report.Identity)?.Take(report) != true)
            return;
        _topologyChanged = true;
        if (report.Adjacent.Count > 0)
            _convergence.AdjacencyChanged(now);
    }

    public DatabaseAnswer Answer(DatabaseQuery query, Instant now)
    {
        var attachment = _attachments.Current(query.Interface);
        if (query is Summarize)
            attachment?.BeginExchange(_database.Version);
        var answer = (query, attachment) switch
        {
            (Summarize, not null) => _flooder.Summarize(query.Interface, now),
            (Lookup lookup, not null) => _flooder.Look(lookup, now),
            (Install install, not null) => _flooder.Receive(install, _attachments.AnyExchange, now),
            _ => new Refused(),
        };
        return answer with { AsOf = _database.Version, Gaps = Journal.Gaps };
    }

    /// <summary>Moves on to a later stage of a clean stop.</summary>
    public void Depart(Departure stage, Instant now)
    {
        Departure = stage;
        Recovery.Graceful.Retract(now);
        Recovery.EndRestart(RestartOutcome.Stopped, now);
        Plan(now);
        if (stage != Departure.None)
            _own.Withdraw(now);
        if (stage != Departure.Gone)
            return;
        _routing.ClearAggregates();
        _convergence.End();
    }

    public void Tick(Instant now)
    {
        if (IsResuming)
        {
            if (!Recovery.Wait.HasFoundVirtualPaths && HasHeardAll)
            {
                Recovery.Wait.HasFoundVirtualPaths = true;
                if (_virtual.FindPaths(Configuration, null))
                    Plan(now);
            }
            var allHeard = HasHeardAll;
            if (!allHeard && now < Recovery.Wait.EndsBy && Departure == Departure.None)
                return;
            Recovery.Wait.End(allHeard);
            _routing.TopologyChanged(now);
        }

        var local = DescribeSelf(now);
        _database.Age(now);

        // The calculation reads this router's network-LSAs, and its summaries and externals follow from the calculation.
        _originator.Tick(now);
        var recalculated = _routing.Tick(local, _database, now);
        _own.Follow(recalculated, now);
        if (recalculated.IsFull && _virtual.FindPaths(Configuration, _routing.Inside))
        {
            Plan(now);
            DescribeSelf(now);
        }

        if (IsRestarting && Recovery.Graceful.Judge(Configuration.RouterId, HasHeardAll && !IsCalculationDue, now) is { } outcome)
            Recovery.EndRestart(outcome, now);
        _originator.Tick(now);

        if (_database.HasFlushed && MayForgetFlushed(now))
            _database.RemoveFlushed(_attachments.Acknowledged(_database.Version));
        _flooder.Tick(now);

        // With the whole database and every adjacency at hand, the first calculation is the complete table.
        if (_routing.Calculations > 0 && Recovery.Wait.TakeWhole())
            _convergence.End();
        if (!IsRestarting)
            _convergence.Tick(IsCalculationDue, now);
    }

    public InterfaceOrders? TakeOrders(InterfaceName name, Instant now)
    {
        var (stop, spec) = _attachments.TakeOrders(name);
        FloodBatch? flood = null;
        if (_attachments[name] is { Flooded: { } flooded, Spec.Identity: var identity } attachment && flooded < _database.Version)
        {
            flood = _flooder.After(flooded, identity, now) with { Gaps = Journal.Gaps };
            attachment.Flooded = flood.Through;
        }

        return stop || spec is not null || flood is not null ? new(stop, spec, flood) : null;
    }

    /// <summary>Orders did not arrive, or the interface has lost what it was told.</summary>
    public void RepeatOrders(InterfaceName name, InterfaceOrders? lost = null)
    {
        if (!IsUndecided(name))
            _attachments.Repeat(name, lost?.Stop == true);
    }

    internal void PlanAndCalculate(Instant now)
    {
        Plan(now);
        _routing.TopologyChanged(now);
    }

    /// <summary>RFC 2328 §14. A neighbor whose LSAs are refused stays in Loading, so waiting for it would never make room.</summary>
    private bool MayForgetFlushed(Instant now) =>
        _overflow.IsRefusing || !(_attachments.AnyExchange || (Recovery.Wait.LeasesMayRun(now) && _attachments.AnyUnheard));

    private void Plan(Instant now)
    {
        var role = IsRestarting ? RestartRole.Restarting : Configuration.GracefulRestart.Helper ? RestartRole.Helps : RestartRole.None;
        var plans = Departure == Departure.Gone ? [] : InterfacePlan.For(Configuration, _links, _virtual.Paths, Recovery.InheritedIds);
        _attachments.Follow(plans, role, Recovery.Graceful.UnplannedGrace, now);
        _overflow.Configure(Configuration.Database, Configuration.RouterId, now);
        var timers = Configuration.LsaTimers ?? LsaTimers.Default;
        _originator.Configure(timers, now);
        _flooder.MinArrival = timers.MinArrival;
        _routing.Backoff.Timers = Configuration.SpfTimers ?? SpfTimers.Default;
        _topologyChanged = _linksChanged = true;
        Kernels.Follow(now);
    }

    private LocalTopology DescribeSelf(Instant now)
    {
        var isStubRouter = _stubRouter.Tick(Configuration.StubRouter, now);
        if (!_topologyChanged && _localTopology?.IsStubRouter == isStubRouter)
            return _localTopology;

        if (_linksChanged)
        {
            var statics = StaticRoutes.Resolve(Departure == Departure.Gone ? [] : Configuration.Externals.Static, _links);
            _routing.SetStatics(statics);
            _own.Sources.Follow(Configuration.Externals, statics, _links, _attachments);
            ForgetIdleLinks();
        }

        var local = new LocalTopology(Configuration, _attachments, _database, isStubRouter);
        if (_localTopology?.SaysTheSameAs(local) != true)
            _routing.TopologyChanged(now);

        // The sources of externals follow a new configuration at once, so its summaries and areas must too.
        if (!ReferenceEquals(_localTopology?.Configuration, Configuration))
            _routing.Backoff.SkipDelay(now);
        _own.Describe(local, now);
        _topologyChanged = _linksChanged = false;
        _localTopology = local;
        return local;
    }

    /// <summary>Removes the link-scoped LSAs of interfaces that no longer run.</summary>
    private void ForgetIdleLinks()
    {
        var running = _attachments.All.Where(it => it.Spec is not null).Select(it => Scope.OfLink(it.Spec!.Identity));
        foreach (var scope in _database.LinkScopes.Except(running).ToList())
            _database.Abandon(scope);
    }

    private void LsaChanged(DatabaseEntry? before, DatabaseEntry after)
    {
        var key = after.Lsa.Key;
        var ours = key.Advertiser == Configuration.RouterId
            || (after.Lsa.Format.OwnerOf(key) is { } owner && _attachments.OwnAddresses.Contains(owner));
        if (after.Origin is not null && (ours || Recovery.Former.Claims(after)))
            _originator.Reclaim(after.Scope, key, after.InstalledAt);
        if (after.Origin is not null && before?.Origin is null && key.Advertiser == Configuration.RouterId)
            _duplicates.Note(after);

        // A neighbor's link-LSA has its gateway, and prefixes that a DR passes on.
        _topologyChanged |= key.Type == LsaType.Link && key.Advertiser != Configuration.RouterId;

        // Of this router's own LSAs the calculation reads only those of networks. One that is leaving keeps forwarding until it is gone.
        var isRead = key.Advertiser != Configuration.RouterId || key.Type is LsaType.Network or LsaType.IntraAreaPrefix;
        if (isRead && Departure == Departure.None)
            _routing.LsaChanged(before, after, after.InstalledAt);
    }
}
