using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection;

internal readonly record struct Judgement(Verdict Verdict, string? Hint = null)
{
    /// <summary>The packet has passed every check that could be made.</summary>
    public bool IsAcceptable => Verdict is Verdict.Ok or Verdict.Unverified;
}
