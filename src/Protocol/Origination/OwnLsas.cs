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
        _summaries = new(originator);
        _externals = new(originator, routing, Sources);
    }

    public ExternalSources Sources { get; } = new();

    /// <summary>What an operator should know of a router-LSA that has no room for all its links; else null.</summary>
    public string? Trouble { get; private set; }

    /// <inheritdoc cref="OwnExternals.Trouble"/>
    public string? ExternalsTrouble => _externals.Trouble;

    public Instant NextWake => Instant.Earliest(_originator.NextWake, _isWithdrawn ? Instant.Never : _externals.NextWake);

    /// <summary>
    /// After a failover, keeps advertising a summary or external from the journal until the first route calculation confirms or withdraws
    /// it.
    /// </summary>
    public void Adopt(DatabaseEntry entry, Instant now)
    {
        var lsa = entry.Lsa;
        var key = entry.Lsa.Key;
        _originator.Reclaim(entry.Scope, key, now);
        if (lsa.IsMaxAge || entry.Origin is not null || Of(key.Type) is not { } lsas)
            return;
        if ((key.Type == LsaType.AsbrSummary ? new(key.Id, 32) : new SummaryLsa(lsa).Prefix) is { } prefix)
            lsas[entry.Scope, key.Advertiser].Adopt(prefix, lsa, now);
    }

    public void Describe(LocalTopology local, Instant now)
    {
        var hasExternals = local.Configuration.Externals.HasSources() || Sources.IsAnnouncing;
        Replace(_isWithdrawn ? [] : [.. local.Lsas(hasExternals), .. local.Information()], now);
        Trouble = _topology
            .Where(lsa => lsa.Key.Type == LsaType.Router && lsa.Content.Body.Length >= RouterLsa.LargestBody)
            .Select(lsa => $"Its router-LSA for area {lsa.Scope.Area} is full at {RouterLsa.MaxLinks} links, and leaves out any more. "
                + "Split the area, or make links unnumbered.")
            .FirstOrDefault();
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

    private void Replace(List<(Scope Scope, LsaKey Key, LsaContent Content)> topology, Instant now)
    {
        foreach (var (scope, key, _) in _topology)
            _originator.Want(scope, key, null, now);
        _topology = topology;
        foreach (var (scope, key, content) in topology)
            _originator.Want(scope, key, content, now);
    }
}
