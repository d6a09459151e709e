namespace Pawl.Protocol.Routing;

/// <summary>
/// The route changes that one edge has yet to be sent. It records which prefixes and groups changed, not how, so it never outgrows the
/// table however slow the edge is.
/// </summary>
internal sealed class ForwardingFeed(PrefixMap<NextHopGroup> routes, EdgeView view)
{
    private const int MaxRoutes = 16_384;

    private readonly HashSet<Prefix> _changed = [.. routes.Keys];
    private readonly HashSet<Prefix> _heldBack = [];

    /// <summary>
    /// Floating static routes. They must not replace what the kernel has kept from before, while OSPF's may be yet to come.
    /// </summary>
    private readonly HashSet<Prefix> _floating = [];
    private readonly HashSet<NextHopGroup> _known = [];
    private readonly HashSet<NextHopGroup> _moved = [];
    private readonly HashSet<NextHopGroup> _unused = [];

    /// <summary>The groups whose routes this edge should not have.</summary>
    private readonly HashSet<NextHopGroup> _barred = [];
    private HashSet<Prefix> _connected = [.. view.Connected];
    private bool _restart = true;
    private bool _sweep;
    private bool _holding;

    public EdgeView View { get; private set; } = view;

    /// <summary>The table has been declared complete.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The first batch, which restarts the edge's table, has been taken.</summary>
    public bool HasBegun => !_restart;

    public bool HasChanges =>
        _restart || _sweep || _changed.Count > 0 || _moved.Count > 0 || (_unused.Count + _floating.Count > 0 && !_holding);

    public bool IsConnected(Prefix prefix) => _connected.Contains(prefix);

    public void RouteChanged(Prefix prefix) => _changed.Add(prefix);

    public void GroupChanged(NextHopGroup group)
    {
        if (!_known.Contains(group) && !_barred.Contains(group))
            return;

        var usable = group.Routes > 0 && View.NextHops(group.Paths) is not null;
        if (_known.Contains(group))
        {
            (usable ? _moved : _unused).Add(group);
            (usable ? _unused : _moved).Remove(group);
        }

        if (group.Routes == 0)
            _barred.Remove(group);
        else if (usable ? _barred.Remove(group) : _barred.Add(group))
            _changed.UnionWith(routes.Where(route => route.Value == group).Select(route => route.Key));
    }

    public void Follow(EdgeView next)
    {
        if (next == View)
            return;
        _connected.SymmetricExceptWith(next.Connected);
        _changed.UnionWith(_connected.Where(routes.ContainsKey));
        _connected = [.. next.Connected];
        var hasSameFabric = next.Fabric == View.Fabric;
        View = next;
        if (hasSameFabric)
            return;
        foreach (var group in _known.Union(_barred).ToList())
            GroupChanged(group);
    }

    /// <summary>
    /// The edge forwards by routes from before a restart. While adjacencies form again, a route that comes and goes says nothing
    /// about the network, so none is withdrawn until <see cref="MarkComplete"/>.
    /// </summary>
    public void HoldWithdrawals() => _holding = !IsComplete;

    public void MarkComplete()
    {
        IsComplete = true;
        _sweep = true;
        _holding = false;
        _changed.UnionWith(_heldBack);
        _heldBack.Clear();
    }

    public ForwardingChanges Take()
    {
        // Only the answer to the first batch says whether the edge has routes from before a restart, so that batch withdraws nothing.
        var mayHaveOld = _holding || (_restart && !IsComplete);
        if (!mayHaveOld)
        {
            _changed.UnionWith(_floating);
            _floating.Clear();
        }

        List<RouteChange> changes = new(Math.Min(_changed.Count, MaxRoutes));
        foreach (var prefix in _changed)
        {
            _changed.Remove(prefix);
            var wanted = routes.GetValueOrDefault(prefix);
            if (mayHaveOld && wanted is { Paths.IsFloating: true })
            {
                _floating.Add(prefix);
                continue;
            }

            var group = wanted is not null && !IsConnected(prefix) && Admit(wanted) ? wanted : null;
            if (group is null && mayHaveOld)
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
            [.. _moved.Select(group => new GroupChange(group.Id, View.NextHops(group.Paths).GetValueOrDefault()))],
            changes.ToValueList(),
            [.. retired.Select(group => group.Id)],
            _sweep && complete);
        _restart = false;
        _sweep &= !complete;
        _moved.Clear();
        _known.ExceptWith(retired);
        _unused.ExceptWith(retired);
        if (complete)
            _changed.TrimExcess();
        return result;
    }

    /// <summary>Whether the edge should have a group's routes. If so, it is told of the group before the first of them.</summary>
    private bool Admit(NextHopGroup group)
    {
        if (_barred.Contains(group))
            return false;
        if (_known.Contains(group))
            return true;
        if (View.NextHops(group.Paths) is null)
        {
            _barred.Add(group);
            return false;
        }

        _known.Add(group);
        _moved.Add(group);
        return true;
    }
}
