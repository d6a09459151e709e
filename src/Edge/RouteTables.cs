using Pawl.Edge.Ports;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Edge;

/// <summary>The kernel tables that routers keep at this edge. Each obeys its newest activation only.</summary>
internal sealed class RouteTables(INetwork network, EdgeCounters counters) : IDisposable
{
    private static readonly ForwardingChanges Empty = new(Restart: true, [], [], [], Sweep: true);

    private readonly Dictionary<KernelSettings, (string Router, long Epoch, IForwardingTable Table)> _tables = [];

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

    /// <summary>The routes stay in the kernel.</summary>
    public void Dispose()
    {
        _turn.Wait();
        foreach (var held in _tables.Values)
            held.Table.Dispose();
        _tables.Clear();
        _turn.Release();
    }

    private async Task<EdgeReply> InstallInTurn(InstallRoutes request)
    {
        var (router, epoch, kernel, changes, release) = request;
        var known = _tables.TryGetValue(kernel, out var holder);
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

        var table = known ? holder.Table : network.OpenTable(kernel);
        _tables[kernel] = (router, epoch, table);
        await table.Apply(changes);
        var reply = new RoutesInstalled(table.HasStaleRoutes, table.Trouble);

        // A router that has moved to another table or metric leaves the old one once the new one is complete.
        if (release || changes.Sweep)
            await Clear(router, keep: release ? null : kernel);
        return reply;
    }

    private async Task Clear(string router, KernelSettings? keep)
    {
        foreach (var (settings, held) in _tables.Where(held => held.Value.Router == router && held.Key != keep).ToList())
        {
            await held.Table.Apply(Empty);
            held.Table.Dispose();
            _tables.Remove(settings);
        }
    }
}
