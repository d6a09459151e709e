using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

/// <summary>Replay marks are per interface, source address and router ID, so a neighbor is too.</summary>
public readonly record struct NeighborKey(RouterId RouterId, IpAddress Address)
{
    /// <summary>RFC 5340 §2.11: over IPv6, the router ID stands where OSPFv2 has the address.</summary>
    [JsonIgnore]
    public NeighborId Id => Address.Family == IpFamily.Ipv4 ? Address.ToIpv4() : new NeighborId(RouterId.Value);

    public override string ToString() => $"{RouterId} at {Address}";
}

/// <summary>Identifies one period in which an interface is up. A neighbor that sees the session change goes Down.</summary>
public readonly record struct Session(uint BootCount, uint Number);

/// <summary>What a neighbor needs to know of its interface. It holds no key.</summary>
/// <param name="MaxBody">The bytes left in a packet after the IP header, the OSPF header and the trailer.</param>
public sealed record NeighborContext(
    InterfaceIdentity Interface,
    Session Session,
    AuthenticationMode Mode,
    bool StrictSequence,
    ushort Mtu,
    int MaxBody,
    TimeSpan DeadInterval,
    TimeSpan RetransmitInterval,
    Designation Designation,
    bool MtuIgnore = false,
    bool Helps = false)
{
    /// <summary>The least room that a packet is given, whatever the MTU. IP fragments it if need be.</summary>
    public const int MinBody = 64;

    /// <summary>Under strict BFD, the only neighbors with which an adjacency may begin; else null.</summary>
    public ValueList<IpAddress>? Confirmed { get; init; }

    internal static NeighborContext Of(InterfaceSpec spec, Session session, Designation designation) => new(
        spec.Identity,
        session,
        spec.Settings.Authentication.Mode,
        spec.Settings.Authentication.StrictSequence,
        spec.Mtu,
        spec.MaxBody,
        TimeSpan.FromSeconds(spec.Settings.DeadInterval),
        TimeSpan.FromSeconds(spec.Settings.RetransmitInterval),
        designation,
        spec.Settings.MtuIgnore || spec.Virtual is not null,
        spec.Restart == RestartRole.Helps);

    /// <summary>RFC 5250 §3.1: the O-bit counts only in Database Description packets.</summary>
    internal OspfOptions DescribedOptions => Interface.Options | OspfOptions.Opaque;

    /// <summary>RFC 2328 A.3.3: zero on a virtual link.</summary>
    internal ushort DescribedMtu => Interface.Name.IsVirtual ? default : Mtu;

    /// <summary>What fits a neighbor's MTU too. Zero is an MTU that is not known.</summary>
    public int MaxBodyFor(ushort mtu) => mtu == 0 || mtu >= Mtu ? MaxBody : Math.Max(MinBody, MaxBody - (Mtu - mtu));

    /// <summary>RFC 2328 §10.4.</summary>
    public bool WantsAdjacency(NeighborKey neighbor) =>
        !Interface.Type.Elects() || Designation.Includes(Interface.Self) || Designation.Includes(neighbor);
}

/// <summary>A packet that passed every check but that for replay.</summary>
public readonly record struct VerifiedPacket(PacketBody Body, Proof Proof);

public enum NeighborCommand
{
    None,
    Kill,
    ForgetMarks,

    /// <summary>The database has lost LSAs that this neighbor believes it has: exchange again.</summary>
    Resynchronise,
    BfdFailed,
}

/// <summary>Everything that an interface asks of a neighbor. A call with nothing in it lets the timers run.</summary>
/// <param name="TimersPaused">Packets may be waiting unread, so silence proves nothing.</param>
/// <param name="Resume">In the first call after a failover: where the neighbor stood.</param>
public sealed record NeighborCall(
    NeighborContext Context,
    ValueList<VerifiedPacket> Packets = default,
    FloodBatch? Flood = null,
    NeighborCommand Command = default,
    bool TimersPaused = false,
    NeighborStatus? Resume = null);

/// <param name="Claims">Whom the neighbor's last Hello named as DR and BDR.</param>
/// <param name="Acknowledged">The neighbor has every change of the database up to this one.</param>
/// <param name="LockedOut">Its last Hello verified, but had a number below its marks.</param>
/// <param name="Proof">The number and the key of the last packet accepted.</param>
/// <param name="Seen">The latest version of the database that the neighbor may believe us to have.</param>
/// <param name="Mtu">The MTU in the neighbor's last Database Description; zero before the first.</param>
/// <param name="GraceLeft">Null unless it is restarting, and being helped.</param>
public readonly record struct NeighborStatus(
    NeighborState State,
    byte Priority,
    Designation Claims,
    DatabaseVersion Acknowledged,
    bool LockedOut,
    Proof? Proof,
    int Requests,
    int Retransmissions,
    TimeSpan DeadIn,
    DatabaseVersion Seen = default,
    ushort Mtu = 0,
    bool TakesOpaque = false,
    TimeSpan? GraceLeft = null)
{
    /// <summary>From its Hellos. Zero in OSPFv2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public uint InterfaceId { get; init; }

    [JsonIgnore]
    public bool IsExchanging => State is NeighborState.Exchange or NeighborState.Loading;
}

/// <param name="Send">Packets for this neighbor alone. Updates and acknowledgements may exceed the MTU: the interface splits them.</param>
/// <param name="Listed">For each LSA of the call's flood, whether the neighbor needs it.</param>
/// <param name="Accepted">How many of the call's packets passed the replay check.</param>
/// <param name="WakeIn">When the neighbor wants its next call; null for never.</param>
public sealed record NeighborReply(
    NeighborStatus Status,
    ValueList<StateChange> Changes,
    ValueList<PacketBody> Send,
    ValueList<LsaHeader> DelayedAcks,
    ValueList<bool> Listed,
    ValueList<Verdict> Drops,
    int Accepted,
    TimeSpan? WakeIn,
    ValueList<HelpEvent> Help = default);
