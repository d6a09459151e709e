using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>A link of this router, and the next hop that leads onto it. That has no gateway while none is known.</summary>
internal readonly record struct OwnLink(GraphLink Link, NextHop Hop);

/// <summary>A network on one of this router's interfaces.</summary>
internal readonly record struct OwnPrefix(Prefix Prefix, ushort Cost, InterfaceName Interface);

/// <summary>This router's part of one area's graph. A dialect fills it from the interfaces, and makes the LSAs that describe it.</summary>
internal abstract class LocalArea(RouterId self, AreaConfiguration settings)
{
    /// <summary>What routes show as the interface of a prefix in <c>stub-networks</c>. No device can have this name.</summary>
    public const string NoLink = "(stub network)";

    public AreaConfiguration Settings => settings;

    public AreaId Area => settings.Id;

    public RouterId Self => self;

    /// <summary>RFC 3509 §2.1, actively attached: some interface is up.</summary>
    public bool IsAttached { get; protected init; }

    public List<OwnLink> Links { get; } = [];

    /// <summary>The prefixes that it advertises as its own.</summary>
    public List<OwnPrefix> Stubs { get; } = [];

    /// <summary>The subnets of its LANs. They stay reachable while a network-LSA is on its way, so no summary flaps.</summary>
    public List<OwnPrefix> Lans { get; } = [];

    /// <summary>An address of this router that the NSSA has a route to; <see cref="IpAddress.None"/> if there is none.</summary>
    public IpAddress ForwardingAddress { get; protected init; }

    /// <summary>What an operator should know if its LSAs have no room for all of it; else null.</summary>
    public abstract string? Trouble { get; }

    public bool SaysTheSameAs(LocalArea other) => (IsAttached, ForwardingAddress) == (other.IsAttached, other.ForwardingAddress)
        && Links.SequenceEqual(other.Links) && Stubs.SequenceEqual(other.Stubs) && Lans.SequenceEqual(other.Lans);

    public bool Leads(ValueList<NextHop> hops) =>
        hops.Any(hop => Links.Exists(own => own.Hop.Interface == hop.Interface) || Stubs.Exists(own => own.Interface == hop.Interface));

    /// <summary>Whether other routers can send straight to a gateway of this one (RFC 2328 §2.3).</summary>
    public bool SharesLanWith(NextHop gateway) =>
        Lans.Exists(lan => lan.Interface == gateway.Interface && lan.Prefix.Contains(gateway.Address));

    /// <summary>
    /// What stands for a neighbor on a LAN in next hops, where that is not its address. Null for the router that runs here.
    /// </summary>
    /// <param name="back">The neighbor's link to the LAN.</param>
    public virtual IpAddress? StandInFor(RouterId neighbor, GraphLink back) => null;

    /// <summary>The addresses at which a virtual link may end on an interface that runs. It sends from the first.</summary>
    public abstract IEnumerable<IpAddress> VirtualEndsOn(Attachment attachment);

    public abstract IEnumerable<(Scope Scope, LsaKey Key, LsaContent Content)> Lsas(RouterBits bits, bool isStubRouter);

    /// <summary>False if the area has none.</summary>
    protected bool AddStubNetworks()
    {
        Stubs.AddRange(settings.StubNetworks.Select(stub => new OwnPrefix(stub.Prefix, stub.Cost, new(settings.FirstEdge(), NoLink))));
        return settings.StubNetworks.Count > 0;
    }

    protected static List<Attachment> InOrder(IEnumerable<Attachment> attachments) =>
        [.. attachments.OrderBy(attachment => attachment.Name.ToString(), StringComparer.Ordinal)];

    /// <summary>
    /// RFC 3101 §2.3: a loopback's address first, then a stub network's. The router ID is the least likely to be anycast.
    /// </summary>
    protected IpAddress Steadiest(IEnumerable<(IpAddress Address, Attachment On)> advertised) => advertised
        .OrderByDescending(own => (own.Address == new IpAddress(self.Value), own.On.Link?.IsLoopback, own.On.Settings.Passive))
        .Select(own => own.Address)
        .FirstOrDefault();

    protected IEnumerable<GraphLink> AdvertisedLinks(bool isStubRouter) =>
        Links.Select(own => isStubRouter ? own.Link with { Cost = StubRouter.MaxLinkMetric } : own.Link).Distinct();
}
