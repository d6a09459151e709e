using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Routers;

/// <summary>A neighbor that was Full when the router stopped.</summary>
public sealed record RestartNeighbor(InterfaceName Interface, RouterId RouterId);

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
            (attachment, neighbor) => new RestartNeighbor(attachment.Name, neighbor.Key.RouterId))];
        foreach (var identity in full.Select(neighbor => attachments[neighbor.Interface]!.Spec!.Identity).Distinct())
        {
            var scope = Scope.Of(LsaType.OpaqueLink, identity);
            var key = GraceLsa.KeyOf(identity.RouterId);
            originator.Want(scope, key, new(identity.Options & OspfOptions.External, GraceLsa.Body(period, identity.Address.Local)), now);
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
        if (attachments.All.Any(attachment => Contradicts(attachment, self)))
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

    private static ValueList<RouterLink> LinksOf(Lsa lsa) => LsaDetails.Of(lsa).Links ?? [];

    private NeighborState StateOf(RestartNeighbor awaited) =>
        (attachments[awaited.Interface]?.Report?.Adjacent ?? []).FirstOrDefault(it => it.Key.RouterId == awaited.RouterId).State;

    /// <summary>§2.2 (2): a Full neighbor did not have the router's old LSA, or that LSA has a link which the far end denies.</summary>
    private bool Contradicts(Attachment attachment, RouterId self)
    {
        if (attachment.Report?.Adjacent.Any(neighbor => neighbor.State == NeighborState.Full) != true)
            return false;

        var area = new Scope(attachment.Area);
        if (database.Find(area, LsaKey.OfRouter(self)) is not { Lsa.IsMaxAge: false } own)
            return true;

        return LinksOf(own.Lsa).Any(link => link.Type switch
        {
            RouterLinkType.Stub => false,
            RouterLinkType.Transit => database.Of(area, LsaType.Network).Any(it => it.Lsa.Key.Id == link.Id && Denies(it.Lsa)),
            _ => Lacks(new(link.Id.Value), link.Type, new(self.Value)),
        });

        bool Lacks(RouterId router, RouterLinkType type, Ipv4Address id) => database.Find(area, LsaKey.OfRouter(router)) is { } far
            && (far.Lsa.IsMaxAge || !LinksOf(far.Lsa).Any(back => back.Type == type && back.Id == id));

        bool Denies(Lsa network) => network.IsMaxAge || !new NetworkLsa(network).Lists(self) || (network.Key.Advertiser == self
            && LsaDetails.Of(network).AttachedRouters?.Any(router => Lacks(router, RouterLinkType.Transit, network.Key.Id)) == true);
    }
}
