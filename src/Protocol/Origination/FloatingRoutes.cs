using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>Decides which of the static routes that give way to OSPF stand by, and so are not advertised.</summary>
internal sealed class FloatingRoutes(RoutingTable routing, ExternalSources sources)
{
    /// <summary>
    /// Two routers that fall back at the same moment each see the other's external, and would give way and come back in step for ever. So
    /// for this long after falling back, a router gives way to no external from a lower ID. That is time enough for the other to flush it.
    /// </summary>
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(10);

    private readonly Dictionary<Prefix, Instant> _heldUntil = [];

    public Instant NextWake => _heldUntil.Values.Aggregate(Instant.Never, Instant.Earliest);

    public IEnumerable<Prefix> Due(Instant now) => _heldUntil.Where(held => held.Value <= now).Select(held => held.Key);

    public void Reconsider(InternalRoutes inside, Prefix prefix, Instant now)
    {
        var isFloating = sources.StaticFor(prefix)?.Configured.IsFloating() == true;
        if (_heldUntil.Count > 0 && _heldUntil.TryGetValue(prefix, out var end) && (now >= end || !isFloating))
            _heldUntil.Remove(prefix);

        var learned = isFloating ? inside.Networks.Find(prefix) ?? routing.Externals.Best(prefix) : null;
        if (learned is { } rival && routing.IsInstalled(prefix, rival))
        {
            if (!rival.IsExternal || !_heldUntil.ContainsKey(prefix) || IsOutranked(inside, prefix))
                sources.StandingBy.Add(prefix);
        }
        else if (sources.StandingBy.Remove(prefix) && isFloating)
        {
            _heldUntil[prefix] = now + Hold;
        }
    }

    private bool IsOutranked(InternalRoutes inside, Prefix prefix) => routing.Externals.Type5[prefix]
        .Concat(routing.Externals.Type7[prefix])
        .Any(entry => entry.Lsa.Key.Advertiser.Value > inside.LocalTopology.Self.Value
            && routing.Externals.Evaluate(prefix, entry).Route is not null);
}
