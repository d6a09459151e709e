using Pawl.Cli.Inspection.Captures;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection;

/// <summary>What a router would remember of one neighbor's sequence numbers, and the frames that set them.</summary>
internal sealed class SenderHistory
{
    /// <summary>The sample value of RFC 2328 C.3, until a Hello gives the sender's own dead interval.</summary>
    public static readonly TimeSpan UsualDeadInterval = TimeSpan.FromSeconds(40);

    private TimeSpan _deadInterval = UsualDeadInterval;
    private DateTimeOffset? _heard;
    private ReplayMarks? _marks;
    private Mark?[]? _lastOfType;
    private Mark? _last;

    /// <summary>AuType 2 (RFC 2328 D.5.3): a number must not lie below the last, which is forgotten when the neighbor goes Down.</summary>
    public Judgement FollowCryptographic(in Frame frame, PacketBody body, SequenceNumber number, bool strict)
    {
        string? hint = null;
        if (_last is { } last && (number < last.Number || (strict && number == last.Number)))
        {
            var fact = $"Sequence number {number} is {(number == last.Number ? "not above" : "below")} {last}";
            if (IsUp(frame))
                return new(Verdict.Replayed, $"{fact}: this is a recording, or the sender restarted with lower numbers.");
            hint = Forgotten(fact);
        }

        Accept(frame, body, number);
        return new(Verdict.Ok, hint);
    }

    /// <summary>AuType 3 (RFC 7474 §2), checked with the same <see cref="ReplayMarks"/> that a running router uses.</summary>
    public Judgement FollowExtended(in Frame frame, PacketBody body, in Proof proof)
    {
        _marks ??= new();
        _lastOfType ??= new Mark?[(int)PacketType.LinkStateAck + 1];
        var number = proof.Sequence;
        if (_marks.Advance(body.Type, proof, IsUp(frame)) == Verdict.Ok)
        {
            Accept(frame, body, number);
            _lastOfType[(int)body.Type] = _last;
            return new(Verdict.Ok);
        }

        if (_last is { } last && number.BootCount < last.Number.BootCount)
        {
            return new(
                Verdict.Replayed,
                $"Sequence number {number} has a lower boot count than {last}: this is a recording, or the sender lost its count. "
                + "If it did, give both ends a new secret, or run `pawl clear replay`.");
        }

        return new(
            Verdict.Replayed,
            _lastOfType[(int)body.Type] is { } mark && number <= mark.Number
                ? $"Sequence number {number} is not above {mark}, the sender's last {body.Type.Name()}."
                : $"Sequence number {number} is not above what the sender used before it lost its boot count: this is a recording.");
    }

    /// <summary>
    /// RFC 7166 §4.6. The packets do not show whether the receiver keeps its marks when the neighbor goes Down. A sender that counts its
    /// boots never starts over, so it is judged as under <c>extended</c>, and any other as under <c>cryptographic</c>.
    /// </summary>
    public Judgement FollowTrailer(in Frame frame, PacketBody body, in Proof proof)
    {
        var judgement = FollowExtended(frame, body, proof);
        if (judgement.Verdict == Verdict.Ok || _last is not { Number.BootCount: 0 } last)
            return judgement;
        if (IsUp(frame))
            return judgement with { Hint = $"{judgement.Hint} The sender counts no boots, so it may also have restarted." };

        _marks = null;
        _lastOfType = null;
        return FollowExtended(frame, body, proof) with { Hint = Forgotten($"Sequence number {proof.Sequence} is not above {last}") };
    }

    private string Forgotten(string fact) => $"{fact}, but a router has forgotten that after {_deadInterval.TotalSeconds} s of silence. "
        + "The sender restarted, or this is a recording, which only `mode: extended` refuses.";

    private bool IsUp(in Frame frame) => !(frame.Time - _heard >= _deadInterval);

    private void Accept(in Frame frame, PacketBody body, SequenceNumber number)
    {
        _last = new(number, frame.Number);
        _heard = frame.Time;
        if (body is Hello { DeadInterval: > 0 } hello)
            _deadInterval = TimeSpan.FromSeconds(hello.DeadInterval);
    }

    private readonly record struct Mark(SequenceNumber Number, long Frame)
    {
        public override string ToString() => $"{Number} of frame {Frame}";
    }
}
