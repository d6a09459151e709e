using Pawl.Interfaces.Grains;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Grains.Routers;

/// <summary>Answers the calls that read the tables of one activation of a router. It keeps nothing between two pages.</summary>
/// <param name="router">Gives null while no router runs.</param>
/// <param name="announced">Sorted by source, then by prefix.</param>
internal sealed class TableReader(Func<Router?> router, Func<StoredAnnouncement[]?> announced, Func<Instant> now)
{
    /// <summary>Of a table that goes in one message: about 100,000 rows.</summary>
    private const int MaxPagesAtOnce = 25;

    private readonly Guid _activation = Guid.NewGuid();

    /// <summary>A whole table, for a silo of release 0.1.0, which knows no pages. Other calls get their turn between the pages.</summary>
    /// <exception cref="IOException">It is too large for one message, or the router stopped meanwhile.</exception>
    public static async Task<TRow[]> Whole<TRow>(Func<TablePosition?, TablePage<TRow>?> read)
    {
        List<TRow> rows = [];
        var page = read(null);
        for (var pages = 1; page is not null; pages++)
        {
            rows.AddRange(page.Rows.Span);
            if (page.Next is null)
                break;
            if (pages == MaxPagesAtOnce)
                throw new IOException("The table is too large for a silo of release 0.1.0. Ask through a silo that has been upgraded.");
            await Task.Yield();
            page = read(page.Next) ?? throw new IOException("The router stopped while its table was read. Try again.");
        }

        return [.. rows];
    }

    public TablePage<Route>? Routes(TablePosition? after) => router() is { } core && core.Tables.Routes(after) is var page
        ? Stamp(page with { Rows = page.Rows.Select(core.Kernels.Annotate).ToValueList() })
        : null;

    public RouteExplanation? Explain(Prefix prefix) => router() is { } core && core.Explain(prefix) is var explained
        ? explained with { Route = explained.Route is { } route ? core.Kernels.Annotate(route) : null }
        : null;

    public TablePage<ScopedLsa>? Database(TablePosition? after) => Stamp(router()?.Tables.Database(after, now()));

    public TablePage<ScopedLsa>? Topology(TablePosition? after) => Stamp(router()?.Tables.Topology(after, now()));

    public TablePage<SourcedAnnouncement>? Announcements(TablePosition? after)
    {
        var all = announced() ?? [];
        var first = after is null ? 0 : Array.FindIndex(all, stored => Follows(stored, after));
        var rows = first < 0 ? [] : all[first..Math.Min(all.Length, first + TablePage.MaxRows)];
        return Stamp(new TablePage<SourcedAnnouncement>(
            [.. rows.Select(stored => new SourcedAnnouncement(stored.Source, stored.ToAnnouncement()))],
            rows.Length == TablePage.MaxRows ? new(0, rows[^1].Prefix.Order, rows[^1].Source) : null));
    }

    private static bool Follows(StoredAnnouncement stored, TablePosition position) =>
        stored.Source == position.Name ? stored.Prefix.Order > position.Order : string.CompareOrdinal(stored.Source, position.Name) > 0;

    private TablePage<TRow>? Stamp<TRow>(TablePage<TRow>? page) => page is null ? null : page with { Activation = _activation };
}
