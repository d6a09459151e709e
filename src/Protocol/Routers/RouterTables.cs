using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Routers;

/// <summary>
/// Reads a router's routes and LSAs in sorted pages. Both live in hash tables, so each page is one pass over the keys that picks the
/// lowest after the reader's position. That needs no snapshot, no index that routing would have to maintain, and no state for a reader.
/// </summary>
public sealed class RouterTables
{
    private readonly LinkStateDatabase _database;
    private readonly RoutingTable _routing;

    internal RouterTables(LinkStateDatabase database, RoutingTable routing)
    {
        _database = database;
        _routing = routing;
    }

    /// <summary>Sorted by address, then by prefix length.</summary>
    public TablePage<Route> Routes(TablePosition? after)
    {
        var lowest = new LowestKeys<Prefix>(after?.Prefix);
        lowest.Add(_routing.Externals.Type5.Prefixes);
        lowest.Add(_routing.Externals.Type7.Prefixes);
        lowest.Add(_routing.NonExternalPrefixes);

        List<Route> routes = [];
        var nextHops = 0;
        var prefixes = lowest.Sorted();
        foreach (var prefix in prefixes)
        {
            if (_routing.Best(prefix)?.ToRoute(prefix, _routing.Protocol) is not { } route)
                continue;
            routes.Add(route);
            nextHops += route.NextHops.Count;
            if (nextHops >= TablePage.MaxNextHops)
                return new(routes.ToValueList(), After(prefix));
        }

        return new(routes.ToValueList(), lowest.IsFull ? After(prefixes[^1]) : null);
    }

    /// <summary>Sorted by area with the AS-wide LSAs last, then by <see cref="LsaKey.Order"/>, then by link.</summary>
    public TablePage<ScopedLsa> Database(TablePosition? after, Instant now) => Lsas(after, now, _ => true);

    /// <summary>The LSAs of <see cref="Database"/> that make the areas' graphs.</summary>
    public TablePage<ScopedLsa> Topology(TablePosition? after, Instant now) =>
        Lsas(after, now, type => type.IsOfGraph);

    private static ulong SectionOf(Scope scope, LsaType type) => ((scope.Area?.Value ?? 1ul << 32) << 20) | (uint)type;

    private TablePage<ScopedLsa> Lsas(TablePosition? after, Instant now, Func<LsaType, bool> isWanted)
    {
        List<ScopedLsa> lsas = [];
        var bytes = 0;
        var sections = _database.Tables
            .Where(table => isWanted(table.Type))
            .GroupBy(table => SectionOf(table.Scope, table.Type))
            .Where(section => section.Key >= (after?.Section ?? 0))
            .OrderBy(section => section.Key);
        foreach (var section in sections)
        {
            var resumeAfter = section.Key == after?.Section ? after : null;
            foreach (var (order, entry) in Entries([.. section], resumeAfter))
            {
                lsas.Add(new(entry.Scope, entry.At(now)));
                bytes += entry.Lsa.Length;
                if (lsas.Count == TablePage.MaxRows || bytes >= TablePage.MaxLsaBytes)
                    return new(lsas.ToValueList(), new(section.Key, order, entry.Scope.Link) { Protocol = _routing.Protocol });
            }
        }

        return new(lsas.ToValueList(), null);
    }

    /// <summary>The next entries of one area and type: a page's worth, or all that are left. Each link has a table of its own.</summary>
    private IEnumerable<(ulong Order, DatabaseEntry Entry)> Entries(List<(Scope Scope, LsaType Type)> tables, TablePosition? after)
    {
        List<(ulong Order, DatabaseEntry Entry)> entries = [];
        foreach (var (scope, type) in tables)
        {
            // The same key may be in several links' tables. Those that sort behind the reader's link have yet to give it.
            var hasGivenKey = after is not null && string.CompareOrdinal(scope.Link, after.Name) <= 0;
            var lowest = new LowestKeys<ulong>(hasGivenKey ? after!.Order : after is { Order: > 0 } ? after.Order - 1 : null);
            lowest.Add(_database.KeysOf(scope, type).Select(key => ((ulong)key.Id.Value << 32) | key.Advertiser.Value));
            foreach (var order in lowest.Sorted())
                entries.Add((order, _database.Find(scope, new(type, new((uint)(order >> 32)), new((uint)order)))!));
        }

        return tables.Count == 1 ? entries : entries.OrderBy(it => it.Order).ThenBy(it => it.Entry.Scope.Link, StringComparer.Ordinal);
    }

    private TablePosition After(Prefix prefix) => new(0, 0, null) { Prefix = prefix, Protocol = _routing.Protocol };

    /// <summary>Keeps the <see cref="TablePage.MaxRows"/> lowest keys that lie above <paramref name="after"/>.</summary>
    private sealed class LowestKeys<T>(T? after)
        where T : struct, IComparable<T>
    {
        /// <summary>The highest key leaves first.</summary>
        private readonly PriorityQueue<T, T> _kept = new(Comparer<T>.Create((a, b) => b.CompareTo(a)));

        public bool IsFull => _kept.Count == TablePage.MaxRows;

        public void Add(IEnumerable<T> keys)
        {
            foreach (var key in keys)
            {
                if (after is { } floor && key.CompareTo(floor) <= 0)
                    continue;
                if (!IsFull)
                    _kept.Enqueue(key, key);
                else if (key.CompareTo(_kept.Peek()) < 0)
                    _kept.DequeueEnqueue(key, key);
            }
        }

        public T[] Sorted() => [.. _kept.UnorderedItems.Select(item => item.Element).Order().Distinct()];
    }
}
