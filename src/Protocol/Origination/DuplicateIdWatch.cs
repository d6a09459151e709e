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
            + $"{Whereabouts(entry.Lsa)} Give each router its own `router-id`.";
    }

    private static string Whereabouts(Lsa lsa)
    {
        if (lsa.Key.Type != LsaType.Router)
            return "";

        List<GraphLink> links = [];
        lsa.Format.AddLinks(lsa, links);
        return links.Count > 0 ? $" It is at {Names.List(links.ConvertAll(lsa.Format.Whereabouts))}." : "";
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
