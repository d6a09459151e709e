using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Routers;

/// <summary>
/// One router: its interfaces' plans, its database, its own LSAs and its routes. After any input its host calls <see cref="Tick"/>,
/// and then carries off the orders for interfaces and the changes for edges, one batch at a time for each.
/// </summary>
public sealed class Router
{
    private static readonly TimeSpan SettlePoll = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestSettling = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan LongestResuming = TimeSpan.FromSeconds(8);

    private readonly Dictionary<EdgeName, ValueList<Link>> _links = [];
    private readonly AttachmentTable _attachments = new();
    private readonly RoutingTable _routing = new();
    private readonly LinkStateDatabase _database;
    private readonly Flooder _flooder;
    private readonly Originator _originator;
    private List<OwnTopology> _topology = [];
    private bool _topologyChanged = true;
    private Instant _adjacencyChangedAt = Instant.LongAgo;
    private Instant _settleAt = Instant.Never;
    private Instant _settleBy;
    private Instant _resumeBy = Instant.Never;
    private bool _missedNothing;

    public Router(RouterConfiguration configuration, Instant now)
    {
        _database = new(LsaChanged);
        (_flooder, _originator, Configuration) = (new(_database), new(_database), configuration);
        Journal = new(_database);
        Plan(now);
    }

    public RouterConfiguration Configuration { get; private set; }

    public Journal Journal { get; }

    /// <summary>It neither originates nor calculates before its interfaces have said what became of their adjacencies.</summary>
    public bool IsResuming => _resumeBy != Instant.Never;

    public IReadOnlyDictionary<EdgeName, ValueList<Link>> Links => _links;

    public Departure Departure { get; private set; }

    public Instant NextWake => IsResuming ? _resumeBy : Instant.Earliest(
        Instant.Earliest(_database.NextExpiry, _originator.NextWake), Instant.Earliest(_routing.NextWake, _settleAt));

    /// <summary>Every neighbor has acknowledged that this router's LSAs are flushed.</summary>
    public bool HasWithdrawn =>
        Departure != Departure.None && _originator.IsSilent && _attachments.Acknowledged(_database.Version) == _database.Version;

    public IEnumerable<Route> Routes => _routing.Routes;

    public IEnumerable<PlannedInterface> Interfaces => _attachments.All.Select(attachment => new PlannedInterface(
        new(attachment.Name, attachment.Area, attachment.Settings, attachment.Link, attachment.Spec), attachment.State, attachment.Report));

    public IEnumerable<InterfaceName> InterfacesWithOrders => _attachments.WithOrders.Union(
        _attachments.All.Where(attachment => attachment.Flooded < _database.Version).Select(attachment => attachment.Name));

    public IEnumerable<EdgeName> EdgesWithChanges =>
        _routing.Forwarding.Feeds.Where(feed => feed.Value.HasChanges).Select(feed => feed.Key);

    public IEnumerable<ScopedLsa> Database(Instant now) => _database.Entries
        .Select(entry => new ScopedLsa(entry.Scope, entry.At(now)))
        .OrderBy(scoped => (scoped.Scope.Area?.Value ?? long.MaxValue, scoped.Lsa.Key.Order));

    /// <summary>Goes on from a predecessor's journal, which may be empty. Call it before any other input.</summary>
    /// <param name="next">Above any version that a predecessor can have reached.</param>
    public void Resume(IReadOnlyList<JournalSegment> journal, DatabaseVersion next, Moment now)
    {
        Journal.Restore(journal, next, scope => scope.Area is not { } id || Configuration.Areas.Any(area => area.Id == id), now);
        foreach (var entry in _database.Entries.Where(entry => entry.Lsa.Key.Advertiser == Configuration.RouterId))
            _originator.Reclaim(entry.Scope, entry.Lsa.Key, now.Instant);
        if (_database.Count > 0)
            (_resumeBy, _missedNothing) = (now.Instant + LongestResuming, true);
    }

