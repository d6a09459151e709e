namespace Pawl.Protocol.Routing;

/// <summary>
/// What one edge has yet to be told. It holds names, not changes, so it never outgrows the table however slow the edge is.
/// </summary>
internal sealed class ForwardingFeed(Dictionary<Prefix, NextHopGroup> routes)
{
    private const int MaxRoutes = 16_384;

    private readonly HashSet<Prefix> _changed = [.. routes.Keys];
    private readonly HashSet<Prefix> _heldBack = [];
    private readonly HashSet<NextHopGroup> _known = [];
    private readonly HashSet<NextHopGroup> _moved = [];
    private readonly HashSet<NextHopGroup> _unused = [];
    private bool _restart = true;
    private bool _sweep;
    private bool _holding;

    /// <summary>The table has been declared complete.</summary>
    public bool IsSettled { get; private set; }

    public bool HasChanges => _restart || _sweep || _changed.Count > 0 || _moved.Count > 0 || (_unused.Count > 0 && !_holding);

    public void RouteChanged(Prefix prefix) => _changed.Add(prefix);

    public void GroupChanged(NextHopGroup group)
    {
        if (_known.Contains(group))
            (group.Routes == 0 ? _unused : _moved).Add(group);
    }

    /// <summary>
    /// The edge forwards by routes from before a restart. While adjacencies form again, a route that comes and goes says nothing
    /// about the network, so none is withdrawn until <see cref="Settle"/>.
    /// </summary>
    public void HoldWithdrawals() => _holding = !IsSettled;

    public void Settle()
    {
        (IsSettled, _sweep, _holding) = (true, true, false);
        _changed.UnionWith(_heldBack);
        _heldBack.Clear();
    }

    public ForwardingChanges Take()
    {
        List<RouteChange> changes = new(Math.Min(_changed.Count, MaxRoutes));
        foreach (var prefix in _changed)
        {
            _changed.Remove(prefix);
            var group = routes.GetValueOrDefault(prefix);
            if (group is not null && _known.Add(group))
                _moved.Add(group);
            if (group is null && _holding)
                _heldBack.Add(prefix);
            else
                changes.Add(new(prefix, group?.Id));
            if (changes.Count == MaxRoutes)
                break;
        }

        var complete = _changed.Count == 0;
        var retired = complete && !_holding ? _unused.ToArray() : [];
        var result = new ForwardingChanges(
            _restart,
            [.. _moved.Select(group => new GroupChange(group.Id, group.Paths.NextHops))],
            changes.ToValueList(),
            [.. retired.Select(group => group.Id)],
            _sweep && complete);
        (_restart, _sweep) = (false, _sweep && !complete);
        _moved.Clear();
        _known.ExceptWith(retired);
        _unused.ExceptWith(retired);
        if (complete)
            _changed.TrimExcess();
        return result;
    }
}
