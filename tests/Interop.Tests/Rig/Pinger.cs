using System.Text.RegularExpressions;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Pings from loopback to loopback, until the test ends.</summary>
public sealed partial class Pinger(Node from, Node to, string interval)
{
    private readonly Child _ping = from.Start("ping", "-n", "-i", interval, "-I", from.Id, to.Id);

    public int Answered => Replies().Length;

    /// <summary>Waits for a further answer, so that a loss which has just begun counts too.</summary>
    public async Task<int> Lost()
    {
        var before = Answered;
        var replies = await Wait.Until(Replies, replies => replies.Length > before, what: "a further answer to ping");
        return replies.Max() - replies.Length;
    }

    [GeneratedRegex(@"bytes from .* icmp_seq=(\d+)")]
    private static partial Regex Reply();

    private int[] Replies() => [.. Reply().Matches(_ping.Log).Select(reply => int.Parse(reply.Groups[1].Value, provider: null)).Distinct()];
}
