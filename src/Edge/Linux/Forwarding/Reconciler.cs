using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>How much of the kernel's state must be read again before the next write. Each includes those above it.</summary>
internal enum ResyncLevel
{
    None,

    /// <summary>A link changed: the kernel drops nexthops, and the routes through them, without a word.</summary>
    Nexthops,

    /// <summary>Another program wrote to the table, or a write of Pawl's has an unknown outcome.</summary>
    Routes,

    /// <summary>The routes and nexthops that an earlier process left have yet to be adopted.</summary>
    Everything,
}

/// <summary>Brings the kernel in line with what one table should hold. For one thread.</summary>
internal sealed class Reconciler
{
    private readonly NetlinkSocket _kernel;
    private readonly KernelSettings _settings;
    private readonly bool _sharesBlock;
    private readonly Func<string, Link?> _findLink;
    private readonly OwnedNexthops _owned;
    private readonly GroupSet _groups;
    private readonly RouteSet _routes;
    private ResyncLevel _resync = ResyncLevel.Everything;
    private bool _keepsSpares;
    private bool _sweptBeforeAdoption;
    private bool _mayHoldStale = true;
    private string? _failure;

    /// <param name="sharesBlock">
    /// Another open table has the same block of ids, so an unused nexthop object may belong to that table.
    /// </param>
    public Reconciler(NetlinkSocket kernel, KernelSettings settings, bool sharesBlock, Func<string, Link?> findLink)
    {
        _kernel = kernel;
        _settings = settings;
        _sharesBlock = sharesBlock;
        _findLink = findLink;
        _keepsSpares = settings.IsSeenByZebra();
        _owned = new(NexthopBlock.For(settings), settings.Protocol);
        _groups = new(kernel, _owned, settings.Instance.Family, settings.IsSeenByZebra(), findLink);
        _routes = new(kernel, _owned, settings);
    }

    public string? Trouble => _failure ?? _routes.Trouble ?? (_groups.Refusal is { } why ? $"Some routes are out of date: {why}." : null);

    public bool NeedsRetry => _groups.IsIncomplete || Trouble is not null;

    private IpFamily Family => _settings.Instance.Family;

    /// <summary>Whether routes from before a restart remain. Until the kernel has been read, assume that they do.</summary>
    public bool HasStaleRoutes()
    {
        if (_resync == ResyncLevel.Everything && !_sweptBeforeAdoption)
            return true;

        // Only a restart of the table makes routes stale, so once there are none the table is not searched again until the next restart.
        if (_mayHoldStale)
            _mayHoldStale = _routes.HasStale;
        return _mayHoldStale;
    }

    /// <inheritdoc cref="RouteSet.Conflicts"/>
    public ValueList<RouteConflict> Conflicts(PrefixMap<ForeignPath[]> rivals) =>
        [.. _routes.Conflicts(rivals, _findLink).Take(RouteConflict.MaxCount).OrderBy(conflict => conflict.Prefix)];

