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

    public static readonly Paths Nowhere = new([], []);

    public bool IsConnected { get; } = NextHops.Any(hop => hop.Address == Ipv4Address.Any);

    /// <summary>
    /// Too few prefixes hang on the fate to earn a group: the kernel moves dozens of routes in the time that it changes one.
    /// </summary>
    public bool IsMinor { get; init; }

    /// <summary>What the prefixes of one kernel group have in common. Connected and static routes have no fate to share.</summary>
    public (ValueList<Fate>, ValueList<NextHop>) GroupKey =>
        IsMinor || IsConnected || Fates.Count == 0 ? (default, NextHops) : (Fates, default);

    public static ValueList<NextHop> Union(ValueList<NextHop> a, ValueList<NextHop> b) => a == b ? a : Sorted(a.Concat(b));

    public static ValueList<NextHop> Sorted(IEnumerable<NextHop> hops) => hops
        .Distinct()
        .OrderBy(hop => hop.Address.Value)
        .ThenBy(hop => hop.Interface.ToString(), StringComparer.Ordinal)
        .Take(MaxNextHops)
        .ToValueList();

    public Paths And(Paths other) => this == other
        ? this
        : new(
            Fates.Union(other.Fates).OrderBy(fate => (fate.Kind, fate.Area.Value, fate.Id)).ToValueList(),
            Union(NextHops, other.NextHops))
        {
            IsMinor = IsMinor && other.IsMinor,
        };
}