    /// <summary>
    /// An interface has met this router for the first time, or again. False if it has seen changes that the database lacks,
    /// or missed some that the database no longer has: it must then resynchronise.
    /// </summary>
    /// <param name="continues">It had been running, or took over from a predecessor.</param>
    public bool Rejoin(InterfaceReport report, DatabaseVersion seen, bool continues, Instant now)
    {
        // A memento can be older than the last report. A flush did not wait for a neighbor that the router had counted out.
        var attachment = _attachments.Current(report.Identity);
        var missedFlush = report.Acknowledged < _database.LastRemoved && attachment?.HasCountedOut(report) == true;
        var vouched = Journal.Vouches(seen) && !missedFlush;
        _missedNothing &= vouched && continues;
        Take(report, now);
        RepeatOrders(report.Identity.Name);
        attachment?.AssumeExchange();
        return vouched;
    }

    public void Configure(RouterConfiguration configuration, Instant now)
    {
        var before = Configuration;
        Configuration = configuration;
        foreach (var area in before.Areas.Where(area => configuration.Areas.All(kept => kept.Id != area.Id)))
            _database.Abandon(new(area.Id));
        if (before.Kernel != configuration.Kernel)
        {
            foreach (var edge in _links.Keys)
                RestartForwarding(edge, now);
        }

        Plan(now);
    }

    public void SetLinks(EdgeName edge, ValueList<Link> links, Instant now)
    {
        if (!_links.ContainsKey(edge))
            RestartForwarding(edge, now);
        _links[edge] = links;
        Plan(now);
    }

    /// <summary>The edge has been away for so long that its links count as gone, or the router no longer uses it.</summary>
    public void ForgetEdge(EdgeName edge, Instant now)
    {
        _links.Remove(edge);
        _routing.Forwarding.Forget(edge);
        Plan(now);
    }

    public void Take(InterfaceReport report, Instant now)
    {
        if (_attachments.Current(report.Identity)?.Take(report) == true)
            (_topologyChanged, _adjacencyChangedAt) = (true, report.Adjacent.Count > 0 ? now : _adjacencyChangedAt);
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
        Plan(now);
        if (stage == Departure.Gone)
            Settle();
    }

    public void Tick(Instant now)
    {
        if (IsResuming)
        {
            var allHeard = Configuration.Edges().All(_links.ContainsKey)
                && _attachments.All.All(attachment => attachment.Spec is null || attachment.Report is not null);
            if (!allHeard && now < _resumeBy && Departure == Departure.None)
                return;
            (_resumeBy, _missedNothing) = (Instant.Never, _missedNothing && allHeard);
            _routing.TopologyChanged(now);
        }

        if (_topologyChanged)
            DescribeSelf(now);
        _database.Age(now);
        _originator.Tick(now);
        if (_database.HasFlushed && !_attachments.AnyExchange)
            _database.RemoveFlushed(_attachments.Acknowledged(_database.Version));
        _routing.Tick(_topology, _database, _attachments.OwnAddresses, now);
        _flooder.Tick(now);

        // With the whole database and every adjacency at hand, the first calculation is the complete table.
        if (_missedNothing && _routing.Calculations > 0)
        {
            _missedNothing = false;
            Settle();
        }

        if (now >= _settleAt)
        {
            _settleAt = now + SettlePoll;
            if (now >= _settleBy || HasConverged(now))
                Settle();
        }
    }

    public InterfaceOrders? TakeOrders(InterfaceName name, Instant now)
    {
        var (stop, spec) = _attachments.TakeOrders(name);
        FloodBatch? flood = null;
        if (_attachments[name] is { Flooded: { } flooded, Spec.Identity: var identity } attachment && flooded < _database.Version)
            attachment.Flooded = (flood = _flooder.After(flooded, identity, now) with { Gaps = Journal.Gaps }).Through;
        return stop || spec is not null || flood is not null ? new(stop, spec, flood) : null;
    }

    /// <summary>Orders did not arrive, or the interface has lost what it was told.</summary>
    public void RepeatOrders(InterfaceName name, InterfaceOrders? lost = null) => _attachments.Repeat(name, lost?.Stop == true);

    public ForwardingChanges? TakeChanges(EdgeName edge) =>
        _routing.Forwarding.Feeds.GetValueOrDefault(edge) is { HasChanges: true } feed ? feed.Take() : null;

