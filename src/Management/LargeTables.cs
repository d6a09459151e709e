using System.Net;
using System.Runtime.CompilerServices;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Management;

/// <summary>
/// Reads the tables that can have millions of rows from a router's grain, a page at a time. The next page is fetched only when the
/// last has been consumed. Each method takes what the grain's <see cref="IRouterGrain.Describe"/> has just said.
/// </summary>
public sealed class LargeTables : IDisposable
{
    /// <summary>A silo of release 0.1.0 sends a table as one message, and can run out of memory over a larger one.</summary>
    private const int MaxRowsAtOnce = 100_000;

    /// <summary>However many read, routing's calls to a grain wait behind no more than two pages from this silo.</summary>
    private readonly SemaphoreSlim _pageCalls = new(2);

    /// <summary>Held for as long as a whole table from a silo of release 0.1.0 is in memory.</summary>
    private readonly SemaphoreSlim _wholeTables = new(2);

    public IAsyncEnumerable<Route> Routes(IRouterGrain grain, RouterView view) => view.HasPages
        ? Paged(view, grain.RoutesPage)
        : Whole(view, grain, grain.Routes, statistics => Math.Max(statistics.Routes, Count(statistics, type => !type.IsOpaque())));

    public IAsyncEnumerable<ScopedLsa> Database(IRouterGrain grain, RouterView view) => view.HasPages
        ? Paged(view, grain.DatabasePage)
        : Whole(view, grain, grain.Database, statistics => Count(statistics, _ => true));

    public IAsyncEnumerable<ScopedLsa> Topology(IRouterGrain grain, RouterView view) => view.HasPages
        ? Paged(view, grain.TopologyPage)
        : Whole(view, grain, grain.Topology, statistics => Count(statistics, type => type is LsaType.Router or LsaType.Network));

    /// <summary>A router has <see cref="AnnouncementChange.MaxPrefixes"/> of them at most, so they always fit one message.</summary>
    public IAsyncEnumerable<SourcedAnnouncement> Announcements(IRouterGrain grain, RouterView view) => view.HasPages
        ? Paged(view, grain.AnnouncementsPage)
        : Whole(view, grain, grain.Announcements, _ => 0);

    public void Dispose()
    {
        _pageCalls.Dispose();
        _wholeTables.Dispose();
    }

    private static int Count(RouterStatistics statistics, Func<LsaType, bool> counts) =>
        statistics.Lsas.Where(it => counts(it.Type)).Sum(it => it.Count);

    private static ManagementException Interrupted(RouterView view) =>
        new(HttpStatusCode.ServiceUnavailable, $"Router {view.Configuration.Name} moved or stopped while its table was read. Try again.");

    private async IAsyncEnumerable<TRow> Paged<TRow>(
        RouterView view,
        Func<TablePosition?, Task<TablePage<TRow>?>> read,
        [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        Guid? activation = null;
        TablePosition? position = null;
        do
        {
            // A router that has just failed over has no routes yet. Its empty page must not pass for the end of the table.
            var page = await Fetch(read, position, cancellation);
            activation ??= page?.Activation;
            if (page is null || page.Activation != activation)
                throw Interrupted(view);

            for (var i = 0; i < page.Rows.Count; i++)
                yield return page.Rows[i];
            position = page.Next;
        }
        while (position is not null);
    }

    private async Task<TablePage<TRow>?> Fetch<TRow>(
        Func<TablePosition?, Task<TablePage<TRow>?>> read, TablePosition? after, CancellationToken cancellation)
    {
        await _pageCalls.WaitAsync(cancellation);
        try
        {
            return await read(after);
        }
        catch (TypeLoadException)
        {
            // The router has moved to a silo of release 0.1.0, which does not know the method.
            return null;
        }
        finally
        {
            _pageCalls.Release();
        }
    }

    private async IAsyncEnumerable<TRow> Whole<TRow>(
        RouterView view,
        IRouterGrain grain,
        Func<Task<TRow[]>> read,
        Func<RouterStatistics, int> estimateRows,
        [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        if (estimateRows(await grain.Statistics() ?? throw Interrupted(view)) > MaxRowsAtOnce)
        {
            throw new ManagementException(
                HttpStatusCode.ServiceUnavailable,
                $"Router {view.Configuration.Name} runs on silo {view.Silo}, whose release 0.1.0 cannot send more than "
                + $"{MaxRowsAtOnce:N0} rows safely. Upgrade that silo.");
        }

        await _wholeTables.WaitAsync(cancellation);
        try
        {
            foreach (var row in await read())
                yield return row;
        }
        finally
        {
            _wholeTables.Release();
        }
    }
}
