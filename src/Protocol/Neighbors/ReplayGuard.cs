using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Neighbors;

/// <summary>How soon changed state must reach the store.</summary>
public enum Urgency
{
    None,

    /// <summary>Within a second.</summary>
    Soon,

    /// <summary>Before anything that follows from it leaves the neighbor.</summary>
    Now,
}

/// <summary>
/// Decides whether a neighbor's verified packet is new. Each mode has marks of its own, and those of a mode that the neighbor has left
/// stand still. So its packets in that mode are refused altogether.
/// </summary>
internal sealed class ReplayGuard(StoredMarks? stored)
{
    private ReplayMarks _marks = new(stored);

    /// <summary>AuType 2 has one counter for MD5 and the HMACs, so one mark refuses old packets of both.</summary>
    private SequenceNumber? _cryptographic;

    /// <summary>RFC 7166 §4.6, under <c>cryptographic</c>: marks by packet type that end with the neighbor, and are never stored.</summary>
    private ReplayMarks? _whileUp;

    public Proof? LastAccepted { get; private set; }

    /// <inheritdoc cref="NeighborStatus.Heard"/>
    public Strength? Heard { get; private set; }

    public bool LockedOut { get; private set; }

    public Urgency Unsaved { get; private set; }

    public Verdict Admit(in VerifiedPacket packet, NeighborContext context, NeighborState state)
    {
        var strength = packet.Strength ?? context.AssumedStrength;
        if (IsDowngrade(packet, strength, context))
            return Verdict.Downgrade;

        CarryMarksOver(strength, context);
        var verdict = strength switch
        {
            Strength.Extended => AdmitExtended(packet, state),
            Strength.None or Strength.Simple => Verdict.Ok,
            _ when MarksEachType(context) => AdmitWhileUp(packet, state),
            _ => AdmitCryptographic(packet, context.IsStrict(strength), state),
        };
        if (verdict == Verdict.Ok)
        {
            LastAccepted = strength.IsNumbered ? packet.Proof : null;
            if (state != NeighborState.Down || packet.Body is Hello)
                Heard = strength;
        }

        if (packet.Body is Hello)
            LockedOut = verdict == Verdict.Replayed && strength == Strength.Extended;
        return verdict;
    }

    public void Recall(StoredMarks? marks) => _marks = new(marks);

    public void Resume(in NeighborStatus status, NeighborContext context)
    {
        LastAccepted = status.Proof;
        Heard = status.Heard;
        if (status.Proof is { } proof)
            RaiseMarks(status.Heard ?? context.AssumedStrength, proof, context);
    }

    public void StateChanged(NeighborState state)
    {
        // RFC 2328 D.3 forgets the 32-bit number with the neighbor. The marks of RFC 7474 stay.
        if (state == NeighborState.Down)
            ForgetUnstored();
        if (Unsaved == Urgency.Soon)
            Unsaved = Urgency.Now;
    }

    public void Forget()
    {
        _marks = new();
        ForgetUnstored();
        LockedOut = false;
        Unsaved = Urgency.Now;
    }

    public StoredMarks Save()
    {
        Unsaved = Urgency.None;
        return _marks.ToStored();
    }

    private static bool MarksEachType(NeighborContext context) =>
        context.Interface.Codec.OnWire(AuthenticationMode.Cryptographic) == AuthenticationMode.Extended;

    /// <summary>In OSPFv3 a packet has the mode of its key's chain here. A key that changes chains is no step of the neighbor's.</summary>
    private bool IsDowngrade(in VerifiedPacket packet, Strength strength, NeighborContext context) =>
        context.IsDowngrade(strength, Heard)
        && !(MarksEachType(context) && strength.IsNumbered && packet.Proof.Secret == LastAccepted?.Secret);

    /// <summary>
    /// In OSPFv3 a packet that was recorded under <c>cryptographic</c> verifies under <c>extended</c> too, and the other way round. So the
    /// marks of the new mode start where those of the old one stand.
    /// </summary>
    private void CarryMarksOver(Strength strength, NeighborContext context)
    {
        if (Heard is { } heard && heard.Mode != strength.Mode && strength.IsNumbered && LastAccepted is { } last && MarksEachType(context))
            RaiseMarks(strength, last, context);
    }

    private void RaiseMarks(Strength strength, in Proof proof, NeighborContext context)
    {
        if (strength == Strength.Extended)
            _marks.RaiseAll(proof);
        else if (MarksEachType(context))
            (_whileUp ??= new()).RaiseAll(proof);
        else
            _cryptographic = proof.Sequence;
    }

    private void ForgetUnstored()
    {
        _cryptographic = null;
        _whileUp = null;
        Heard = null;
    }

    /// <summary>Only a Hello ends state Down, and so only a Hello may leave a mark there: nothing would ever remove another.</summary>
    private Verdict AdmitWhileUp(in VerifiedPacket packet, NeighborState state) => state == NeighborState.Down && packet.Body is not Hello
        ? Verdict.Ok
        : (_whileUp ??= new()).Advance(packet.Body.Type, packet.Proof, neighborIsUp: state > NeighborState.Attempt);

    private Verdict AdmitExtended(in VerifiedPacket packet, NeighborState state)
    {
        var urgentChanges = _marks.UrgentChanges;
        var verdict = _marks.Advance(packet.Body.Type, packet.Proof, neighborIsUp: state > NeighborState.Attempt);
        if (verdict == Verdict.Ok)
            Unsaved = _marks.UrgentChanges != urgentChanges || Unsaved == Urgency.Now ? Urgency.Now : Urgency.Soon;
        return verdict;
    }

    /// <summary>RFC 2328 D.4.3: not below the last. BIRD and others repeat numbers.</summary>
    private Verdict AdmitCryptographic(in VerifiedPacket packet, bool strict, NeighborState state)
    {
        var received = packet.Proof.Sequence;
        if (received < _cryptographic || (strict && received == _cryptographic))
            return Verdict.Replayed;
        if (state != NeighborState.Down || packet.Body is Hello)
            _cryptographic = received;
        return Verdict.Ok;
    }
}
