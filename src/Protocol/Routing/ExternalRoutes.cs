using System.Runtime.InteropServices;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routing;

/// <summary>Where an external LSA leaves the AS.</summary>
/// <param name="Scope">The NSSA of a type 7 LSA.</param>
internal readonly record struct Exit(Scope Scope, RouterId Boundary, IpAddress Forwarding)
{
    public static Exit Of(DatabaseEntry entry) =>
        new(entry.Scope, entry.Lsa.Key.Advertiser, entry.Lsa.Format.PathOf(entry.Lsa).ForwardingAddress);
}

/// <summary>RFC 2328 §16.4, as RFC 3101 §2.5 extends it. It keeps the LSAs by prefix, and no routes.</summary>
internal sealed class ExternalRoutes(PrefixIndex type5, PrefixIndex type7)
{
    /// <summary>The way to each exit that an LSA has named. Thousands of prefixes share a few.</summary>
    private readonly Dictionary<Exit, Evaluation> _exits = [];
    private InternalRoutes? _inside;

    public PrefixIndex Type5 => type5;

    public PrefixIndex Type7 => type7;

    public IEnumerable<Prefix> Prefixes => Type5.Prefixes.Concat(Type7.Prefixes.Where(prefix => Type5[prefix] is []));

    /// <summary>
    /// Switches to newly calculated internal routes. False if the path to every exit is unchanged, so that no external route has changed.
    /// </summary>
    public bool Rebase(InternalRoutes inside)
    {
        var sameRole = _inside?.LocalTopology.IsBorder == inside.LocalTopology.IsBorder;
        _inside = inside;
        var hasRoom = _exits.Count <= (2 * (Type5.Count + Type7.Count)) + 64;
        if (sameRole && hasRoom && _exits.All(exit => exit.Value == Resolve(exit.Key)))
            return false;
        _exits.Clear();
        return true;
    }

    public CandidateRoute? Best(Prefix prefix)
    {
        var (externals, nssas) = (Type5[prefix], Type7[prefix]);
        if (externals.Length + nssas.Length <= 1)
            return (externals.FirstOrDefault() ?? nssas.FirstOrDefault()) is { } only ? Evaluate(prefix, only).Route : null;

        CandidateRoute? best = null;
        foreach (var entry in Distinct(prefix))
            best = Evaluate(prefix, entry).Route?.Or(best) ?? best;
        return best;
    }

    /// <summary>
    /// RFC 3101 §2.5 (6e): of usable LSAs with one cost and one forwarding address, only one counts. It is one of type 7 with the P-bit,
    /// else one of type 5, and then that of the higher router ID.
    /// </summary>
    public IEnumerable<DatabaseEntry> Distinct(Prefix prefix)
    {
        HashSet<(IpAddress Forwarding, bool IsType2, uint Metric)> seen = [];
        var entries = Type5[prefix].Concat(Type7[prefix]);
        if (entries.All(entry => Exit.Of(entry).Forwarding == IpAddress.None))
            return entries;
        return entries.OrderByDescending(entry => (Precedence(entry.Lsa), entry.Lsa.Key.Advertiser.Value, entry.Lsa.Key.Id.Value))
            .Where(IsFirst);

        static int Precedence(Lsa lsa) => lsa.Key.Type == LsaType.External ? 1 : lsa.Format.PathOf(lsa).Propagates ? 2 : 0;

        bool IsFirst(DatabaseEntry entry)
        {
            var external = entry.Lsa.Format.PathOf(entry.Lsa);
            return external.ForwardingAddress == IpAddress.None || Evaluate(prefix, entry).Route is null
                || seen.Add((external.ForwardingAddress, external.IsType2, external.Metric));
        }
    }

    public Evaluation Evaluate(Prefix prefix, DatabaseEntry entry)
    {
        var external = entry.Lsa.Format.PathOf(entry.Lsa);
        var exit = new Exit(entry.Scope, entry.Lsa.Key.Advertiser, external.ForwardingAddress);
        if (external.Metric == Lsa.Unreachable)
            return SelectionResult.InfiniteMetric;

        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(_exits, exit, out var exists);
        if (!exists)
            known = Resolve(exit);
        if (known.Route is not { } way)
            return known;

        // RFC 3101 §2.5 (3): an NSSA's border routers do not follow each other's default.
        if (prefix.Length == 0 && exit.Scope.Area is { } nssa && _inside is { LocalTopology.IsBorder: true }
            && !(external.Propagates && _inside.Areas[nssa].Root.Settings.Summaries))
            return SelectionResult.OtherBordersDefault;

        var isNssa = exit.Scope.Area is not null;
        return external.IsType2
            ? way with { Type = isNssa ? RouteType.Nssa2 : RouteType.External2, Type2Cost = external.Metric, Tag = external.Tag }
            : way with { Type = isNssa ? RouteType.Nssa1 : RouteType.External1, Cost = way.Cost + external.Metric, Tag = external.Tag };
    }

    /// <summary>Step 3: the route inside the AS that an exit is reached by.</summary>
    public Evaluation WayTo(Exit exit)
    {
        var toBoundary = exit.Scope.Area is not { } id ? _inside?.ToBoundaryRouter(exit.Boundary)
            : _inside?.Areas.GetValueOrDefault(id) is { Root.Settings.Type: AreaType.Nssa } nssa ? nssa.BoundaryRouters.Find(exit.Boundary)
            : null;
        if (_inside is null || toBoundary is null)
            return SelectionResult.RouterUnreachable;
        if (exit.Forwarding == IpAddress.None)
            return toBoundary.Value;
        if (_inside.LocalTopology.OwnAddresses.Contains(exit.Forwarding))
            return SelectionResult.OwnForwardingAddress;

        // RFC 5340 A.4.7 forbids a link-local one, which a default route would match.
        if (exit.Forwarding.IsIpv6LinkLocal || _inside.LongestMatch(exit.Forwarding) is not (_, { Type: not RouteType.Discard } way))
            return SelectionResult.ForwardingAddressUnreachable;

        var isInScope = exit.Scope.Area is null
            ? _inside.Areas[way.Area].Root.Settings.Type == AreaType.Normal
            : way.Type == RouteType.IntraArea && way.Area == exit.Scope.Area;
        return isInScope ? way : SelectionResult.ForwardingAddressUnreachable;
    }

    private Evaluation Resolve(Exit exit)
    {
        var evaluation = WayTo(exit);
        if (evaluation.Route is not { } way)
            return evaluation;

        var paths = exit.Forwarding == IpAddress.None
            ? new Paths([new(PathTargetKind.BoundaryRouter, exit.Scope.Area ?? default, exit.Boundary.Value)], way.Paths.NextHops)
            : new(
                [new(PathTargetKind.ForwardingAddress, default, exit.Forwarding.Bits)],
                ShortestPathTree.Through(way.Paths.NextHops, _ => exit.Forwarding));
        return new CandidateRoute(RouteType.External1, way.Cost, paths, exit.Scope.Area ?? default)
        {
            InternalCost = way.Cost,
            IsFarExit = _inside?.IsFarExit(way) == true,
        };
    }
}
