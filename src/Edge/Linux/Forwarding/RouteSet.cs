using System.Runtime.CompilerServices;
using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>The routes that a table should hold beside those that it does, and the writes that close the gap.</summary>
internal sealed class RouteSet(NetlinkSocket kernel, OwnedNexthops owned, KernelSettings settings)
{
    private readonly PrefixMap<Route> _routes = new();
    private readonly PrefixMap<string> _missing = new();
    private readonly string _taken =
        $"another program has this prefix at metric {settings.Metric}; remove its route, or give Pawl another metric";

    private List<RouteRequest> _requests = [];

    /// <summary>The kernel refused a route for a reason which shows that <see cref="OwnedNexthops"/> is out of date.</summary>
    public bool NeedsResync { get; private set; }

    public bool HasStale => _routes.Values.Any(route => route.IsStale);

    public string? Trouble => (_missing.Count, _missing.FirstOrDefault()) switch
    {
        (0, _) => null,
        (1, var (prefix, reason)) => $"The route to {prefix} is not installed: {reason}.",
        (var count, var (prefix, reason)) => $"{count} routes are not installed, such as {prefix}: {reason}.",
    };

    public void Reserve(int additions)
    {
        if (_routes.Count == 0)
            _routes.EnsureCapacity(settings.Instance.Family, additions);
    }

    public void Name(Prefix prefix, Group group)
    {
        ref var route = ref _routes.Slot(prefix);
        if (route is { IsStale: true, Installed: not 0 } && group is { Nexthop: 0, Inherited: 0 })
            group.Inherited = route.Installed;
        route.Group = group;
    }

    /// <param name="rivals">For each prefix, the other programs' routes, with the best metric first.</param>
    public IEnumerable<RouteConflict> Conflicts(PrefixMap<ForeignPath[]> rivals, Func<string, Link?> findLink)
    {
        foreach (var (prefix, reason) in _missing)
            yield return new(prefix, ConflictKind.Missing, reason);
        foreach (var prefix in rivals.Count < _routes.Count ? rivals.Keys : _routes.Keys)
        {
            if (_routes.GetValueOrDefault(prefix) is { Installed: not 0, Group: { IsRetired: false } group }
                && rivals.TryGetValue(prefix, out var paths)
                && paths[0].Conflict(prefix, settings.Metric, group.NextHops, findLink) is { } conflict)
                yield return conflict;
        }
    }

    public void Withdraw(Prefix prefix)
    {
        _missing.Remove(prefix);
        if (_routes.Remove(prefix, out var route) && route.Installed != 0)
            Delete(prefix, route.Installed);
    }

    public void WithdrawStale()
    {
        foreach (var (prefix, route) in _routes)
        {
            if (route.IsStale)
                Withdraw(prefix);
        }
    }

    /// <summary>
    /// Call after <see cref="OwnedNexthops.Correct"/>. The kernel deletes the routes of a nexthop object with it, so those count as not
    /// installed.
    /// </summary>
    public void Review()
    {
        NeedsResync = false;
        foreach (var (prefix, route) in _routes)
        {
            if (!owned.Owns(route.Installed))
                At(prefix).Installed = 0;
        }
    }

    /// <summary>
    /// Updates the records from a kernel dump. A route of Pawl's that the router has not asked for is kept as stale if adopting, else
    /// deleted.
    /// </summary>
    public void Correct(List<KernelRoute> listed, bool adopt)
    {
        _requests.Clear();
        foreach (var prefix in _routes.Keys)
            Move(ref At(prefix), 0);

        foreach (var (prefix, _, _, nexthop, _, source) in listed.Where(IsOwn))
        {
            if (source != settings.SourceAddress)
                owned.MarkOutdated(nexthop);
            if (adopt)
                _ = _routes.Slot(prefix);

            // A process that died halfway through a move left two routes. The first is the one that forwards.
            ref var route = ref At(prefix);
            if (!Unsafe.IsNullRef(ref route) && route.Installed == 0)
                Move(ref route, nexthop);
            else if (Unsafe.IsNullRef(ref route) || route.Installed != nexthop)
                _requests.Add(Deletion(prefix, nexthop));
        }
    }

    public void SyncAll()
    {
        foreach (var prefix in _routes.Keys)
            Sync(prefix);
    }

    /// <summary>Queues the writes that a prefix needs. Its group must already be in the kernel.</summary>
    public void Sync(Prefix prefix)
    {
        ref var route = ref At(prefix);
        if (Unsafe.IsNullRef(ref route))
            return;
        if (route.Group is not { IsRetired: false } group)
        {
            if (route.Installed == 0)
                Withdraw(prefix);
            return;
        }

        if (group.Nexthop == 0)
            _missing[prefix] = group.Problem!;
        else if (_missing.Count > 0)
            _missing.Remove(prefix);
        if (route.Installed == group.Nexthop)
            return;

        // NLM_F_REPLACE overwrites the first route with this prefix and metric, whoever made it. So the new route goes behind
        // the old one, and takes over in the instant that the old one is deleted.
        // Zebra keeps one route for a prefix and metric, and can take that deletion for the new route's.
        var move = settings.IsSeenByZebra() ? RouteAction.Replace : RouteAction.Append;
        if (group.Nexthop != 0)
            _requests.Add(new(route.Installed == 0 ? RouteAction.Create : move, prefix, group.Nexthop));
        if (route.Installed != 0 && (group.Nexthop == 0 || move == RouteAction.Append))
            _requests.Add(Deletion(prefix, route.Installed));
        Move(ref route, group.Nexthop);
    }

    public void Write()
    {
        var requests = _requests;
        _requests = [];
        foreach (var (request, error) in kernel.Execute(requests, (writer, request) => KernelRoute.Write(writer, request, settings)))
        {
            if (request.Action != RouteAction.Delete)
            {
                Move(ref At(request.Prefix), 0);
                _missing[request.Prefix] = error.Number == Errno.Exists ? _taken : $"the kernel refused it ({error})";
                NeedsResync |= error.Number != Errno.Exists;
            }
            else if (error.Number is not (Errno.NoSuchRoute or Errno.Invalid))
            {
                // ESRCH and EINVAL mean that the route, or its nexthop, is gone already. Any other error is a failure.
                throw Errno.Failure($"delete the route to {request.Prefix}", error.Number);
            }
        }

        _routes.Shrink();
        _missing.Shrink();
    }

    private ref Route At(Prefix prefix) => ref _routes.SlotOrNull(prefix);

    private bool IsOwn(KernelRoute route) =>
        route.IsIn(settings) && owned.Owns(route.Nexthop) && route.Protocol == owned.ProtocolOf(route.Nexthop);

    private RouteRequest Deletion(Prefix prefix, uint nexthop) => new(RouteAction.Delete, prefix, nexthop, owned.ProtocolOf(nexthop));

    private void Delete(Prefix prefix, uint nexthop)
    {
        _requests.Add(Deletion(prefix, nexthop));
        owned.Release(nexthop);
    }

    private void Move(ref Route route, uint nexthop)
    {
        owned.Use(nexthop);
        owned.Release(route.Installed);
        route.Installed = nexthop;
    }

    /// <param name="Group">Null for a route that was adopted.</param>
    /// <param name="Installed">The nexthop object that the kernel's route names; zero if it has no such route.</param>
    private record struct Route(Group? Group, uint Installed)
    {
        public readonly bool IsStale => Group is not { IsRetired: false };
    }
}
