using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routers;

/// <summary>A neighbor that was Full when the router stopped.</summary>
public sealed record RestartNeighbor(InterfaceName Interface, RouterId RouterId, RoutingProtocol Protocol = RoutingProtocol.Ospfv2);

/// <summary>RFC 3623 §2.2.</summary>
public enum RestartOutcome
{
    Completed,
    PeriodExpired,
    TopologyChanged,
    NeighborMissing,
    ForwardingLost,
    Stopped,
}

/// <summary>RFC 3623 §2: a router's own restart, from its grace-LSAs until it may speak for itself again.</summary>
internal sealed class GracefulRestart(AttachmentTable attachments, LinkStateDatabase database, Originator originator)
{
    private readonly List<(Scope Scope, LsaKey Key)> _announced = [];
    private ValueList<RestartNeighbor> _awaited;
    private Instant _endsAt = Instant.Never;
    private Instant _exchangesDueBy = Instant.Never;

    public bool IsUnderWay => _endsAt != Instant.Never;

    /// <summary>Null before the end.</summary>
    public RestartOutcome? Outcome { get; private set; }

    /// <summary>While a restart is under way that nobody could announce, the seconds that were left of its grace period.</summary>
    public uint? UnplannedGrace { get; private set; }

    public Instant NextWake => Instant.Earliest(_endsAt, _exchangesDueBy);

    /// <summary>Every grace-LSA has been made, and acknowledged.</summary>
    public bool IsAnnounced => _announced.All(lsa => database.Find(lsa.Scope, lsa.Key) is { Lsa.IsMaxAge: false } entry
        && attachments.Acknowledged(database.Version) >= entry.Version);

    /// <summary>§2.1. Returns the neighbors that the next process is to wait for.</summary>
    public ValueList<RestartNeighbor> Announce(uint period, Instant now)
    {
        ValueList<RestartNeighbor> full = [.. attachments.All.SelectMany(
            attachment => (attachment.Report?.Adjacent ?? []).Where(neighbor => neighbor.State == NeighborState.Full),
            (attachment, neighbor) => new RestartNeighbor(attachment.Name, neighbor.Key.RouterId, originator.Format.Protocol))];
        foreach (var identity in full.Select(neighbor => attachments[neighbor.Interface]!.Spec!.Identity).Distinct())
        {
            var scope = Scope.OfLink(identity);
            var (key, content) = originator.Format.Grace(identity, period, RestartReason.SoftwareRestart);
            originator.Want(scope, key, content, now);
            _announced.Add((scope, key));
        }

        return full;
    }

    /// <summary>Flushes the grace-LSAs, because the router is stopping for good instead of restarting.</summary>
    public void Retract(Instant now) => _announced.ForEach(lsa => originator.Want(lsa.Scope, lsa.Key, null, now));

    /// <param name="exchangeTimeout">How long a neighbor that is alive can take to begin an exchange.</param>
    public void Begin(ValueList<RestartNeighbor> awaited, TimeSpan left, TimeSpan exchangeTimeout, bool wasAnnounced, Instant now)
    {
        UnplannedGrace = wasAnnounced ? null : (uint)left.TotalSeconds;
        _awaited = awaited;
        _endsAt = now + left;
        _exchangesDueBy = now + exchangeTimeout;
        originator.IsPaused = true;
    }

    /// <summary>Decides whether the restart has ended, and how. Null while it should go on.</summary>
    /// <param name="hasRoutes">The calculation has taken in all that there is, so the router's summaries will be as they were.</param>
    public RestartOutcome? Judge(RouterId self, bool hasRoutes, Instant now)
    {
        var states = _awaited.Select(StateOf).ToList();
        if (now >= _endsAt)
            return RestartOutcome.PeriodExpired;
        var withFull = attachments.All.Where(it => it.Report?.Adjacent.Any(neighbor => neighbor.State == NeighborState.Full) == true);
        if (withFull.Select(attachment => attachment.Area).Distinct().Any(area => Contradicts(new(area), self)))
            return RestartOutcome.TopologyChanged;
        if (now >= _exchangesDueBy && states.Contains(NeighborState.Down))
            return RestartOutcome.NeighborMissing;

        _exchangesDueBy = now >= _exchangesDueBy ? Instant.Never : _exchangesDueBy;
        return hasRoutes && states.TrueForAll(state => state == NeighborState.Full) ? RestartOutcome.Completed : null;
    }

    /// <summary>§2.3. The grace-LSAs have come back in the exchange, so they are flushed like any LSA that is no longer wanted.</summary>
    public void End(RestartOutcome outcome)
    {
        Outcome = outcome;
        UnplannedGrace = null;
        _endsAt = Instant.Never;
        _exchangesDueBy = Instant.Never;
        originator.IsPaused = false;
    }

    private static List<GraphLink> LinksOf(IEnumerable<Lsa> routerLsas)
    {
        List<GraphLink> links = [];
        foreach (var lsa in routerLsas.Where(lsa => !lsa.IsMaxAge))
            lsa.Format.AddLinks(lsa, links);
        return links;
    }

    private NeighborState StateOf(RestartNeighbor awaited) =>
        (attachments[awaited.Interface]?.Report?.Adjacent ?? []).FirstOrDefault(it => it.Key.RouterId == awaited.RouterId).State;

    /// <summary>§2.2 (2): a Full neighbor did not have the router's old LSA, or that LSA has a link which the far end denies.</summary>
    private bool Contradicts(Scope area, RouterId self)
    {
        var routers = database.Of(area, LsaType.Router).ToLookup(entry => entry.Lsa.Key.Advertiser, entry => entry.Lsa);
        var networks = database.Of(area, LsaType.Network).ToLookup(entry => originator.Format.NetworkOf(entry.Lsa.Key), entry => entry.Lsa);
        return routers[self].All(own => own.IsMaxAge) || LinksOf(routers[self]).Exists(link => link.IsTransit
            ? networks[link.To].Any(network => Denies(network, link.To))
            : Lacks(new(link.To.Id), link.Type, self));

        bool Lacks(RouterId router, RouterLinkType type, VertexId to) =>
            routers.Contains(router) && !LinksOf(routers[router]).Exists(back => back.Type == type && back.To == to);

        bool Denies(Lsa network, VertexId id) => network.IsMaxAge || !new NetworkLsa(network).Lists(self)
            || (network.Key.Advertiser == self
                && new NetworkLsa(network).Attached.Any(router => Lacks(router, RouterLinkType.Transit, id)));
    }
}
