using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>Decides whether a static route that gives way to OSPF is in use, and so may be advertised.</summary>
internal sealed class FloatingRoutes(RoutingTable routing)
{
    /// <summary>
    /// Two routers that fall back at the same moment each see the other's external, and would give way and come back in step for ever. So
    /// the one with the higher ID waits this long, which is time enough for the other to flush its LSA.
    /// </summary>
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(10);

    private readonly Dictionary<Prefix, Instant> _givesWayAt = [];

    public Instant NextWake => _givesWayAt.Values.Aggregate(Instant.Never, Instant.Earliest);

    public IEnumerable<Prefix> Due(Instant now) => _givesWayAt.Where(held => held.Value <= now).Select(held => held.Key);

    /// <summary>The source, unless it is floating and gives way.</summary>
    public ExternalSource? InUse(InternalRoutes inside, Prefix prefix, ExternalSource? source, Instant now)
    {
        if (!_givesWayAt.Remove(prefix, out var due))
            due = now + Hold;
        if (source is not { IsFloating: true })
            return source;
        if ((inside.Networks.Find(prefix) ?? routing.Externals.Best(prefix)) is not { } rival || !routing.IsInstalled(prefix, rival))
            return source;

        var isOutranked = routing.Externals.Type5[prefix].Concat(routing.Externals.Type7[prefix]).Any(entry =>
            entry.Lsa.Key.Advertiser.Value > inside.LocalTopology.Self.Value
            && routing.Externals.Evaluate(prefix, entry).Route is not null);
        if (!rival.IsExternal || !routing.IsOriginated(prefix) || isOutranked || now >= due)
            return null;
        _givesWayAt[prefix] = due;
        return source;
    }
}
