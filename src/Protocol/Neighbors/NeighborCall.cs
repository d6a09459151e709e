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

    /// <summary>Every accepted mode, weakest first. Empty if there is only <see cref="Mode"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<ModeRule> Modes { get; init; }

    /// <summary>For what release 0.1.0 has sent or stored, which names no strength.</summary>
    internal Strength AssumedStrength => Strengths.Of(Mode, isMd5: true);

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
        spec.Restart == RestartRole.Helps)
    {
        Modes = spec.Settings.Authentication.AlsoAccept.Count == 0
            ? default
            : [.. spec.Settings.Authentication.Modes().Select(accepted => new ModeRule(accepted.Strongest, accepted.StrictSequence))],
    };

    /// <summary>
    /// Whether a packet belongs to a weaker mode than the one that its sender was heard in. The strongest accepted mode never does, and
    /// the keys of one chain are all of one mode.
    /// </summary>
    internal bool IsDowngrade(Strength strength, Strength? heard)
    {
        for (var i = 0; i < Modes.Count - 1; i++)
        {
            if (strength <= Modes[i].Strongest && Modes[i].Strongest < heard)
                return true;
        }

        return false;
    }

    internal bool IsStrict(Strength strength)
    {
        foreach (var rule in Modes)
        {
            if (strength <= rule.Strongest)
                return rule.StrictSequence;
        }

        return StrictSequence;
    }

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

/// <summary>What a neighbor needs to know of an <see cref="AcceptedMode"/>.</summary>
public readonly record struct ModeRule(Strength Strongest, bool StrictSequence);

/// <summary>A packet that passed every check but those for replay and downgrade.</summary>
public readonly record struct VerifiedPacket(PacketBody Body, Proof Proof)
{
    /// <summary>Null from release 0.1.0.</summary>
    public Strength? Strength { get; init; }
}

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
    NeighborStatus? Resume = null)
{
    /// <summary>It cannot be worked off without the stored replay marks.</summary>
    [JsonIgnore]
    public bool NeedsMarks => Context is { Mode: AuthenticationMode.Extended, Modes.Count: 0 }
        || Command == NeighborCommand.ForgetMarks
        || (Resume is { } status && (status.Heard ?? Context.AssumedStrength) == Strength.Extended)
        || Packets.Any(IsExtended);

    /// <summary>For when the marks cannot be read: without them, nothing tells a packet under <c>extended</c> from a recording.</summary>
    public NeighborCall WithoutExtendedPackets() => this with { Packets = [.. Packets.Where(packet => !IsExtended(packet))] };

    private bool IsExtended(VerifiedPacket packet) => (packet.Strength ?? Context.AssumedStrength) == Strength.Extended;
}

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

    /// <summary>Of the last packet accepted. Null while it is Down, and from <c>pawl clear replay</c> until its next packet.</summary>
    public Strength? Heard { get; init; }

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
