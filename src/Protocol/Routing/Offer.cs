namespace Pawl.Protocol.Routing;

/// <summary>A way to a destination, as the route calculation weighs it against another.</summary>
/// <param name="Cost">The whole cost; for a type 2 external, only the part inside the AS.</param>
internal readonly record struct Offer(RouteType Type, uint Cost, Paths Paths, AreaId Area = default)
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
    public (int Order, Standing Rule) Compare(in Offer other) =>
        Rank != other.Rank ? (Rank - other.Rank, Standing.WorseType)
        : Type2Cost != other.Type2Cost ? (Type2Cost.CompareTo(other.Type2Cost), Standing.HigherMetric)
        : IsFarExit != other.IsFarExit ? (IsFarExit ? 1 : -1, Standing.FartherExit)
        : Cost != other.Cost ? (Cost.CompareTo(other.Cost), Standing.HigherCost)
        : !IsExternal && Area != other.Area ? (other.Area.Value.CompareTo(Area.Value), Standing.LowerArea)
        : (0, Standing.Chosen);

    /// <summary>The better of the two, or both if they tie (§16.8). The order of the two makes no difference.</summary>
    public Offer Or(Offer? rival) => rival is not { } other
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

    public Route ToRoute(Prefix prefix) => new(
        prefix,
        Type,
        IsType2 ? Type2Cost : Cost,
        Paths.NextHops,
        Type is RouteType.Static or RouteType.External1 or RouteType.External2 ? null : Area,
        IsExternal ? InternalCost : null,
        IsExternal ? Tag : null);
}

/// <summary>What an LSA offers, or why it offers nothing.</summary>
internal readonly record struct Appraisal(Offer? Offer, Standing Flaw)
{
    public static implicit operator Appraisal(Offer offer) => new(offer, Standing.Chosen);

    public static implicit operator Appraisal(Standing flaw) => new(null, flaw);
}

internal static class Offers
{
    public static void Consider<TKey>(this Dictionary<TKey, Offer> best, TKey destination, Offer offer)
        where TKey : notnull => best[destination] = offer.Or(best.Find(destination));

    public static Offer? Find<TKey>(this Dictionary<TKey, Offer> best, TKey destination)
        where TKey : notnull => best.TryGetValue(destination, out var offer) ? offer : null;
}
