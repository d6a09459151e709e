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

/// <summary>Decides whether a neighbor's verified packet is new, in any mode that has sequence numbers.</summary>
internal sealed class ReplayGuard(StoredMarks? stored)
{
    private ReplayMarks _marks = new(stored);
    private SequenceNumber? _cryptographic;

    /// <summary>RFC 7166 §4.6, under <c>cryptographic</c>: marks by packet type that end with the neighbor, and are never stored.</summary>
    private ReplayMarks? _whileUp;

    public Proof? LastAccepted { get; private set; }

    public bool LockedOut { get; private set; }

    public Urgency Unsaved { get; private set; }

    public Verdict Admit(in VerifiedPacket packet, NeighborContext context, NeighborState state)
    {
        var verdict = context.Mode switch
        {
            AuthenticationMode.Extended => AdmitExtended(packet, state),
            AuthenticationMode.Cryptographic when MarksEachType(context) => AdmitWhileUp(packet, state),
            AuthenticationMode.Cryptographic => AdmitCryptographic(packet, context.StrictSequence, state),
            _ => Verdict.Ok,
        };
        if (verdict == Verdict.Ok)
            LastAccepted = context.Mode >= AuthenticationMode.Cryptographic ? packet.Proof : null;
        if (packet.Body is Hello)
            LockedOut = verdict == Verdict.Replayed && context.Mode == AuthenticationMode.Extended;
        return verdict;
    }

    public void Recall(StoredMarks? marks) => _marks = new(marks);

    public void Resume(Proof? last, NeighborContext context)
    {
        LastAccepted = last;
        if (last is not { } proof)
            return;
        if (context.Mode == AuthenticationMode.Extended)
            _marks.RaiseAll(proof);
        else if (MarksEachType(context))
            (_whileUp ??= new()).RaiseAll(proof);
        else
            _cryptographic = proof.Sequence;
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
        context.Interface.Codec.OnWire(context.Mode) == AuthenticationMode.Extended;

    private void ForgetUnstored()
    {
        _cryptographic = null;
        _whileUp = null;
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
