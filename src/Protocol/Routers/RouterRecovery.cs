using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Takeover;

namespace Pawl.Protocol.Routers;

/// <summary>How a <see cref="Router"/> goes on from a predecessor: from its journal, or by a graceful restart.</summary>
public sealed class RouterRecovery
{
    private readonly Router _router;
    private readonly LinkStateDatabase _database;
    private readonly AttachmentTable _attachments;
    private readonly Originator _originator;
    private readonly OwnLsas _own;
    private readonly StubRouter _stubRouter;

    internal RouterRecovery(
        Router router, LinkStateDatabase database, AttachmentTable attachments, Originator originator, OwnLsas own, StubRouter stubRouter)
    {
        _router = router;
        _database = database;
        _attachments = attachments;
        _originator = originator;
        _own = own;
        _stubRouter = stubRouter;
        Graceful = new(attachments, database, originator);
    }

    /// <summary>Null unless a graceful restart has ended.</summary>
    public RestartOutcome? RestartOutcome => Graceful.Outcome;

    /// <summary>The neighbors have acknowledged what <see cref="AnnounceRestart"/> said.</summary>
    public bool HasAnnouncedRestart => Graceful.IsAnnounced;

    internal FailoverWait Wait { get; } = new();

    internal GracefulRestart Graceful { get; }

    internal FormerLsas Former { get; } = new();

    internal List<InheritedId> InheritedIds { get; private set; } = [];

    private RouterId Self => _router.Configuration.RouterId;

    /// <summary>
    /// Goes on from a predecessor's journal, which may be empty. Call it before any other input, and repeat
    /// <see cref="Router.SetAnnouncements"/> and <see cref="Router.SetDrained"/> before the first <see cref="Router.Tick"/>:
    /// the journal holds neither.
    /// </summary>
    /// <param name="next">Above any version that a predecessor can have reached.</param>
    public void Resume(IReadOnlyList<JournalSegment> journal, DatabaseVersion next, Moment now)
    {
        _router.Journal.Restore(journal, next, _router.Configuration, now);
        foreach (var entry in _database.Entries.Where(entry => entry.Lsa.Key.Advertiser == Self))
        {
            _own.Adopt(entry, now.Instant);
            if (entry.Lsa is { Key.Type: LsaType.Router, IsMaxAge: false })
                _stubRouter.Resume(entry.Lsa);
        }

        // The router ID has changed since the journal was written.
        var renamed = _database.Entries
            .Where(entry => entry is { Origin: null, Lsa.IsMaxAge: false } && entry.Lsa.Key.Advertiser != Self).ToList();
        Former.Remember(renamed, now.Instant);
        renamed.ForEach(entry => _originator.Reclaim(entry.Scope, entry.Lsa.Key, now.Instant));
        if (_database.Count > 0)
            Wait.Begin(now.Instant);
    }

    /// <summary>After <see cref="Resume"/>: the kernel may hold routes that the predecessor had yet to learn again.</summary>
    public void DoubtPredecessor() => Wait.Rejoin(isWhole: false);

    /// <summary>
    /// An interface has met this router for the first time, or again. False if it has seen changes that the database lacks,
    /// or missed some that the database no longer has: it must then resynchronise.
    /// </summary>
    /// <param name="continues">The interface was already running, or has resumed from a checkpoint.</param>
    public bool Rejoin(InterfaceReport report, DatabaseVersion seen, bool continues, Instant now)
    {
        // An interface can resume from a checkpoint that is older than its last report, and so revive a neighbor that the router had
        // dropped. Flushed LSAs were removed without waiting for that neighbor.
        var attachment = _attachments.Current(report.Identity);
        var missedFlush = report.Acknowledged < _database.LastRemoved && attachment?.RevivesNeighbor(report) == true;
        var isCovered = _router.Journal.Covers(seen) && !missedFlush
            && !_router.Configuration.Protocol.Dialect.HasForgottenLink(report, seen, _database);
        Wait.Rejoin(isWhole: isCovered && continues);
        _router.Take(report, now);
        _router.RepeatOrders(report.Identity.Name);
        attachment?.AssumeExchange();
        return isCovered;
    }

    /// <summary>RFC 3623 §2.1: asks the neighbors for a grace period. Returns them, for the next process.</summary>
    public ValueList<RestartNeighbor> AnnounceRestart(Instant now) =>
        Graceful.Announce(_router.Configuration.GracefulRestart.Period, now);

    /// <summary>RFC 3623 §2: comes back within the grace period. Call it before any other input.</summary>
    public void Restart(ValueList<RestartNeighbor> neighbors, TimeSpan graceLeft, bool wasAnnounced, Instant now)
    {
        Graceful.Begin(neighbors, graceLeft, _router.Configuration.LongestDeadInterval() * 3, wasAnnounced, now);
        _stubRouter.SkipStart();
    }

    /// <summary>RFC 5187 §3.2: it keeps the interface IDs of the daemon that it has replaced. Call it before it has links.</summary>
    public void Inherit(IEnumerable<InheritedId> ids) => InheritedIds = [.. ids];

    /// <summary>Ends a graceful restart, if one is under way.</summary>
    public void EndRestart(RestartOutcome outcome, Instant now)
    {
        if (!Graceful.IsUnderWay)
            return;

        foreach (var entry in _database.Entries.Where(entry => entry.Lsa.Key.Advertiser == Self))
            _own.KeepId(entry, now);
        Graceful.End(outcome);
        _router.PlanAndCalculate(now);
    }
}