    /// <inheritdoc cref="INetwork.Avoid"/>
    public void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops)
    {
        _groups.Avoid(hops);
        Converge([], everyRoute: false);
    }

    /// <summary>A table that ends with no route leaves no spare objects either. Otherwise the next process adopts them.</summary>
    public void Close()
    {
        if (!_keepsSpares || _owned.AnyGroupIsUsed)
            return;
        _keepsSpares = false;
        Converge([], everyRoute: false);
    }

    public void Repair(ResyncLevel level)
    {
        RequireResync(level);
        Converge([], everyRoute: true);
    }

    /// <exception cref="ArgumentException">The changes contradict themselves; none of them was made.</exception>
    public void Apply(ForwardingChanges changes)
    {
        Validate(changes);
        _mayHoldStale |= changes.Restart;
        if (changes.Restart)
            _groups.RetireAll();
        foreach (var group in changes.Groups)
            _groups.Name(group);

        _routes.Reserve(changes.Routes.Count);
        foreach (var (prefix, group) in changes.Routes)
        {
            if (group is { } id)
                _routes.Name(prefix, _groups[id]);
            else
                _routes.Withdraw(prefix);
        }

        foreach (var id in changes.Retired)
            _groups.Retire(id);
        if (changes.Sweep)
            _routes.WithdrawStale();
        _sweptBeforeAdoption |= changes.Sweep && _resync == ResyncLevel.Everything;

        Converge(changes.Routes, everyRoute: changes.Restart);
        if (_groups.Refusal is not null || _routes.NeedsResync)
            Repair(ResyncLevel.Nexthops);
    }

    private void RequireResync(ResyncLevel level) => _resync = level > _resync ? level : _resync;

    private void Validate(ForwardingChanges changes)
    {
        var named = new HashSet<GroupId>();
        foreach (var (id, hops) in changes.Groups)
        {
            if (hops.Any(hop => !hop.Address.IsUnspecified && hop.Address.Family != Family))
                throw new ArgumentException($"Group {id.Value} has a gateway that is not of {Family.Name()}.", nameof(changes));
            named.Add(id);
        }

        foreach (var (prefix, group) in changes.Routes)
        {
            if (group is { } id && !named.Contains(id) && (changes.Restart || !_groups.Contains(id)))
                throw new ArgumentException($"The route to {prefix} names group {id.Value}, which was not sent.", nameof(changes));
        }
    }

    private void Converge(ValueList<RouteChange> changed, bool everyRoute)
    {
        try
        {
            everyRoute |= _resync != ResyncLevel.None;
            Resync();
            if (_groups.Sync() || everyRoute)
            {
                _routes.SyncAll();
            }
            else
            {
                foreach (var route in changed)
                    _routes.Sync(route.Prefix);
            }

            _routes.Write();
            _groups.DeleteUnused(_keepsSpares);
            _failure = null;
        }
        catch (IOException e)
        {
            _failure = $"The kernel's routes are out of date. {e.Message}";
            RequireResync(ResyncLevel.Routes);
        }
    }

    private void Resync()
    {
        if (_resync == ResyncLevel.None)
            return;

        var nexthops = _kernel.Dump(KernelNexthop.RequestAll, KernelNexthop.Read);
        var inBlock = OfFamily(nexthops.FindAll(nexthop => NexthopBlock.MayHold(_settings, nexthop.Id)));
        var routes = _resync switch
        {
            ResyncLevel.Everything => ListRoutes(inBlock.Select(nexthop => nexthop.Protocol).Union(_owned.Protocols)),
            ResyncLevel.Routes => ListRoutes(_owned.Protocols),
            _ => null,
        };
        if (_resync == ResyncLevel.Everything)
            _owned.Adopt(LeftByEarlierProcess(inBlock, routes!));

        _owned.Correct(nexthops);
        _groups.Review();
        _routes.Review();
        if (routes is not null)
            _routes.Correct(routes, adopt: _resync == ResyncLevel.Everything && !_sweptBeforeAdoption);
        _resync = ResyncLevel.None;
    }

    /// <summary>A table of the other family may have the same block. A group has no family but that of its members.</summary>
    private List<KernelNexthop> OfFamily(List<KernelNexthop> nexthops)
    {
        var others = nexthops.Where(nexthop => !nexthop.IsGroup && nexthop.Gateway.Address.Family != Family)
            .Select(nexthop => nexthop.Id).ToHashSet();
        return nexthops.FindAll(nexthop => !others.Contains(nexthop.Id) && !nexthop.Members.Any(others.Contains));
    }

    private List<KernelRoute> ListRoutes(IEnumerable<byte> protocols) => [.. protocols.SelectMany(ListRoutes)];

    private IEnumerable<KernelRoute> ListRoutes(byte protocol)
    {
        // The kernel finds its place in a long IPv6 listing by counting. It skips routes, and says nothing, if another program deletes
        // some meanwhile. A second listing is unlikely to skip the same.
        return Family == IpFamily.Ipv4 ? List() : List().Union(List());

        IEnumerable<KernelRoute> List() => _kernel
            .Dump(Family, (writer, family) => KernelRoute.RequestAll(writer, family, protocol), KernelRoute.Read)
            .Where(route => route.Protocol == protocol);
    }

    /// <summary>An object with another protocol number counts if it is a group that a route of this table and that number uses.</summary>
    private IEnumerable<KernelNexthop> LeftByEarlierProcess(List<KernelNexthop> nexthops, List<KernelRoute> routes)
    {
        var groups = nexthops.Where(nexthop => nexthop.IsGroup).Select(group => (group.Id, group.Protocol)).ToHashSet();
        var own = UsedBy(route => route.IsIn(_settings) && groups.Contains((route.Nexthop, route.Protocol)));
        var others = UsedBy(route => !route.IsIn(_settings));
        return nexthops.Where(nexthop =>
            !others.Contains(nexthop.Id) && (own.Contains(nexthop.Id) || IsLeftOver(nexthop)));

        bool IsLeftOver(KernelNexthop nexthop) =>
            !_sharesBlock && nexthop.Protocol == _settings.Protocol && NexthopBlock.For(_settings).Contains(nexthop.Id);

        HashSet<uint> UsedBy(Func<KernelRoute, bool> chosen)
        {
            var ids = routes.Where(chosen).Select(route => route.Nexthop).ToHashSet();
            return [.. ids, .. nexthops.Where(nexthop => ids.Contains(nexthop.Id)).SelectMany(nexthop => nexthop.Members)];
        }
    }
}
