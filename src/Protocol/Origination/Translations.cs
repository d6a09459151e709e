using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>RFC 3101 §3.2: the type 5 LSAs that a translator makes of the type 7 LSAs that it routes by.</summary>
internal sealed class Translations(ExternalRoutes externals)
{
    private readonly Dictionary<Prefix, Translated> _translated = [];
    private readonly Dictionary<Prefix, Dictionary<Prefix, Translated>> _ranges = [];

    public TranslatorElection Election { get; } = new();

    /// <summary>The prefixes to look at after a full calculation: those translated now, and those that have a type 7 LSA.</summary>
    public IEnumerable<Prefix> Candidates => Election.HasAny ? _translated.Keys.Union(externals.Type7.Prefixes) : _translated.Keys;

    /// <summary>Looks at one prefix's type 7 LSAs again, and notes the type 5 LSAs that may follow.</summary>
    public void Reconsider(InternalRoutes inside, Prefix prefix, HashSet<Prefix> affected)
    {
        if (_translated.Remove(prefix, out var before))
        {
            affected.Add(before.Range?.Prefix ?? prefix);
            if (before.Range is { Prefix: var range } && _ranges[range].Remove(prefix) && _ranges[range].Count == 0)
                _ranges.Remove(range);
        }

        if (!Election.HasAny || Choose(inside, prefix) is not { Range: null or { Advertise: true } } after)
            return;
        _translated[prefix] = after;
        affected.Add(after.Range?.Prefix ?? prefix);
        if (after.Range is { Prefix: var around })
        {
            _ranges.TryAdd(around, []);
            _ranges[around][prefix] = after;
        }
    }

    /// <summary>What to advertise as type 5 for a prefix, if anything. For a range it also gives the discard route to install.</summary>
    public (ExternalPath Path, CandidateRoute? Discard)? Find(Prefix prefix)
    {
        if (!_ranges.TryGetValue(prefix, out var members))
            return _translated.GetValueOrDefault(prefix) is { Range: null } direct ? (direct.Path, null) : null;
        if (members.Count == 1 && members.TryGetValue(prefix, out var whole))
            return (whole.Path, null);

        var worst = members.Values.MaxBy(member => (member.Route.IsType2, member.Cost, member.Route.Area.Value))!;
        var path = new ExternalPath(worst.Route.IsType2, worst.Range?.Cost ?? worst.Cost, IpAddress.None, worst.Range?.Tag ?? 0);
        return (path, new CandidateRoute(RouteType.Discard, path.Metric, Paths.Nowhere, worst.Route.Area));
    }

    private Translated? Choose(InternalRoutes inside, Prefix prefix)
    {
        if (externals.Type7[prefix] is [] || inside.Networks.ContainsKey(prefix) || externals.Best(prefix) is not { } best)
            return null;

        // One router can advertise the prefix in two NSSAs at one cost. The order in which its LSAs arrived must not decide.
        foreach (var entry in externals.Type7[prefix]
            .OrderByDescending(entry => (entry.Lsa.Key.Advertiser.Value, entry.Scope.Area?.Value, entry.Lsa.Key.Id.Value)))
        {
            var external = entry.Lsa.Format.PathOf(entry.Lsa);
            if (!external.Propagates || external.ForwardingAddress == IpAddress.None
                || externals.Evaluate(prefix, entry).Route is not { } route || route.Compare(best).Order != 0
                || !Election.Translates(route.Area))
                continue;

            var settings = inside.Areas[route.Area].Root.Settings;
            var translated =
                new Translated(external with { Propagates = false }, route, AddressRange.Around(prefix, settings.ExternalRanges));
            if (!settings.SuppressForwardingAddress)
                return translated;

            // Another border router of the NSSA must keep to the type 7 LSA, or the two could forward to each other.
            var metric = inside.Areas[route.Area].BorderRouters.Any() ? Math.Min(translated.Cost, Lsa.Unreachable - 1) : external.Metric;
            return translated with { Path = translated.Path with { ForwardingAddress = IpAddress.None, Metric = metric } };
        }

        return null;
    }

    private sealed record Translated(ExternalPath Path, CandidateRoute Route, AddressRange? Range)
    {
        /// <summary>The least that a range which holds it may advertise.</summary>
        public uint Cost => Route.IsType2 ? Route.Type2Cost + 1 : Route.Cost;
    }
}
