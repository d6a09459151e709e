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
        var lowest = new LowestKeys(after?.Order + 1 ?? 0);
        lowest.AddPrefixes(_routing.Externals.Type5.Prefixes);
        lowest.AddPrefixes(_routing.Externals.Type7.Prefixes);
        foreach (var prefix in _routing.NonExternalPrefixes)
            lowest.Add(prefix.Order);

        List<Route> routes = [];
        var nextHops = 0;
        var orders = lowest.Sorted();
        foreach (var order in orders)
        {
            var prefix = new Prefix(new((uint)(order >> 8)), (byte)order);
            if (_routing.Best(prefix)?.ToRoute(prefix) is not { } route)
                continue;
            routes.Add(route);
            nextHops += route.NextHops.Count;
            if (nextHops >= TablePage.MaxNextHops)
                return new(routes.ToValueList(), new(0, order, null));
        }

        return new(routes.ToValueList(), lowest.IsFull ? new(0, orders[^1], null) : null);
    }

    /// <summary>Sorted by area with the AS-wide LSAs last, then by <see cref="LsaKey.Order"/>, then by link.</summary>
    public TablePage<ScopedLsa> Database(TablePosition? after, Instant now) => Lsas(after, now, _ => true);

    /// <summary>The router- and network-LSAs of <see cref="Database"/>.</summary>
    public TablePage<ScopedLsa> Topology(TablePosition? after, Instant now) =>
        Lsas(after, now, type => type is LsaType.Router or LsaType.Network);

    private static ulong SectionOf(Scope scope, LsaType type) => ((scope.Area?.Value ?? 1ul << 32) << 8) | (byte)type;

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
                    return new(lsas.ToValueList(), new(section.Key, order, entry.Scope.Link));
            }
        }

        return new(lsas.ToValueList(), null);
    }

    /// <summary>The next entries of one area and type: a page's worth, or all that are left. Only type 9 has several tables.</summary>
    private IEnumerable<(ulong Order, DatabaseEntry Entry)> Entries(List<(Scope Scope, LsaType Type)> tables, TablePosition? after)
    {
        List<(ulong Order, DatabaseEntry Entry)> entries = [];
        foreach (var (scope, type) in tables)
        {
            // The same key may be in several links' tables. Those that sort behind the reader's link have yet to give it.
            var hasGivenKey = after is not null && string.CompareOrdinal(scope.Link, after.Name) <= 0;
            if (hasGivenKey && after!.Order == ulong.MaxValue)
                continue;

            var lowest = new LowestKeys((after?.Order ?? 0) + (hasGivenKey ? 1ul : 0));
            foreach (var key in _database.KeysOf(scope, type))
                lowest.Add(((ulong)key.Id.Value << 32) | key.Advertiser.Value);
            foreach (var order in lowest.Sorted())
                entries.Add((order, _database.Find(scope, new(type, new((uint)(order >> 32)), new((uint)order)))!));
        }

        return tables.Count == 1 ? entries : entries.OrderBy(it => it.Order).ThenBy(it => it.Entry.Scope.Link, StringComparer.Ordinal);
    }

    /// <summary>Keeps the <see cref="TablePage.MaxRows"/> lowest keys that are not below <paramref name="first"/>.</summary>
    private sealed class LowestKeys(ulong first)
    {
        /// <summary>The priority is the key's complement, so that the highest key leaves first.</summary>
        private readonly PriorityQueue<ulong, ulong> _kept = new();
        private ulong _highest = ulong.MaxValue;

        public bool IsFull => _kept.Count == TablePage.MaxRows;

        public void Add(ulong key)
        {
            if (key >= first && key <= _highest)
                Keep(key);
        }

        public void AddPrefixes(Dictionary<Prefix, DatabaseEntry[]>.KeyCollection prefixes)
        {
            foreach (var prefix in prefixes)
                Add(prefix.Order);
        }

        public ulong[] Sorted() => [.. _kept.UnorderedItems.Select(item => item.Element).Order().Distinct()];

        private void Keep(ulong key)
        {
            if (IsFull)
                _kept.DequeueEnqueue(key, ~key);
            else
                _kept.Enqueue(key, ~key);
            if (IsFull)
                _highest = _kept.Peek();
        }
    }
}
