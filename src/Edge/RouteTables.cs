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
    private readonly SemaphoreSlim _turn = new(1);

    public async Task<EdgeReply> Install(InstallRoutes request)
    {
        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            return await InstallInTurn(request).ConfigureAwait(false);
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
        if (_tables.Any(held => (held.Key == kernel || held.Value.Router == router) && held.Value.Epoch > epoch))
        {
            counters.Add(EdgeCount.Fenced);
            return Refusals.Fenced;
        }

        var known = _tables.TryGetValue(kernel, out var holder);
        if (!changes.Restart && (holder.Router, holder.Epoch) != (router, epoch))
            return new Refusal(RefusalKind.StartOver, "The edge does not have the routes that these changes build on.");

        var table = known ? holder.Table : network.OpenTable(kernel);
        _tables[kernel] = (router, epoch, table);
        await table.Apply(changes).ConfigureAwait(false);
        var reply = new RoutesInstalled(table.HasStaleRoutes, table.Trouble);

        // A router that has moved to another table or metric leaves the old one once the new one is complete.
        foreach (var (settings, held) in _tables.Where(held => held.Value.Router == router).ToList())
        {
            if (!release && (settings == kernel || !changes.Sweep))
                continue;
            await held.Table.Apply(Empty).ConfigureAwait(false);
            held.Table.Dispose();
            _tables.Remove(settings);
        }

        return reply;
    }
}
