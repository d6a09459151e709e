using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection;

internal readonly record struct Judgement(Verdict Verdict, string? Hint = null)
{
    /// <summary>Nothing is known against the packet.</summary>
    public bool Stands => Verdict is Verdict.Ok or Verdict.Unverified;
}
