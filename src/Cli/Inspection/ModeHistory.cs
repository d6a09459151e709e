using Pawl.Cli.Inspection.Captures;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection;

/// <summary>What a router with <c>also-accept</c> would remember of the mode that one neighbor was last heard in.</summary>
internal sealed class ModeHistory
{
    private TimeSpan _deadInterval = SenderHistory.UsualDeadInterval;
    private Heard? _last;

    /// <summary>Null unless the packet is a downgrade. The keys of one chain are all of one mode.</summary>
    public Judgement? Refuse(in Frame frame, Strength strength, KeyChain? chain)
    {
        if (_last is not { } last || strength >= last.Strength || frame.Time - last.Time >= _deadInterval
            || (strength.Mode == last.Strength.Mode && ReferenceEquals(chain, last.Chain)))
            return null;
        return new(
            Verdict.Downgrade,
            $"It is in {strength.Text}, and frame {last.Frame} of its sender was in {last.Strength.Text}: this is a recording, or the "
            + "sender has gone back, which takes `pawl clear replay` at its neighbors.");
    }

    public void Accept(in Frame frame, PacketBody body, Strength strength, KeyChain? chain)
    {
        _last = new(strength, chain, frame.Number, frame.Time);
        if (body is Hello { DeadInterval: > 0 } hello)
            _deadInterval = TimeSpan.FromSeconds(hello.DeadInterval);
    }

    private readonly record struct Heard(Strength Strength, KeyChain? Chain, long Frame, DateTimeOffset? Time);
}
