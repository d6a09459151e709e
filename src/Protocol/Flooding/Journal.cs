using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Flooding;

/// <summary>A database's way into a store and back, so that another process can go on where this one stopped.</summary>
public sealed class Journal
{
    private const int MaxGaps = 8;

    /// <summary>Restored ages rest on wall clocks. A wrong one must not make this router flush what others originated.</summary>
    private const int OldestRestored = LsaHeader.MaxAge - 300;

    private static readonly Origin Unknown = new(default, default, Requested: true);

    private readonly LinkStateDatabase _database;

    internal Journal(LinkStateDatabase database) => _database = database;

    public DatabaseVersion Version => _database.Version;

    /// <summary>The LSAs in the database, which is the size of a snapshot.</summary>
    public int Count => _database.Count;

    internal ValueList<VersionGap> Gaps { get; private set; }

    /// <summary>
    /// The changes after a version; after the default one, a snapshot. Removals are left out: they are of flushed LSAs, which
    /// a successor removes again. If a flush has come and gone since that version, only a snapshot can tell of it.
    /// </summary>
    public JournalSegment After(DatabaseVersion version, Moment now)
    {
        var isSnapshot = version == default || version < _database.LastRemoved;
        var changes = _database.Since(isSnapshot ? default : version);
        var (entries, count) = (new JournalEntry[changes.Length], 0);
        foreach (var entry in changes)
        {
            if (!entry.IsGone)
                entries[count++] = new(entry.Scope, entry.At(now.Instant), entry.Version, entry.Origin is null);
        }

        Array.Resize(ref entries, count);
        return new(now.Wall, Version, Gaps, new(entries), isSnapshot);
    }

    /// <summary>Whether the database has every change up to a version that an interface saw, under this router or an earlier one.</summary>
    public bool Vouches(DatabaseVersion seen) => seen <= Version && !Gaps.Any(gap => gap.Contains(seen));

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
                if (version <= Version || !scopes.TryGetValue(new(scope.Area), out var type) || !Holds(type, lsa.Key.Type))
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

    /// <summary>An area's type may have changed since the journal was written.</summary>
    private static bool Holds(AreaType area, LsaType lsa) => lsa switch
    {
        LsaType.Nssa => area == AreaType.Nssa,
        LsaType.AsbrSummary => area == AreaType.Normal,
        _ => true,
    };
}
