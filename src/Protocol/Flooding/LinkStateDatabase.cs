using System.Runtime.InteropServices;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Flooding;

/// <summary>
/// Every LSA of a router, by name and in the order of their changes. That order is the only flooding queue: an interface keeps a
/// version as its place in it, so a slow one costs no memory and skips the instances that were replaced meanwhile.
/// </summary>
/// <param name="changed">Told of each new entry, and of the one that it replaces.</param>
internal sealed class LinkStateDatabase(Action<DatabaseEntry?, DatabaseEntry> changed)
{
    private static readonly Dictionary<LsaKey, DatabaseEntry> None = [];
    private static readonly TimeSpan AgingStep = TimeSpan.FromSeconds(1);

    private readonly Dictionary<(Scope Scope, LsaType Type), Dictionary<LsaKey, DatabaseEntry>> _tables = [];
    private readonly List<DatabaseEntry> _changes = [];
    private readonly Queue<DatabaseEntry> _flushed = [];

    public DatabaseVersion Version { get; private set; }

    /// <summary>
    /// The latest version whose entry has been removed. A reader at an earlier version cannot learn of that change from
    /// <see cref="Since"/>.
    /// </summary>
    public DatabaseVersion LastRemoved { get; private set; }

    public int Count { get; private set; }

    /// <summary>The number of non-default AS-external LSAs, which RFC 1765 limits.</summary>
    public int Externals { get; private set; }

    /// <summary>The total length of all LSAs.</summary>
    public long Bytes { get; private set; }

    public bool HasFlushed => _flushed.Count > 0;

    /// <summary>No LSA reaches MaxAge before this, so none needs a timer of its own.</summary>
    public Instant NextExpiry { get; private set; } = Instant.Never;

    public IEnumerable<LsaCount> Counts => _tables
        .AggregateBy(table => (table.Key.Scope.Area, Type: table.Key.Type.Named), 0, (count, table) => count + table.Value.Count)
        .Select(sum => new LsaCount(sum.Key.Area, sum.Key.Type, sum.Value));

    public IEnumerable<DatabaseEntry> Entries => _changes.Where(entry => !entry.IsGone);

    public IEnumerable<(Scope Scope, LsaType Type)> Tables => _tables.Keys;

    /// <summary>The links that have LSAs of their own. One may be listed twice.</summary>
    public IEnumerable<Scope> LinkScopes =>
        _tables.Where(table => table.Key.Scope.Link is not null && table.Value.Count > 0).Select(table => table.Key.Scope);

    public Dictionary<LsaKey, DatabaseEntry>.KeyCollection KeysOf(Scope scope, LsaType type) => Table(scope, type).Keys;

    public Dictionary<LsaKey, DatabaseEntry>.ValueCollection Of(Scope scope, LsaType type) => Table(scope, type).Values;

    public IEnumerable<DatabaseEntry> Of(LsaType type) =>
        _tables.Where(table => table.Key.Type == type).SelectMany(table => table.Value.Values);

    public DatabaseEntry? Find(Scope scope, LsaKey key) => Table(scope, key.Type).GetValueOrDefault(key);

    public void Install(Scope scope, Lsa lsa, Origin? origin, Instant now)
    {
        Version = Version.Next();
        var entry = new DatabaseEntry(scope, lsa, Version, now, origin);
        var table = CollectionsMarshal.GetValueRefOrAddDefault(_tables, (scope, lsa.Key.Type), out _) ??= [];
        ref var slot = ref CollectionsMarshal.GetValueRefOrAddDefault(table, lsa.Key, out _);
        var replaced = slot;
        slot = entry;
        replaced?.IsGone = true;
        entry.IsChange = lsa.Key.Type.IsTopology && replaced?.Lsa.SaysTheSameAs(lsa) != true;
        Tally(lsa, 1);
        if (replaced is not null)
            Tally(replaced.Lsa, -1);

        _changes.Add(entry);
        if (lsa.IsMaxAge)
            _flushed.Enqueue(entry);
        NextExpiry = Instant.Earliest(NextExpiry, entry.ExpiresAt);
        Compact();
        changed(replaced, entry);
    }

