using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>RFC 2328 §16: decides what a change makes it calculate again, and passes the winners to the forwarding table.</summary>
internal sealed class RoutingTable
{
    private readonly ExternalRoutes _externals = new();
    private readonly SpfBackoff _backoff = new();
    private readonly List<Prefix> _changedExternals = [];
    private IReadOnlyDictionary<Prefix, Offer> _internals = new Dictionary<Prefix, Offer>();

    public ForwardingTable Forwarding { get; } = new();

    public Instant NextWake => _backoff.DueAt;

    public long Calculations { get; private set; }

    public IEnumerable<Route> Routes =>
        _internals.Keys.Union(_externals.Prefixes).Select(Describe).OfType<Route>().OrderBy(route => route.Prefix.Order);

    public void TopologyChanged(Instant now) => _backoff.Event(now);

    /// <summary>RFC 2328 §13.2.</summary>
    public void LsaChanged(Lsa? before, Lsa after, Instant now)
    {
        var differs = before?.SaysTheSameAs(after) != true;
        if (after.Key.Type != LsaType.External)
        {
            if (differs)
                TopologyChanged(now);
            return;
        }

        if (before is { } old && UsablePrefix(old) is { } was)
        {
            _externals.Remove(was, old.Key);
            if (differs)
                _changedExternals.Add(was);
        }

        if (UsablePrefix(after) is { } prefix)
        {
            _externals.Add(prefix, after);
            if (differs)
                _changedExternals.Add(prefix);
        }
    }

    public void Tick(IReadOnlyCollection<OwnTopology> areas, LinkStateDatabase database, HashSet<Ipv4Address> ownAddresses, Instant now)
    {
        if (now >= _backoff.DueAt)
        {
            _backoff.Done();
            Calculations++;
            var (before, inside) = (_internals, new InternalRoutes(areas, database));
            _internals = inside.Networks;
            if (_externals.Rebase(inside, ownAddresses))
            {
                foreach (var prefix in _externals.Prefixes)
                    Forward(prefix);
            }

            foreach (var prefix in _internals.Keys.Concat(before.Keys.Where(prefix => !_internals.ContainsKey(prefix))))
                Forward(prefix);
        }

        foreach (var prefix in _changedExternals)
            Forward(prefix);
        _changedExternals.Clear();
    }

    /// <summary>§16.4 (1).</summary>
    private static Prefix? UsablePrefix(Lsa lsa) =>
        new ExternalLsa(lsa) is { Metric: < SummaryLsa.Unreachable } external && !lsa.IsMaxAge ? external.Prefix : null;

    private void Forward(Prefix prefix)
    {
        var paths = _internals.TryGetValue(prefix, out var inside) ? inside.Paths : _externals.Best(prefix)?.Offer.Paths;

        // Loopback, multicast and reserved destinations are nobody's to redirect.
        var routable = !prefix.Address.IsLoopback && prefix.Address.Value < 0xE000_0000;
        Forwarding.Set(prefix, routable ? paths : null);
    }

    private Route? Describe(Prefix prefix)
    {
        if (_internals.TryGetValue(prefix, out var inside))
            return new(prefix, inside.Type, inside.Cost, inside.Paths.NextHops, inside.Area, null, null);
        return _externals.Best(prefix) is var (offer, internalCost)
            ? new(
                prefix,
                offer.Type,
                offer.Type == RouteType.External2 ? offer.Type2Cost : offer.Cost,
                offer.Paths.NextHops,
                null,
                internalCost,
                offer.Tag)
            : null;
    }
}
