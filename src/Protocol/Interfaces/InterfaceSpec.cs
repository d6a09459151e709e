using System.Text.Json.Serialization;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.History;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Interfaces;

/// <summary>RFC 2328 §9.1, with Passive for its Loopback and for any interface that only advertises its addresses.</summary>
public enum InterfaceState
{
    Down,
    Passive,
    Waiting,
    PointToPoint,
    DrOther,
    Backup,
    Dr,
}

/// <summary>A network's Designated Router and its backup; <see cref="NeighborId.None"/> for none.</summary>
public readonly record struct Designation(NeighborId Designated, NeighborId Backup)
{
    public bool Includes(NeighborKey router) => router.Id == Designated || router.Id == Backup;
}

/// <summary>The settings that an interface's adjacencies depend on. If any of them changes, the adjacencies start over.</summary>
public sealed record InterfaceIdentity(
    RouterId RouterId,
    InterfaceName Name,
    AreaId Area,
    OspfOptions Options,
    NetworkType Type,
    bool Unnumbered,
    int LinkIndex,
    LinkAddress Address,
    byte Instance = 0)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }

    /// <summary>RFC 5340 §4.1.2. Zero in OSPFv2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public uint InterfaceId { get; init; }

    /// <summary>This router, as its neighbors on the link know it.</summary>
    [JsonIgnore]
    public NeighborKey Self => new(RouterId, Address.Local);

    internal PacketCodec Codec => Protocol.Dialect.Packets;

    /// <summary>In its subnet; or, where it speaks from a link-local address, any other of fe80::/10.</summary>
    public bool IsOnLink(IpAddress address) =>
        Address.Network.Contains(address) || (Address.Local.IsIpv6LinkLocal && address.IsIpv6LinkLocal);

    /// <summary>RFC 2328 §13 (2) and (3), RFC 5250 §3.1, and RFC 5340 §4.5.1.</summary>
    public bool Carries(LsaType type) => type.StatedScope switch
    {
        FloodingScope.AutonomousSystem => Options.HasFlag(OspfOptions.External),
        FloodingScope.None => false,
        _ => type != LsaType.Nssa || Options.HasFlag(OspfOptions.Nssa),
    };

    /// <summary>RFC 2328 §15: what belongs to the whole AS already crosses a virtual link's transit area.</summary>
    public bool Floods(LsaType type) => Carries(type) && !(type.Scope == FloodingScope.AutonomousSystem && Name.IsVirtual);
}

/// <summary>An interface on which OSPF should run: its configuration, with what the edge reports of its link.</summary>
public sealed record InterfaceSpec(InterfaceIdentity Identity, InterfaceSettings Settings, ushort Mtu)
{
    /// <summary>Null unless it is a virtual link.</summary>
    public VirtualEnds? Virtual { get; init; }

    /// <summary>
    /// The far ends of virtual links through this area. The interface ignores their backbone packets, which the virtual link receives.
    /// </summary>
    public ValueList<RouterId> VirtualPeers { get; init; }

    /// <summary>
    /// RFC 5838 §2.5: the IPv4 address that neighbors forward to, while the packets come from an IPv6 address. Else null.
    /// </summary>
    public IpAddress? Gateway { get; init; }

    public RestartRole Restart { get; init; }

    /// <summary>The seconds of grace to ask for as it comes up, in a restart that nobody could announce. Else null.</summary>
    public uint? UnplannedGrace { get; init; }

    /// <summary>Null unless it is point-to-multipoint, and its address is a /32.</summary>
    public OffLinkSources? OffLink { get; init; }

    /// <summary>RFC 2328 §8.1: where packets for every neighbor go, and on a point-to-point link all packets.</summary>
    internal IpAddress Everybody => Virtual?.Destination ?? Identity.Codec.AllSpfRouters;

    /// <summary>Hellos go to each neighbor's address.</summary>
    internal bool IsNonBroadcast =>
        Settings.Type == NetworkType.Nbma || Settings is { Type: NetworkType.PointToMultipoint, NonBroadcast: true };

    /// <summary>The bytes left in a packet after the IP header, the OSPF header and the trailer.</summary>
    internal int MaxBody => Math.Max(
        NeighborContext.MinBody,
        Mtu - Identity.Codec.IpHeaderSize - Identity.Codec.HeaderSize - Settings.Authentication.TrailerSize(Identity.Codec));

    /// <summary>Whether a configured neighbor can be on the link.</summary>
    internal bool CanReach(IpAddress neighbor) => OffLink is not null || Identity.IsOnLink(neighbor);
}

/// <summary>An interface's part in graceful restarts (RFC 3623).</summary>
public enum RestartRole
{
    None,
    Helps,
    Restarting,
}

/// <summary>The addresses that the two ends of a virtual link have in its transit area.</summary>
/// <param name="Destination">The one of <paramref name="Far"/> at which the shortest path arrives.</param>
public sealed record VirtualEnds(IpAddress Destination, ValueList<IpAddress> Near, ValueList<IpAddress> Far);

/// <summary>What a router sends one of its interfaces: a stop, a new configuration, LSAs to flood, or several of these.</summary>
/// <param name="Stop">Go down first, even if <paramref name="Spec"/> then brings the interface up as it was.</param>
/// <param name="Spec">Null if it has not changed.</param>
public sealed record InterfaceOrders(bool Stop, InterfaceSpec? Spec, FloodBatch? Flood)
{
    /// <summary>The link no longer exists, or no rule names it, so nothing need be kept for its return.</summary>
    public bool IsLinkGone { get; init; }
}

/// <param name="IsHelped">It is restarting, and counts as Full whatever its state (RFC 3623 §3).</param>
public readonly record struct AdjacentNeighbor(NeighborKey Key, NeighborState State, bool IsHelped = false)
{
    /// <summary>From its Hellos. Zero in OSPFv2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public uint InterfaceId { get; init; }
}

/// <summary>What an interface tells its router: its state, its adjacencies, and how far its neighbors have acknowledged.</summary>
/// <param name="Adjacent">The neighbors in ExStart or later.</param>
/// <param name="Acknowledged">
/// The database version that every neighbor in Exchange or later has acknowledged; null if there is no such neighbor.
/// </param>
public sealed record InterfaceReport(
    InterfaceIdentity Identity,
    InterfaceState State,
    Designation Designation,
    ValueList<AdjacentNeighbor> Adjacent,
    DatabaseVersion? Acknowledged)
{
    /// <summary>For the router's history. They ride on a report because release 0.1.0 skips a member, and fails a new call.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<InterfaceNote> Notes { get; init; }
}
