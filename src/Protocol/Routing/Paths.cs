namespace Pawl.Protocol.Routing;

internal enum PathTargetKind : byte
{
    /// <summary>On one of this router's own links. On the edge that has the link, the route is the kernel's business.</summary>
    Connected,
    Router,
    Network,
    BoundaryRouter,
    ForwardingAddress,

    /// <summary>A neighbor that has the prefix on a shared network, where this router has no address in it.</summary>
    Gateway,

    /// <summary>A static route's link, where it has no gateway. Unlike a connected one, the kernel has to be told of it.</summary>
    Device,

    /// <summary>Marks the paths of a static route that gives way to OSPF's.</summary>
    Floating,
}

/// <summary>
/// The router, network or exit from the AS through which a prefix is reached. Prefixes with the same targets always have the same next
/// hops.
/// </summary>
internal readonly record struct PathTarget(PathTargetKind Kind, AreaId Area, UInt128 Id);

/// <summary>The equal-cost ways to a destination. Both lists are sorted, so equal sets are equal values.</summary>
internal sealed record Paths(ValueList<PathTarget> Targets, ValueList<NextHop> NextHops)
{
    public const int MaxNextHops = 64;

    public static readonly Paths Nowhere = new([], []);

    public bool IsConnected { get; } = NextHops.Any(hop => hop.Address == IpAddress.None);

    public bool IsThroughDevice => Targets is [{ Kind: PathTargetKind.Device }, ..];

    public bool IsFloating => Targets is [.., { Kind: PathTargetKind.Floating }];

    /// <summary>
    /// False when few prefixes use these paths. Replacing a nexthop group costs the kernel as much as replacing dozens of routes.
    /// </summary>
    public bool HasOwnNexthopGroup { get; init; } = true;

    /// <summary>
    /// Prefixes with equal keys share a kernel nexthop group: by target if the paths have a group of their own, else by next hops.
    /// </summary>
    public (ValueList<PathTarget>, ValueList<NextHop>) GroupKey =>
        IsThroughDevice || IsFloating ? (Targets, NextHops)
        : !HasOwnNexthopGroup || IsConnected || Targets.Count == 0 ? (default, NextHops)
        : (Targets, default);

    public static ValueList<NextHop> Union(ValueList<NextHop> a, ValueList<NextHop> b) => a == b ? a : Sorted(a.Concat(b));

    public static ValueList<NextHop> Sorted(IEnumerable<NextHop> hops) => hops
        .Distinct()
        .OrderBy(hop => hop.Address)
        .ThenBy(hop => hop.Interface.ToString(), StringComparer.Ordinal)
        .Take(MaxNextHops)
        .ToValueList();

    public Paths And(Paths other) => this == other
        ? this
        : new(
            Targets.Union(other.Targets).OrderBy(target => (target.Kind, target.Area.Value, target.Id)).ToValueList(),
            Union(NextHops, other.NextHops))
        {
            HasOwnNexthopGroup = HasOwnNexthopGroup || other.HasOwnNexthopGroup,
        };
}
