using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Flooding;

/// <summary>Turns the link-state database into segments for the store, and restores it from them after a failover.</summary>
public sealed class Journal
{
    private const int MaxGaps = 8;

    /// <summary>
    /// The greatest age that restoring gives an LSA. It ages LSAs by the wall clock, and a wrong clock must not push other routers' LSAs to
    /// MaxAge.
    /// </summary>
    private const int OldestRestored = LsaHeader.MaxAge - 300;

    private static readonly Origin Unknown = new(default, default, Requested: true);

    private readonly LinkStateDatabase _database;

    internal Journal(LinkStateDatabase database) => _database = database;

    public DatabaseVersion Version => _database.Version;

    /// <summary>The LSAs in the database, which is the size of a snapshot.</summary>
    public int Count => _database.Count;

    internal ValueList<VersionGap> Gaps { get; private set; }

    /// <summary>
    /// The changes after a version, or a snapshot if the version is the default. A segment does not record removals: only LSAs at MaxAge
    /// are removed, and a restored router removes them again. If an LSA was flushed and removed since that version, the result is a
    /// snapshot too.
    /// </summary>
    public JournalSegment After(DatabaseVersion version, Moment now)
    {
        var isSnapshot = version == default || version < _database.LastRemoved;
        var changes = _database.Since(isSnapshot ? default : version);
        var entries = new JournalEntry[changes.Length];
        var count = 0;
        foreach (var entry in changes)
        {
            if (!entry.IsGone)
                entries[count++] = new(entry.Scope, entry.At(now.Instant), entry.Version, entry.Origin is null);
        }

        Array.Resize(ref entries, count);
        return new(now.Wall, Version, Gaps, new(entries), isSnapshot);
    }

    /// <summary>Whether the database has every change up to a version that an interface saw, under this router or an earlier one.</summary>
    public bool Covers(DatabaseVersion seen) => seen <= Version && !Gaps.Any(gap => gap.Contains(seen));

    /// <param name="next">Above any version that an earlier router can have reached.</param>
    internal void Restore(IReadOnlyList<JournalSegment> segments, DatabaseVersion next, RouterConfiguration configuration, Moment now)
    {
        var scopes = Scope.Of(configuration).ToDictionary();
        var lastSnapshot = segments.Index().LastOrDefault(segment => segment.Item.IsSnapshot).Index;
        foreach (var segment in segments.Skip(lastSnapshot))
        {
            var elapsed = Math.Max(0, (long)(now.Wall - segment.WrittenAt).TotalSeconds);
            foreach (var (scope, lsa, version, isOwn) in segment.Entries)
            {
                if (version <= Version || !scopes.TryGetValue(new(scope.Area), out var type) || !Holds(type, lsa.Key.Type)
                    || lsa.Protocol != configuration.Protocol)
                    continue;
                _database.SkipTo(version.Previous());
                var aged = lsa.AgedBy(Math.Clamp(OldestRestored - lsa.Age, 0, elapsed));
                _database.Install(scope, aged, isOwn ? null : Unknown, now.Instant);
            }

            _database.SkipTo(segment.Through);
            Gaps = segment.Gaps;
        }

        var restored = Version;
        _database.SkipTo(next);
        Gaps = [.. Gaps.TakeLast(MaxGaps - 1), new(restored, Version)];
    }

    /// <summary>
    /// Whether an area of this type takes the LSA from a neighbor. The area's type may have changed since the journal was written.
    /// </summary>
    private static bool Holds(AreaType area, LsaType lsa) => lsa != LsaType.Nssa || area == AreaType.Nssa;
}
