namespace Pawl.Protocol.Routing;

internal enum FateKind : byte
{
    /// <summary>On one of this router's own links. On the edge that has the link, the route is the kernel's business.</summary>
    Connected,
    Router,
    Network,
    BoundaryRouter,
    ForwardingAddress,
}

/// <summary>What a prefix hangs on. Prefixes with the same fates always have the same next hops.</summary>
internal readonly record struct Fate(FateKind Kind, AreaId Area, uint Id);

/// <summary>The equal-cost ways to a destination. Both lists are sorted, so equal sets are equal values.</summary>
internal sealed record Paths(ValueList<Fate> Fates, ValueList<NextHop> NextHops)
{
    public const int MaxNextHops = 64;

    public bool IsConnected { get; } = NextHops.Any(hop => hop.Address == Ipv4Address.Any);

    /// <summary>What the prefixes of one kernel group have in common. Those on the router's own links share it only link by link.</summary>
    public (ValueList<Fate>, ValueList<NextHop>) GroupKey => (Fates, IsConnected || Fates.Count == 0 ? NextHops : default);

    public static ValueList<NextHop> Union(ValueList<NextHop> a, ValueList<NextHop> b) => a == b ? a : Sorted(a.Concat(b));

    public static ValueList<NextHop> Sorted(IEnumerable<NextHop> hops) => hops
        .Distinct()
        .OrderBy(hop => hop.Address.Value)
        .ThenBy(hop => hop.Interface.ToString(), StringComparer.Ordinal)
        .Take(MaxNextHops)
        .ToValueList();

    public Paths And(Paths other) => Fates == other.Fates && NextHops == other.NextHops
        ? this
        : new(
            Fates.Union(other.Fates).OrderBy(fate => (fate.Kind, fate.Area.Value, fate.Id)).ToValueList(),
            Union(NextHops, other.NextHops));
}

/// <summary>A way to a destination, as the route calculation weighs it against another.</summary>
/// <param name="Cost">The whole cost; for a type 2 external, only the part inside the AS.</param>
internal readonly record struct Offer(RouteType Type, uint Cost, Paths Paths, AreaId Area = default, uint Type2Cost = 0, uint Tag = 0)
{
    /// <summary>The better of the two, or both if they tie (RFC 2328 §11, §16.4 (6), §16.8).</summary>
    public Offer Or(Offer? rival) => rival is not { } other
        ? this
        : ((byte)Type, Type2Cost, Cost).CompareTo(((byte)other.Type, other.Type2Cost, other.Cost)) switch
        {
            < 0 => this,
            > 0 => other,
            _ => this with { Paths = Paths.And(other.Paths), Tag = Math.Max(Tag, other.Tag) },
        };
}

internal static class Offers
{
    public static void Consider<TKey>(this Dictionary<TKey, Offer> best, TKey destination, Offer offer)
        where TKey : notnull => best[destination] = offer.Or(best.TryGetValue(destination, out var standing) ? standing : null);
}