    /// <summary>The edge may have missed changes: it is told the whole table again.</summary>
    public void RestartForwarding(EdgeName edge, Instant now)
    {
        var wasComplete = _routing.Forwarding.Feeds.GetValueOrDefault(edge)?.IsSettled == true;
        _routing.Forwarding.Restart(edge);
        if (wasComplete || Departure == Departure.Gone)
            _routing.Forwarding.Feeds[edge].Settle();
        else
            (_settleAt, _settleBy) = (now + SettlePoll, now + Configuration.LongestDeadInterval() + LongestSettling);
    }

    /// <summary>The edge still forwards by routes from before the restart.</summary>
    public void KeepForwarding(EdgeName edge) => _routing.Forwarding.Feeds.GetValueOrDefault(edge)?.HoldWithdrawals();

    private void Plan(Instant now)
    {
        _attachments.Follow(Departure == Departure.Gone ? [] : InterfacePlan.For(Configuration, _links), now);
        _topologyChanged = true;
        foreach (var (edge, feed) in _routing.Forwarding.Feeds)
            feed.Follow(EdgeView.Of(edge, _links.GetValueOrDefault(edge), Configuration.Fabric));
    }

    private void DescribeSelf(Instant now)
    {
        var (before, self) = (_topology, Configuration.RouterId);
        _topologyChanged = false;
        _topology = [.. Configuration.Areas.Select(area =>
            new OwnTopology(self, area.Id, OspfOptions.External, _attachments.All.Where(attachment => attachment.Area == area.Id)))];
        if (!before.SelectMany(area => area.Links).SequenceEqual(_topology.SelectMany(area => area.Links)))
            _routing.TopologyChanged(now);

        foreach (var (scope, key) in before.SelectMany(area => area.Lsas.Keys))
            _originator.Want(scope, key, null, now);
        foreach (var ((scope, key), content) in _topology.Where(_ => Departure == Departure.None).SelectMany(area => area.Lsas))
            _originator.Want(scope, key, content, now);
    }

    private void LsaChanged(DatabaseEntry? before, DatabaseEntry after)
    {
        // RFC 2328 §13.4: a network-LSA for one of our addresses is ours, whichever router ID it was made under.
        var key = after.Lsa.Key;
        var ours = key.Advertiser == Configuration.RouterId || (key.Type == LsaType.Network && _attachments.OwnAddresses.Contains(key.Id));
        if (ours && after.Origin is not null)
            _originator.Reclaim(after.Scope, key, after.InstalledAt);

        // The calculation does not read this router's own router-LSA. One that is leaving keeps forwarding until it is gone.
        if (key != LsaKey.OfRouter(Configuration.RouterId) && Departure == Departure.None)
            _routing.LsaChanged(before?.Lsa, after.Lsa, after.InstalledAt);
    }

    /// <summary>
    /// Each interface has found its neighbors or waited for them, and they have had MinLSInterval to describe the new adjacencies.
    /// </summary>
    private bool HasConverged(Instant now) =>
        now - _adjacencyChangedAt > LsaTimers.MinInterval + LsaTimers.SafeGap
        && _attachments.All.All(attachment => attachment.Spec is null || (!attachment.IsForming && (attachment.Report?.Adjacent.Count > 0
            || now - attachment.StartedAt > TimeSpan.FromSeconds(attachment.Settings.DeadInterval + attachment.Settings.HelloInterval))));

    private void Settle()
    {
        _settleAt = Instant.Never;
        foreach (var feed in _routing.Forwarding.Feeds.Values.Where(feed => !feed.IsSettled))
            feed.Settle();
    }
}

/// <summary>The stages of a clean stop.</summary>
public enum Departure
{
    None,

    /// <summary>Its LSAs are flushed, so that the network routes around it while it still forwards.</summary>
    Withdrawing,

    /// <summary>Its interfaces are down and its routes removed.</summary>
    Gone,
}

public sealed record PlannedInterface(InterfacePlan Plan, InterfaceState State, InterfaceReport? Report);

public readonly record struct ScopedLsa(Scope Scope, Lsa Lsa);
