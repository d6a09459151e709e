namespace Pawl.Protocol.Routing;

/// <summary>One possible route to a destination. The route calculation compares candidates, and installs the best.</summary>
/// <param name="Cost">The whole cost; for a type 2 external, only the part inside the AS.</param>
internal readonly record struct CandidateRoute(RouteType Type, uint Cost, Paths Paths, AreaId Area = default)
{
    public uint Type2Cost { get; init; }

    /// <summary>For an external, the cost to its boundary router or forwarding address.</summary>
    public uint InternalCost { get; init; }

    public uint Tag { get; init; }

    /// <summary>RFC 2328 §16.4.1: the way out of the AS leads through the backbone, so any inside another area is preferred.</summary>
    public bool IsFarExit { get; init; }

    public bool IsExternal => Type is >= RouteType.External1 and <= RouteType.Nssa2;

    public bool IsType2 => Type is RouteType.External2 or RouteType.Nssa2;

    public bool IsNssa => Type is RouteType.Nssa1 or RouteType.Nssa2;

    private int Rank => Type switch
    {
        RouteType.Static => 0,
        RouteType.IntraArea => 1,
        RouteType.Discard => 2,
        RouteType.InterArea => 3,
        _ => IsType2 ? 5 : 4,
    };

    /// <summary>
    /// RFC 2328 §11 and §16.4 (6): below zero if this is the better, with the rule that decides. A path inside the AS belongs to
    /// one area, so between areas the higher ID breaks a tie, as §16.4 (3) has it for boundary routers.
    /// </summary>
    public (int Order, SelectionResult Rule) Compare(in CandidateRoute other) =>
        Rank != other.Rank ? (Rank - other.Rank, SelectionResult.WorseType)
        : Type2Cost != other.Type2Cost ? (Type2Cost.CompareTo(other.Type2Cost), SelectionResult.HigherMetric)
        : IsFarExit != other.IsFarExit ? (IsFarExit ? 1 : -1, SelectionResult.FartherExit)
        : Cost != other.Cost ? (Cost.CompareTo(other.Cost), SelectionResult.HigherCost)
        : !IsExternal && Area != other.Area ? (other.Area.Value.CompareTo(Area.Value), SelectionResult.LowerArea)
        : (0, SelectionResult.Chosen);

    /// <summary>The better of the two, or both if they tie (§16.8). The order of the two makes no difference.</summary>
    public CandidateRoute Or(CandidateRoute? rival) => rival is not { } other
        ? this
        : Compare(other).Order switch
        {
            < 0 => this,
            > 0 => other,
            _ => ((Type, Area.Value).CompareTo((other.Type, other.Area.Value)) >= 0 ? this : other) with
            {
                Paths = Paths.And(other.Paths),
                InternalCost = Math.Min(InternalCost, other.InternalCost),
                Tag = Math.Max(Tag, other.Tag),
            },
        };

    public Route ToRoute(Prefix prefix, RoutingProtocol protocol) => new(
        prefix,
        Type,
        IsType2 ? Type2Cost : Cost,
        Paths.NextHops,
        Type is RouteType.Static or RouteType.External1 or RouteType.External2 ? null : Area,
        IsExternal ? InternalCost : null,
        IsExternal ? Tag : null)
    {
        Protocol = protocol,
    };
}

/// <summary>The candidate route that an LSA gives, or the reason why it gives none.</summary>
internal readonly record struct Evaluation(CandidateRoute? Route, SelectionResult Rejection)
{
    public static implicit operator Evaluation(CandidateRoute candidate) => new(candidate, SelectionResult.Chosen);

    public static implicit operator Evaluation(SelectionResult rejection) => new(null, rejection);
}

internal static class CandidateRoutes
{
    public static void Consider<TKey>(this Dictionary<TKey, CandidateRoute> best, TKey destination, CandidateRoute candidate)
        where TKey : notnull => best[destination] = candidate.Or(best.Find(destination));

    public static CandidateRoute? Find<TKey>(this Dictionary<TKey, CandidateRoute> best, TKey destination)
        where TKey : notnull => best.TryGetValue(destination, out var candidate) ? candidate : null;

    public static void Consider(this PrefixMap<CandidateRoute> best, Prefix destination, CandidateRoute candidate) =>
        best[destination] = candidate.Or(best.Find(destination));

    public static CandidateRoute? Find(this PrefixMap<CandidateRoute> best, Prefix destination) =>
        best.TryGetValue(destination, out var candidate) ? candidate : null;
}
