using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Flooding;

/// <summary>The router's share of exchange and flooding (RFC 2328 §10.3, §10.7, §13): all that needs the database.</summary>
internal sealed class Flooder(LinkStateDatabase database, Overflow overflow)
{
    /// <summary>The most LSA bytes in one flood batch. It bounds the message, and the time that an interface spends on it.</summary>
    private const int BatchBytes = 256 * 1024;

    /// <summary>
    /// The last summary, which neighbors that start an exchange together share. It expires after a second, before its LSA ages are wrong.
    /// </summary>
    private (Scope Scope, Instant Taken, DatabaseSummary Summary)? _lastSummary;

    /// <summary>MinLSArrival.</summary>
    public TimeSpan MinArrival { get; set; } = LsaTimers.Default.MinArrival;

    public DatabaseSummary Summarize(InterfaceIdentity through, Instant now)
    {
        // Removing a flushed LSA makes no new version, so a snapshot that has one may be out of date.
        Tick(now);
        var local = Scope.OfLink(through);
        var scope = through.Name.IsVirtual || database.LinkScopes.Contains(local) ? local : new(through.Area);
        if (_lastSummary is { Summary.Flushed.Count: 0 } last && last.Scope == scope && last.Summary.Version == database.Version)
            return last.Summary;

        var entries = database.Entries.Where(entry => Reaches(entry, through)).ToArray();
        var headers = Array.ConvertAll(entries, entry => entry.At(now).Header);
        Array.Sort(Array.ConvertAll(headers, header => header.Key.Order), headers);
        var flushed = entries.Where(entry => entry.Lsa.IsMaxAge).Select(entry => new FloodedLsa(entry.Lsa, entry.Version));
        var summary = new DatabaseSummary(database.Version, new(headers), flushed.ToValueList())
        {
            LastChange = entries.LastOrDefault(entry => entry.IsChange)?.Version ?? default,
        };
        _lastSummary = (scope, now, summary);
        return summary;
    }

    public DatabaseAnswer Look(Lookup lookup, Instant now)
    {
        var lsas = new Lsa[lookup.Keys.Count];
        for (var i = 0; i < lsas.Length; i++)
        {
            var key = lookup.Keys[i];
            if (!lookup.Interface.Carries(key.Type) || database.Find(Scope.Of(key.Type, lookup.Interface), key) is not { } entry)
                return new Refused();
            lsas[i] = entry.At(now);
        }

        return new Found(new(lsas));
    }

    public Receipts Receive(Install install, bool anyExchange, Instant now)
    {
        var flooded = new Origin(install.Interface.Name, install.From, Requested: false);
        var requested = flooded with { Requested = true };
        var receipts = new Receipt[install.Arrivals.Count];
        for (var i = 0; i < receipts.Length; i++)
        {
            var (lsa, wasRequested) = install.Arrivals[i];
            var scope = Scope.Of(lsa.Key.Type, install.Interface);
            receipts[i] = Receive(lsa, scope, wasRequested ? requested : flooded, anyExchange, now);
        }

        return new(new(receipts));
    }

    /// <summary>The next batch to flood on an interface: the changes after <paramref name="version"/> that are in its scope.</summary>
    public FloodBatch After(DatabaseVersion version, InterfaceIdentity through, Instant now)
    {
        List<FloodedLsa> lsas = [];
        var room = BatchBytes;
        foreach (var entry in database.Since(version))
        {
            if (entry.IsGone || !Reaches(entry, through))
                continue;
            var from = entry.Origin?.Interface == through.Name ? entry.Origin?.Neighbor : null;
            lsas.Add(new(entry.At(now), entry.Version, from, entry.IsChange));
            room -= entry.Lsa.Length;
            if (room <= 0)
                return new(lsas.ToValueList(), entry.Version);
        }

        return new(lsas.ToValueList(), database.Version);
    }

    public void Tick(Instant now)
    {
        if (now - _lastSummary?.Taken >= TimeSpan.FromSeconds(1))
            _lastSummary = null;
    }

    private static bool Reaches(DatabaseEntry entry, InterfaceIdentity through) =>
        entry.Lsa.Key.Type is var type && through.Floods(type) && entry.Scope == Scope.Of(type, through);

    /// <summary>RFC 2328 §13 (4) to (8).</summary>
    private Receipt Receive(Lsa lsa, Scope scope, Origin origin, bool anyExchange, Instant now)
    {
        var entry = database.Find(scope, lsa.Key);
        if (entry is null && lsa.IsMaxAge && !anyExchange)
            return new(Outcome.Unneeded);

        var recency = entry is null ? 1 : lsa.Header.CompareRecency(entry.At(now).Header);
        if (entry is null || recency > 0)
        {
            if (entry?.Origin is { Requested: false } && !origin.Requested && now - entry.InstalledAt < MinArrival)
                return new(Outcome.Discarded);
            if (!overflow.Admits(lsa, entry, now))
                return new(entry is null && lsa.IsMaxAge ? Outcome.Unneeded : Outcome.NoRoom);
            database.Install(scope, lsa, origin, now);
            return new(Outcome.Installed);
        }

        if (recency == 0)
            return new(Outcome.Duplicate, entry.Version);

        var wrapping = entry.Lsa.IsMaxAge && entry.Lsa.Header.Sequence == LsaSequence.Max;
        if (wrapping || now - entry.SentBackAt < LsaTimers.Default.MinArrival)
            return new(Outcome.Older);
        entry.SentBackAt = now;
        return new(Outcome.Older, Newer: entry.At(now));
    }
}