    public void SkipTo(DatabaseVersion version) => Version = DatabaseVersion.Latest(Version, version);

    /// <summary>RFC 2328 §14.1: the LSA is flooded once more, at MaxAge.</summary>
    public void Flush(DatabaseEntry entry, Instant now) => Install(entry.Scope, entry.Lsa.AgedBy(LsaHeader.MaxAge), null, now);

    /// <summary>RFC 2328 §14.</summary>
    public void Age(Instant now)
    {
        if (now < NextExpiry)
            return;

        foreach (var expired in Entries.Where(entry => entry.ExpiresAt <= now).ToList())
            Flush(expired, now);
        var earliest = Entries.Aggregate(Instant.Never, (next, entry) => Instant.Earliest(next, entry.ExpiresAt));
        NextExpiry = Instant.Latest(now + AgingStep, earliest);
    }

    /// <summary>RFC 2328 §14: removes the LSAs at MaxAge that every neighbor has acknowledged.</summary>
    public void RemoveFlushed(DatabaseVersion acknowledged)
    {
        while (_flushed.TryPeek(out var entry) && (entry.IsGone || entry.Version <= acknowledged))
        {
            _flushed.Dequeue();
            if (entry.IsGone)
                continue;
            Remove(entry);
            LastRemoved = DatabaseVersion.Latest(LastRemoved, entry.Version);
        }

        Compact();
    }

    /// <summary>Forgets a scope that the router has left. Nothing of it is flooded. Returns what it held.</summary>
    public List<DatabaseEntry> Abandon(Scope scope)
    {
        var entries = Entries.Where(entry => entry.Scope == scope).ToList();
        entries.ForEach(Remove);
        foreach (var table in _tables.Keys.Where(table => table.Scope == scope && scope.Link is not null).ToList())
            _tables.Remove(table);
        Version = Version.Next();

        // A link that goes down must not cost a snapshot of the journal. A restored router abandons its LSAs again.
        LastRemoved = scope.Link is null ? Version : LastRemoved;
        Compact();
        return entries;
    }

    /// <summary>The changes after a version, oldest first. Some may be <see cref="DatabaseEntry.IsGone"/>.</summary>
    public ReadOnlySpan<DatabaseEntry> Since(DatabaseVersion version)
    {
        var changes = CollectionsMarshal.AsSpan(_changes);
        var index = changes.BinarySearch(new VersionOrder(version));
        return changes[(index < 0 ? ~index : index + 1)..];
    }

    private Dictionary<LsaKey, DatabaseEntry> Table(Scope scope, LsaType type) => _tables.GetValueOrDefault((scope, type), None);

    private void Remove(DatabaseEntry entry)
    {
        var key = entry.Lsa.Key;
        var table = Table(entry.Scope, key.Type);
        table.Remove(key);
        if (table.Count == 0 && !key.Type.IsKnown)
            _tables.Remove((entry.Scope, key.Type));
        entry.IsGone = true;
        Tally(entry.Lsa, -1);
    }

    private void Tally(Lsa lsa, int sign)
    {
        Count += sign;
        Externals += lsa.Key.IsNonDefaultExternal ? sign : 0;
        Bytes += sign * lsa.Length;
    }

    private void Compact()
    {
        if (_changes.Count > (2 * Count) + 64)
            _changes.RemoveAll(entry => entry.IsGone);

        // Drops replaced entries from the flush queue. Behind an entry that is never acknowledged they would pile up without bound.
        for (var left = _flushed.Count > (2 * Count) + 64 ? _flushed.Count : 0; left > 0; left--)
        {
            if (_flushed.Dequeue() is { IsGone: false } waiting)
                _flushed.Enqueue(waiting);
        }
    }

    private readonly struct VersionOrder(DatabaseVersion version) : IComparable<DatabaseEntry>
    {
        public int CompareTo(DatabaseEntry? other) => version.Value.CompareTo(other?.Version.Value ?? 0);
    }
}
