using Pawl.Cli.Output;
using Pawl.Cli.Showing;
using Pawl.Management.WhatIf;

namespace Pawl.Cli.Managing;

/// <summary>What <c>pawl what-if</c> prints.</summary>
internal static class WhatIfText
{
    public static TextTable<SinglePointRow> SinglePoints =>
        new TextTable<SinglePointRow> { IfEmpty = "No single link or router cuts anything off." }
            .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
            .Column("THE LOSS OF", row => row.Message, Fit.Wraps)
            .Column("CUTS OFF", row => Names.List(row.Routers, shown: 3), Fit.Wraps)
            .Column("AND LOSES", row => Names.List(row.Prefixes, shown: 3), Fit.Wraps);

    private static TextTable<WhatIfRow> Changes => new TextTable<WhatIfRow> { IfEmpty = "No route would change." }
        .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
        .Column("ROUTER", row => row.HostName ?? $"{row.RouterId}")
        .Column("PREFIX", row => row.Prefix)
        .Column("CHANGE", Kind)
        .Column("BEFORE", row => Describe(row.Before, row.After), Fit.Wraps)
        .Column("AFTER", row => Describe(row.After, row.Before), Fit.Wraps);

    public static async Task WriteChanges(TextWriter output, IAsyncEnumerable<WhatIfRow> rows)
    {
        SortedDictionary<string, long> kinds = [];
        HashSet<RouterId> routers = [];
        await Changes.WriteAsync(output, rows.Select(row =>
        {
            kinds[Kind(row)] = kinds.GetValueOrDefault(Kind(row)) + 1;
            routers.Add(row.RouterId);
            return row;
        }));
        await output.WriteLineAsync();
        if (routers.Count > 0)
            await output.WriteLineAsync($"Routes on {routers.Count} router{(routers.Count == 1 ? "" : "s")}: {RowTables.Counts(kinds)}.");
    }

    private static string Kind(WhatIfRow row) => row switch
    {
        { Before: { } before, After: { } after } => before.NextHops.SequenceEqual(after.NextHops) ? "cost" : "moved",
        _ => row.Change.Name(),
    };

    /// <summary>The type is named only where it changes.</summary>
    private static string? Describe(WhatIfRoute? route, WhatIfRoute? other) => route is null ? null
        : $"{(other is not null && other.Type != route.Type ? $"{route.Type.Name()} " : "")}{route.Cost} {Hops(route.NextHops)}";

    private static string Hops(IReadOnlyList<WhatIfHop> hops) => hops switch
    {
        [] => "discard",
        _ when hops.Any(hop => hop is { RouterId: null, Address: null }) => "connected",
        _ => "via " + string.Join(", ", hops.GroupBy(hop => hop.HostName ?? hop.RouterId?.ToString() ?? $"{hop.Address}")
            .Select(alike => alike.Count() > 1 ? $"{alike.Key} ({alike.Count()} links)" : alike.Key)),
    };
}
