using Pawl.Interfaces.Grains;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Grains.Routers;

/// <summary>Answers the calls that read the tables of one activation of a router. It keeps nothing between two pages.</summary>
/// <param name="instances">In the order of their protocols. Gives none while no router runs.</param>
/// <param name="announced">Sorted by source, then by prefix.</param>
internal sealed class TableReader(Func<List<Router>> instances, Func<StoredAnnouncement[]?> announced, Func<Instant> now)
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

    public TablePage<Route>? Routes(TablePosition? after) => Read(after, (core, position) =>
    {
        var page = core.Tables.Routes(position);
        return page with { Rows = page.Rows.Select(core.Kernels.Annotate).ToValueList() };
    });

    /// <summary>Of two instances that route the prefix's family, the one whose route the kernel goes by.</summary>
    public RouteExplanation? Explain(Prefix prefix)
    {
        var all = instances();
        var explanations =
            from core in all
            where core.Configuration.Protocol.Family == prefix.Family
            let explained = core.Explain(prefix)
            orderby explained.Route?.Prefix.Length ?? -1 descending, explained.Candidates.Count == 0
            select explained with { Route = explained.Route is { } route ? core.Kernels.Annotate(route) : null };
        return all.Count == 0 ? null : explanations.FirstOrDefault() ?? new(prefix, null, false, false, []);
    }

    public TablePage<ScopedLsa>? Database(TablePosition? after) => Read(after, (core, position) => core.Tables.Database(position, now()));

    public TablePage<ScopedLsa>? Topology(TablePosition? after) => Read(after, (core, position) => core.Tables.Topology(position, now()));

    public TablePage<SourcedAnnouncement>? Announcements(TablePosition? after)
    {
        var all = announced() ?? [];
        var first = after is null ? 0 : Array.FindIndex(all, stored => Follows(stored, after));
        var rows = first < 0 ? [] : all[first..Math.Min(all.Length, first + TablePage.MaxRows)];
        return Stamp(new TablePage<SourcedAnnouncement>(
            [.. rows.Select(stored => new SourcedAnnouncement(stored.Source, stored.ToAnnouncement()))],
            rows.Length == TablePage.MaxRows ? new(0, 0, rows[^1].Source) { Prefix = rows[^1].Prefix } : null));
    }

    private static bool Follows(StoredAnnouncement stored, TablePosition position) =>
        stored.Source == position.Name ? stored.Prefix > position.Prefix : string.CompareOrdinal(stored.Source, position.Name) > 0;

    /// <summary>One instance's table after another.</summary>
    private TablePage<TRow>? Read<TRow>(TablePosition? after, Func<Router, TablePosition?, TablePage<TRow>> read)
    {
        var all = instances();
        var left = all.FindAll(core => after is null || core.Configuration.Protocol >= after.Protocol);
        if (left is not [var current, ..])
            return all.Count == 0 ? null : Stamp(new TablePage<TRow>([], null));

        var page = read(current, after?.Protocol == current.Configuration.Protocol ? after : null);
        return Stamp(page is { Next: null } && left is [_, var next, ..]
            ? page with { Next = TablePosition.StartOf(next.Configuration.Protocol) }
            : page);
    }

    private TablePage<TRow>? Stamp<TRow>(TablePage<TRow>? page) => page is null ? null : page with { Activation = _activation };
}
