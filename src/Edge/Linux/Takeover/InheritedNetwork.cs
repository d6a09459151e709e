using Microsoft.Extensions.Logging;
using Pawl.Edge.Bfd;
using Pawl.Edge.Linux.Forwarding;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

namespace Pawl.Edge.Linux.Takeover;

/// <summary>
/// The host as <c>pawl run</c> sees it: during a takeover, its tables also hold another daemon's routes. Otherwise it adds nothing.
/// A file beside the checkpoints lets the next process finish what this one began.
/// </summary>
public sealed class InheritedNetwork : INetwork
{
    private const string FileName = "takeover";

    private readonly INetwork _host;
    private readonly IResumeDisk _disk;
    private readonly ILogger _logger;
    private readonly List<Action> _relistings = [];
    private volatile InheritedTable[] _tables = [];
    private volatile HashSet<Prefix> _suspects = [];
    private ValueList<Link> _links;

    public InheritedNetwork(INetwork host, IResumeDisk disk, ILogger logger)
    {
        _host = host;
        _disk = disk;
        _logger = logger;
        host.Watch(links => _links = links);
        if (InheritedPlace.Read(disk.Read(FileName)) is [_, ..] places)
            Inherit(places);
    }

    public ValueList<Link> Links => _links;

    /// <summary>Nothing is left of another daemon that Pawl would remove.</summary>
    public bool IsSettled => Array.TrueForAll(_tables, table => table.IsSettled);

    /// <summary>Call it before the router starts.</summary>
    public void Expect(IEnumerable<KernelSettings> kernels)
    {
        var places = kernels.GroupBy(kernel => (kernel.Table, kernel.Instance.Family));
        if (_tables.Length == 0)
            Inherit([.. places.Select(place => Choose(place.Key.Table, place.Key.Family, place))]);
    }

    /// <inheritdoc cref="InheritedTable.Mirror"/>
    public async Task Mirror(Func<bool> isSteady)
    {
        foreach (var table in _tables)
            await table.Mirror(isSteady);
    }

    /// <summary>The old daemon has ended.</summary>
    /// <param name="links">Those on which it spoke OSPF.</param>
    public void TakeOver(ValueList<string> links)
    {
        Array.ForEach(_tables, table => table.Place = table.Place with { Links = links });
        Note();
    }

    /// <inheritdoc cref="InheritedTable.Abandon"/>
    public async Task Abandon()
    {
        foreach (var table in _tables)
            await table.Abandon();
        _disk.Delete(FileName);
    }

    /// <summary>Call it now and then until <see cref="IsSettled"/>, and once more when the router has withdrawn.</summary>
    public async Task Settle()
    {
        try
        {
            foreach (var table in _tables)
                await table.Settle();
        }
        catch (IOException failure)
        {
            _logger.OldRoutesStuck(_tables[0].Place.Table, failure.Message);
        }

        if (_tables.Length == 0 || !IsSettled)
            return;
        _disk.Delete(FileName);
        lock (_relistings)
        {
            _suspects = [];
            _relistings.ForEach(relist => relist());
            _relistings.Clear();
        }
    }

    public void Watch(Action<ValueList<Link>> changed) => _host.Watch(changed);

    public ILinkSocket Open(Link link, IpFamily family, Action<ReadOnlySpan<Datagram>> received) => _host.Open(link, family, received);

    public ILinkSocket OpenRouted(IpFamily family, Action<ReadOnlySpan<Datagram>> received) => _host.OpenRouted(family, received);

    public IBfdRunner OpenBfd(IResumeDisk? disk, BfdChanged changed) => _host.OpenBfd(disk, changed);

    public void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops) => _host.Avoid(hops);

    public void WatchRoutes(uint table, IpFamily family, bool defaultOnly, Action<HostRouteChanges> changed)
    {
        lock (_relistings)
        {
            if (_suspects.Count == 0)
            {
                _host.WatchRoutes(table, family, defaultOnly, changed);
                return;
            }

            // The old daemon's routes are kept back for now. No notification tells of those that Pawl then replaces, so what is left in
            // the end takes a new listing.
            _relistings.Add(() => _host.WatchRoutes(table, family, defaultOnly, changed));
            _host.WatchRoutes(table, family, defaultOnly, TellWithoutSuspects);
        }

        void TellWithoutSuspects(HostRouteChanges news)
        {
            lock (_relistings)
            {
                var isOld = news.Routes.ToLookup(route => route.Path?.Protocol == HostTableRoute.Bird && _suspects.Contains(route.Prefix));
                if (_suspects.Count > 0)
                    changed(news with { Routes = [.. isOld[false]], Removed = [.. news.Removed, .. isOld[true].Select(it => it.Prefix)] });
            }
        }
    }

    public IForwardingTable OpenTable(KernelSettings settings)
    {
        var table = _host.OpenTable(settings);
        var inherited = Array.Find(_tables, it => (it.Place.Table, it.Place.Family) == (settings.Table, settings.Instance.Family));
        return inherited is { IsSettled: false } ? new SharedTable(table, MetricOf(settings), inherited) : table;
    }

    /// <summary>It leaves the host open, which is its owner's to close.</summary>
    public ValueTask DisposeAsync()
    {
        Array.ForEach(_tables, table => table.Dispose());
        return ValueTask.CompletedTask;
    }

    private static uint MetricOf(KernelSettings settings) =>
        settings is { Instance.Family: IpFamily.Ipv6, Metric: 0 } ? KernelRoute.DefaultIpv6Metric : settings.Metric;

    private InheritedPlace Choose(uint table, IpFamily family, IEnumerable<KernelSettings> kernels)
    {
        var old = HostTable.Routes(table, family, _links, HostTableRoute.Frr, HostTableRoute.Bird).Select(route => route.Metric);
        return new(table, family, uint.CreateSaturating(old.Concat(kernels.Select(MetricOf)).Max() + 1L), []);
    }

    private void Inherit(InheritedPlace[] places)
    {
        _tables = Array.ConvertAll(
            places, place => new InheritedTable(place, new(_host.OpenTable(place.OfCopies())), () => _links, _logger));
        Note();
    }

    private void Note()
    {
        _disk.Replace(FileName, InheritedPlace.ToBytes(Array.ConvertAll(_tables, table => table.Place)));
        _suspects = [.. _tables.SelectMany(table => table.Suspects())];
    }

    private sealed class SharedTable(IForwardingTable table, uint metric, InheritedTable inherited) : IForwardingTable
    {
        public string? Trouble => table.Trouble;

        /// <summary>The old routes count, so the router goes on with its graceful restart.</summary>
        public bool HasStaleRoutes => table.HasStaleRoutes || !inherited.IsSettled;

        public Task Apply(ForwardingChanges changes) => inherited.Apply(table, metric, changes);

        public void WatchConflicts(Action<ValueList<RouteConflict>> changed) => table.WatchConflicts(changed);

        public void Dispose() => table.Dispose();
    }
}
