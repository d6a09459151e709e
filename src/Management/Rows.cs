using System.Text.Json;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Management;

// What `pawl show --json` prints. Scripts depend on these names: add members, and never rename or remove one. Times are in seconds.

/// <param name="Unverified">Its packets fail authentication, so even its address may be forged. Its router ID is then 0.0.0.0.</param>
/// <param name="Authentication">The mode of its last accepted packet.</param>
/// <param name="Algorithm">That of the key that signed it.</param>
public sealed record NeighborRow(
    string Router,
    RouterId RouterId,
    IpAddress Address,
    InterfaceName Interface,
    NeighborState State,
    byte Priority,
    string? Role,
    long InState,
    int StateChanges,
    double? DeadIn,
    int Requests,
    int Retransmissions,
    uint? KeyId,
    uint? BootCount,
    uint? Sequence,
    bool LockedOut,
    string? Hint,
    string? HostName = null,
    double? GraceLeft = null,
    bool Unverified = false,
    RoutingProtocol Protocol = RoutingProtocol.Ospfv2,
    AuthenticationMode? Authentication = null,
    Algorithm? Algorithm = null)
{
    /// <summary>When and why its adjacency last ended, if the history has that.</summary>
    public LastDownRow? LastDown { get; init; }

    /// <summary>That of its interface. Null from release 0.1.0.</summary>
    public AreaId? Area { get; init; }
}

/// <param name="Dr">Its address in OSPFv2, and its router ID in OSPFv3, like <paramref name="Bdr"/>.</param>
/// <param name="FastHelloInterval">Null unless Hellos are less than a second apart. <paramref name="HelloInterval"/> is then 0.</param>
/// <param name="Authentication">The mode that it sends in, which may be one that it has followed its neighbors into.</param>
/// <param name="AlsoAccept">The other modes that it accepts; null if there are none.</param>
public sealed record InterfaceRow(
    string Router,
    InterfaceName Name,
    AreaId Area,
    InterfaceState State,
    string? Silo,
    NetworkType Type,
    string? Address,
    int? Mtu,
    ushort Cost,
    ushort HelloInterval,
    uint DeadInterval,
    NeighborId? Dr,
    NeighborId? Bdr,
    int Neighbors,
    AuthenticationMode? Authentication,
    string? KeyChain,
    uint? KeyId,
    uint? BootCount,
    long Sent,
    long Accepted,
    IReadOnlyDictionary<string, long> Drops,
    string? Hint,
    double? FastHelloInterval = null,
    RoutingProtocol Protocol = RoutingProtocol.Ospfv2,
    LinkStateId? InterfaceId = null,
    string? Description = null,
    IReadOnlyList<AcceptedModeRow>? AlsoAccept = null,
    uint? Sequence = null);

/// <param name="Weaker">Than the mode that the interface sends in.</param>
/// <param name="Neighbors">Those that are up, and were last heard in it.</param>
public sealed record AcceptedModeRow(AuthenticationMode Mode, string? KeyChain, bool Weaker, IReadOnlyList<NeighborName> Neighbors);

/// <param name="Interval">Between this router's packets: the agreed one while the session is up, else the configured one.</param>
/// <param name="DetectionTime">The silence after which the session falls. Null unless it is up.</param>
/// <param name="Diagnostic">Why it went down, until it is up again.</param>
public sealed record BfdRow(
    string Router,
    InterfaceName Interface,
    IpAddress Address,
    BfdState State,
    double Interval,
    byte Multiplier,
    BfdState RemoteState,
    double? DetectionTime,
    BfdDiagnostic? Diagnostic,
    string? Hint,
    RoutingProtocol Protocol = RoutingProtocol.Ospfv2);

/// <param name="Cost">For a route of type 2, the external metric alone.</param>
/// <param name="Installed">The kernel forwards by it. Null if that is not known.</param>
/// <param name="Hint">Why it is not installed, or what it displaces.</param>
public sealed record RouteRow(
    string Router, Prefix Prefix, RouteType Type, uint Cost, IReadOnlyList<NextHopRow> NextHops, AreaId? Area, uint? InternalCost,
    uint? Tag, bool? Installed = null, string? Hint = null, RoutingProtocol Protocol = RoutingProtocol.Ospfv2);

/// <param name="Address">Null where the prefix is on the interface itself.</param>
public sealed record NextHopRow(InterfaceName Interface, IpAddress? Address);

/// <param name="Area">Null for an LSA of the whole AS.</param>
public sealed record DatabaseRow(
    string Router, AreaId? Area, LsaType Type, LinkStateId Id, RouterId Advertiser, string Sequence, ushort Age, string Checksum,
    ushort Length,
    LsaDetails Details, string? Interface = null, string? HostName = null, RoutingProtocol Protocol = RoutingProtocol.Ospfv2);

public enum KeyStatus
{
    /// <summary>It signs what the router sends now.</summary>
    Sending,

    /// <summary>It does not send, but some neighbor's last packet came under it.</summary>
    InUse,

    /// <summary>Its time to send lies ahead.</summary>
    Waiting,

    /// <summary>A later key sends, and no neighbor uses this one: it can go.</summary>
    Removable,

    /// <summary>It only accepts, and no neighbor uses it now; or no interface uses its chain.</summary>
    Idle,
}

/// <param name="Neighbors">Those whose last packet came under this key.</param>
public sealed record KeyRow(
    string Router,
    string Chain,
    uint Id,
    Algorithm Algorithm,
    KeyDirection Direction,
    KeyPreparation KeyPreparation,
    DateTime? AcceptFrom,
    DateTime? SendFrom,
    DateTime? SendUntil,
    DateTime? AcceptUntil,
    KeyStatus Status,
    bool Accepted,
    IReadOnlyList<NeighborName> Neighbors);

public sealed record NeighborName(RouterId RouterId, IpAddress Address, InterfaceName Interface);

/// <param name="Router">Null for an alarm of a silo, or of the process.</param>
public sealed record AlarmRow(AlarmKind Kind, DateTime Since, string Message, string? Router, string? Silo);

public enum ClusterPart
{
    Silo,
    Edge,
    Router,
}

/// <param name="Silos">Where a router runs, or which silos an edge has streams to.</param>
/// <param name="Counts">A silo's refused peers by reason; an edge's packets by what became of them.</param>
public sealed record ClusterRow(
    ClusterPart Kind,
    string Name,
    string State,
    string? Version,
    int? Interfaces,
    IReadOnlyList<string>? Routers,
    IReadOnlyList<string>? Silos,
    IReadOnlyDictionary<string, long>? Counts);

/// <param name="Created">There was no such router.</param>
/// <param name="ConfirmWithin">Null unless the change is undone without a confirmation.</param>
public sealed record ApplyResult(
    string Router, bool DryRun, bool Created, IReadOnlyList<string> Changes, IReadOnlyList<DropRow> Drops, uint? ConfirmWithin = null);

/// <summary>An adjacency that a change ends.</summary>
/// <param name="Certain">False if it survives when the neighbor has a matching setting.</param>
public sealed record DropRow(RouterId RouterId, IpAddress Address, InterfaceName Interface, bool Certain, string Reason);

/// <param name="Path">Where the file was when it was applied. Its secret files are named from there.</param>
/// <param name="Text">In YAML.</param>
/// <param name="Settings">The same in JSON.</param>
public sealed record ConfigRow(string Router, string Path, string Text, JsonElement Settings);

public sealed record ClearRequest(string Target);

/// <summary>The reply to a command, and the body of any error.</summary>
public sealed record MessageBody(string Message);
