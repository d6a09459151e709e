using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>Decides the contents of all LSAs that a router originates: for its links, its summaries and its externals.</summary>
internal sealed class OwnLsas
{
    private readonly Originator _originator;
    private readonly RoutingTable _routing;
    private readonly Summaries _summaries;
    private readonly OwnExternals _externals;
    private List<(Scope Scope, LsaKey Key, LsaContent Content)> _topology = [];
    private bool _isWithdrawn;

    public OwnLsas(Originator originator, RoutingTable routing)
    {
        _originator = originator;
        _routing = routing;
        Sources = new(originator.Format.Protocol.Family);
        _summaries = new(originator);
        _externals = new(originator, routing, Sources);
    }

    public ExternalSources Sources { get; }

    /// <summary>What an operator should know of an LSA that has no room for all that it should hold; else null.</summary>
    public string? Trouble { get; private set; }

    /// <inheritdoc cref="OwnExternals.Trouble"/>
    public string? ExternalsTrouble => _externals.Trouble;

    /// <inheritdoc cref="OwnExternals.ForwardingAddressTrouble"/>
    public string? ForwardingAddressTrouble => _externals.ForwardingAddressTrouble;

    public Instant NextWake => Instant.Earliest(_originator.NextWake, _isWithdrawn ? Instant.Never : _externals.NextWake);

    /// <summary>
    /// After a failover, keeps advertising a summary or external from the journal until the first route calculation confirms or withdraws
    /// it.
    /// </summary>
    public void Adopt(DatabaseEntry entry, Instant now)
    {
        _originator.Reclaim(entry.Scope, entry.Lsa.Key, now);
        if (entry.Origin is null && PlaceOf(entry) is var (table, prefix))
            table.Adopt(prefix, entry.Lsa, now);
    }

    /// <inheritdoc cref="PrefixLsas.KeepId"/>
    public void KeepId(DatabaseEntry entry, Instant now)
    {
        if (PlaceOf(entry) is var (table, prefix))
            table.KeepId(prefix, entry.Lsa.Key.Id, now);
    }

    public void Describe(LocalTopology local, Instant now)
    {
        var hasExternals = local.Configuration.Externals.HasSources() || Sources.IsAnnouncing;
        Replace(_isWithdrawn ? [] : [.. local.Lsas(hasExternals), .. local.Information()], now);
        Trouble = _isWithdrawn ? null : local.Areas.Select(area => area.Trouble).FirstOrDefault(trouble => trouble is not null);
    }

    public void Follow(Recalculation changes, Instant now)
    {
        if (_isWithdrawn || _routing.Inside is not { } inside)
            return;
        if (changes.IsFull || changes.Internal.Count > 0)
            _summaries.Follow(inside, changes, now);
        if (changes.IsFull || changes.Internal.Count + changes.External.Count > 0 || Sources.HasChanges || now >= _externals.NextWake)
            _externals.Follow(inside, changes, now);
    }

    /// <summary>Flushes everything, for good.</summary>
    public void Withdraw(Instant now)
    {
        _isWithdrawn = true;
        Replace([], now);
        foreach (var type in Enum.GetValues<LsaType>())
            Of(type)?.Confine([], default, now);
    }

    private ScopedPrefixLsas? Of(LsaType type) => type switch
    {
        LsaType.Summary => _summaries.Networks,
        LsaType.AsbrSummary => _summaries.BoundaryRouters,
        LsaType.External => _externals.Type5,
        LsaType.Nssa => _externals.Type7,
        _ => null,
    };

    /// <summary>Null unless it is a summary or an external that is not flushed.</summary>
    private (PrefixLsas Table, Prefix Prefix)? PlaceOf(DatabaseEntry entry)
    {
        var lsa = entry.Lsa;
        if (lsa.IsMaxAge || Of(lsa.Key.Type) is not { } lsas)
            return null;
        var prefix = lsa.Key.Type == LsaType.AsbrSummary ? Summaries.KeyOf(lsa.Format.BoundaryRouterOf(lsa)) : lsa.Format.PrefixOf(lsa);
        return prefix is { } named ? (lsas[entry.Scope, lsa.Key.Advertiser], named) : null;
    }

    private void Replace(List<(Scope Scope, LsaKey Key, LsaContent Content)> topology, Instant now)
    {
        foreach (var (scope, key, _) in _topology)
            _originator.Want(scope, key, null, now);
        _topology = topology;
        foreach (var (scope, key, content) in topology)
            _originator.Want(scope, key, content, now);
    }
}
