using System.Collections.Concurrent;
using Pawl.Edge.Ports;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Edge;

/// <summary>The kernel tables that routers keep at this edge. Each obeys its newest activation only.</summary>
internal sealed class RouteTables(INetwork network, EdgeCounters counters) : IDisposable
{
    private static readonly ForwardingChanges Empty = new(Restart: true, [], [], [], Sweep: true);

    private readonly Dictionary<(IpFamily Family, uint Table, uint Metric), Held> _tables = [];
    private readonly ConcurrentDictionary<string, Watched<ConflictView>> _conflicts = [];

    /// <summary>The table that each router has written to last. Only that one's conflicts are its concern.</summary>
    private readonly ConcurrentDictionary<string, IForwardingTable> _inUse = [];

    /// <summary>Also of routers that have left, so that an activation which was frozen meanwhile cannot put its routes back.</summary>
    private readonly Dictionary<string, long> _epochs = [];
    private readonly SemaphoreSlim _turn = new(1);

    public async Task<EdgeReply> Install(InstallRoutes request)
    {
        await _turn.WaitAsync();
        try
        {
            return await InstallInTurn(request);
        }
        finally
        {
            _turn.Release();
        }
    }

    public async Task<EdgeReply> Watch(WatchConflicts request, CancellationToken cancellation) =>
        await ConflictsOf(request.Router).Next(view => view.Revision == request.Revision, cancellation);

    /// <summary>The routes stay in the kernel.</summary>
    public void Dispose()
    {
        _turn.Wait();
        foreach (var held in _tables.Values)
            held.Table.Dispose();
        _tables.Clear();
        _turn.Release();
    }

    private static (IpFamily, uint, uint) PlaceOf(KernelSettings kernel) => (kernel.Instance.Family, kernel.Table, kernel.Metric);

    private Watched<ConflictView> ConflictsOf(string router) => _conflicts.GetOrAdd(router, _ => new());

    private async Task<EdgeReply> InstallInTurn(InstallRoutes request)
    {
        var (router, epoch, kernel, changes, release) = request;
        if (changes.Routes.Any(route => route.Prefix.Family != kernel.Instance.Family))
            return new Refusal(RefusalKind.Failed, $"The table holds {kernel.Instance.Family.Name()} routes only.");

        var known = _tables.TryGetValue(PlaceOf(kernel), out var holder);
        if (epoch < _epochs.GetValueOrDefault(router) || (!release && epoch < holder.Epoch))
        {
            counters.Add(EdgeCount.Fenced);
            return Refusals.Fenced;
        }

        _epochs[router] = epoch;
        if (release && known && holder.Router != router)
        {
            // Another router has taken the table over, and removes what it does not need.
            await Clear(router, keep: null);
            return new RoutesInstalled(HasStaleRoutes: false, Trouble: null);
        }

        if (!changes.Restart && (holder.Router, holder.Epoch) != (router, epoch))
            return new Refusal(RefusalKind.StartOver, "The edge does not have the routes that these changes build on.");

        // Under another protocol number or source address the table is opened anew. It adopts the routes, and replaces them one by one.
        var isReusable = known && (holder.Router, holder.Settings) == (router, kernel) && _inUse[router] == holder.Table;
        if (known && !isReusable)
            Close(holder);
        var table = isReusable ? holder.Table : Open(router, kernel);
        _tables[PlaceOf(kernel)] = new(router, epoch, kernel, table);
        await table.Apply(changes);
        var reply = new RoutesInstalled(table.HasStaleRoutes, table.Trouble);

        // A router that has moved to another table or metric leaves the old one once the new one is complete.
        if (release || changes.Sweep)
            await Clear(router, keep: release ? null : kernel);
        return reply;
    }

    private async Task Clear(string router, KernelSettings? keep)
    {
        foreach (var held in _tables.Values.Where(held => held.Router == router && held.Settings != keep).ToList())
        {
            await held.Table.Apply(Empty);
            Close(held);
        }
    }

    private IForwardingTable Open(string router, KernelSettings settings)
    {
        var table = network.OpenTable(settings);
        _inUse[router] = table;
        table.WatchConflicts(conflicts =>
        {
            if (_inUse[router] == table)
                ConflictsOf(router).Set(new(Guid.NewGuid(), conflicts));
        });
        return table;
    }

    private void Close(Held held)
    {
        held.Table.Dispose();
        _tables.Remove(PlaceOf(held.Settings));
    }

    private readonly record struct Held(string Router, long Epoch, KernelSettings Settings, IForwardingTable Table);
}
