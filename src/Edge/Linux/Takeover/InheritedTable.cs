using Microsoft.Extensions.Logging;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

namespace Pawl.Edge.Linux.Takeover;

/// <summary>
/// The routes that another daemon has left in one table, from before it ends until Pawl's own have replaced them. A route is never
/// deleted while its daemon runs. BIRD does not say which of its routes are OSPF's, so only those go that Pawl has replaced.
/// </summary>
internal sealed class InheritedTable(InheritedPlace place, RouteCopies copies, Func<ValueList<Link>> links, ILogger logger) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly HashSet<Prefix> _wanted = [];
    private ILookup<Prefix, HostTableRoute>? _left;

    public InheritedPlace Place { get; set; } = place;

    /// <summary>The old routes and their copies are gone.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Pawl's table, once it is complete.</summary>
    private IForwardingTable? Complete { get; set; }

    /// <summary>Call it while the daemon runs. Zebra removes its routes as it stops, and BIRD in a graceful restart does not.</summary>
    /// <param name="isSteady">Asked after the listing: false if the daemon may have begun to remove its routes.</param>
    public async Task Mirror(Func<bool> isSteady)
    {
        var routes = List(HostTableRoute.Frr);
        await copies.Add(routes);
        if (isSteady())
            await copies.Keep(routes.Select(route => route.Prefix).ToHashSet().Contains);
    }

    /// <summary>BIRD's routes over links that run OSPF may be OSPF's own, and must not come back into it as externals.</summary>
    public HashSet<Prefix> Suspects() =>
    [
        .. List(HostTableRoute.Bird)
            .Where(route => route.NextHops.Count > 0 && route.NextHops.All(hop => Place.Links.Contains(hop.Interface.Link)))
            .Select(route => route.Prefix),
    ];

    /// <summary>Applies Pawl's changes, after moving aside the routes that hold their prefixes at the same metric.</summary>
    public async Task Apply(IForwardingTable table, uint metric, ForwardingChanges changes)
    {
        await _turn.WaitAsync();
        try
        {
            if (!IsSettled)
                await MakeWay(metric, changes);
            await table.Apply(changes);
            if (changes.Sweep)
                Complete = table;
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Call it now and then. It does nothing before Pawl's table is complete.</summary>
    public async Task Settle()
    {
        await _turn.WaitAsync();
        try
        {
            if (!IsSettled && Complete is { } table)
                await Tidy(table);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>For a takeover that is given up while the daemon still runs.</summary>
    public Task Abandon() => copies.Clear();

    public void Dispose()
    {
        copies.Dispose();
        _turn.Dispose();
    }

    private static List<HostTableRoute> Orphaned(IEnumerable<HostTableRoute> routes) =>
        [.. routes.GroupBy(route => route.Protocol).Where(alike => !OtherDaemons.Maintain(alike.Key)).SelectMany(alike => alike)];

    private List<HostTableRoute> List(params byte[] protocols) => HostTable.Routes(Place.Table, Place.Family, links(), protocols);

    private async Task MakeWay(uint metric, ForwardingChanges changes)
    {
        if (changes.Restart)
            _wanted.Clear();
        foreach (var (prefix, group) in changes.Routes)
            _ = group is null ? _wanted.Remove(prefix) : _wanted.Add(prefix);

        try
        {
            _left ??= List(HostTableRoute.Frr, HostTableRoute.Bird).ToLookup(route => route.Prefix);
            var named = changes.Routes.Where(change => change.Group is not null).SelectMany(change => _left[change.Prefix]);
            await MoveAside(Orphaned(named.Where(route => route.Metric == metric)));
        }
        catch (IOException failure)
        {
            // The old routes go on forwarding, and the tidying tries again.
            logger.OldRoutesStuck(Place.Table, failure.Message);
        }
    }

    private async Task MoveAside(List<HostTableRoute> routes)
    {
        await copies.Add(routes);
        HostTable.Delete(Place.Table, routes);
    }

    private async Task Tidy(IForwardingTable table)
    {
        var left = List(HostTableRoute.Frr, HostTableRoute.Bird);
        var orphaned = Orphaned(left);
        var own = links().SelectMany(link => link.AddressesOf(Place.Family))
            .SelectMany(it => new[] { it.Network, Prefix.Host(it.Local) }).ToHashSet();
        var replaced = orphaned.FindAll(route =>
            route.Protocol == HostTableRoute.Frr || _wanted.Contains(route.Prefix) || (route.IsOnLink && own.Contains(route.Prefix)));
        await MoveAside(replaced);
        await copies.Keep(_wanted.Contains);

        // The next round sees whether Pawl's routes have come in their place.
        if (replaced.Count > 0 || table.Trouble is not null)
            return;

        await copies.Clear();
        IsSettled = true;
        if (orphaned.Count > 0)
            logger.OldRoutesKept(orphaned.Count, Place.Table, Names.List(orphaned.ConvertAll(route => route.Prefix)));
    }
}
