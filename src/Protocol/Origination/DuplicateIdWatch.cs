using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Origination;

/// <summary>
/// Notices another router with this router's ID. A newer instance of an own LSA arrives once after a restart (RFC 2328 §13.4). It keeps
/// arriving only if somebody else replaces what this router originates.
/// </summary>
internal sealed class DuplicateIdWatch
{
    private const int Rounds = 3;

    /// <summary>A restart brings thousands of externals back, and a few are enough to tell.</summary>
    private const int MaxWatched = 16;

    /// <summary>A round takes about MinLSInterval, and longer with a router that backs off.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(30);

    private readonly Dictionary<(Scope, LsaKey), (int Count, DatabaseEntry Last)> _replaced = [];

    /// <param name="arrived">It has this router's ID, and has replaced what this router had originated or flushed.</param>
    public void Note(DatabaseEntry arrived)
    {
        // An LSA whose sequence number starts over comes back as its own flush.
        if (arrived.Lsa.Header.Sequence == LsaSequence.Max)
            return;

        ForgetQuiet(arrived.InstalledAt);
        var key = (arrived.Scope, arrived.Lsa.Key);
        if (_replaced.TryGetValue(key, out var known) || _replaced.Count < MaxWatched || arrived.Lsa.Key.Type == LsaType.Router)
            _replaced[key] = (known.Count + 1, arrived);
    }

    /// <summary>The message of <c>duplicate-router-id</c>, or null.</summary>
    public string? Trouble(RouterId self, Instant now)
    {
        ForgetQuiet(now);
        var contested = _replaced.Values.Where(it => it.Count >= Rounds && it.Last.Lsa.Key.Advertiser == self).Select(it => it.Last);
        if (contested.MinBy(entry => entry.Lsa.Key.Type) is not { } entry)
            return null;

        var where = entry.Scope.Area is { } area ? $" in area {area}" : "";
        return $"Another router{where} has the router ID {self} too, and keeps replacing this router's LSAs, so routes come and go."
            + $"{Whereabouts(entry.Scope, self)} Give each router its own `router-id`.";
    }

    /// <summary>The other's router-LSA tells, even if the fight is over another LSA.</summary>
    private string Whereabouts(Scope contested, RouterId self)
    {
        var places = _replaced.Values.Select(it => it.Last)
            .Where(entry => entry.Lsa.Key.Type == LsaType.Router && entry.Lsa.Key.Advertiser == self)
            .Where(entry => contested.Area is null || entry.Scope.Area == contested.Area)
            .SelectMany(entry => entry.Lsa.Format.Whereabouts(entry.Lsa))
            .ToList();
        return places.Count > 0 ? $" It is at {Names.List(places)}." : "";
    }

    private void ForgetQuiet(Instant now)
    {
        foreach (var (key, (_, last)) in _replaced)
        {
            if (now - last.InstalledAt > Quiet)
                _replaced.Remove(key);
        }
    }
}
