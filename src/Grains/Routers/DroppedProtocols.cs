using Pawl.Grains.Formats;
using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Routing;

namespace Pawl.Grains.Routers;

/// <summary>
/// Ends the interfaces and removes the routes of protocols that a router no longer runs. An instance does that itself as it ends, unless
/// its process dies first or an edge is away. So the record lists each table until its edge has confirmed that it is empty.
/// </summary>
internal sealed class DroppedProtocols(
    string key, Deployment deployment, IGrainFactory grains, RouterRecordKeeper record, TimeProvider time)
{
    public List<StoredTable> TablesLeft(RouterConfiguration configuration) =>
        [.. (record.Value.Tables ?? []).Where(table => !configuration.Protocols().Contains(table.Protocol))];

    /// <summary>Call it in the router's turn, so that no protocol comes back meanwhile.</summary>
    public async Task Clear(RouterConfiguration configuration)
    {
        var attempts = TablesLeft(configuration).ConvertAll(table => (Table: table, Task: TryClear(table)));
        await Task.WhenAll(attempts.Select(attempt => attempt.Task)).EndsWithin(TimeLimits.DepartureStep, time);
        var cleared = attempts.Where(it => it.Task.IsCompletedSuccessfully && it.Task.Result).Select(it => it.Table).ToList();
        var left = StoredTable.After(record.Value.Tables?.Except(cleared), running: [], configuration);
        if (cleared.Count > 0)
            record.Amend(stored => stored with { Tables = left });
    }

    private async Task<bool> TryClear(StoredTable table)
    {
        var edge = deployment.Edge(key, table.Edge);
        var began = time.GetTimestamp();
        try
        {
            // An order without a ticket makes an interface join again, and be told that it is unwanted.
            await Task.WhenAll(table.Links
                .Select(link => grains.GetGrain<IInterfaceGrain>(new InterfaceKey(key, new(table.Edge, link), table.Protocol).ToString()))
                .Select(grain => grain.Order(Guid.Empty, JoinedInterface.NoOrders)));

            // An edge of release 0.1.0 would take any table for OSPFv2's. After a late answer the turn may be over.
            var view = await edge.Ask(new WatchLinks(Guid.Empty, 0), CancellationToken.None);
            if (time.GetElapsedTime(began) > TimeLimits.DepartureStep / 2
                || (table.Protocol != RoutingProtocol.Ospfv2 && !view.Abilities.HasFlag(EdgeAbilities.Ospfv3)))
                return false;

            var everything = new ForwardingChanges(Restart: true, [], [], [], Sweep: true);
            var request = new InstallRoutes(table.Protocol.Qualify(key), record.Ownership.Epoch, table.Place().Kernel, everything, true);
            await edge.Ask(request, CancellationToken.None);
            return true;
        }
        catch (Exception failure) when (failure is EdgeException || failure.IsTransient())
        {
            return false;
        }
    }
}
