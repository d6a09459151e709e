using System.Text.RegularExpressions;

namespace Pawl.Interop.Tests.Rig;

/// <summary>Pings from loopback to loopback in each family, until the test ends.</summary>
public sealed partial class Pinger(Node from, Node to, string interval)
{
    private readonly Child[] _pings = [.. from.Families.Intersect(to.Families)
        .Select(it => from.Start("ping", "-n", "-i", interval, "-I", it.Twin(from.Id), it.Twin(to.Id)))];

    public int Answered => _pings.Sum(ping => Replies(ping).Length);

    /// <summary>Waits for a further answer, so that a loss which has just begun counts too.</summary>
    public async Task<int> Lost() => (await Task.WhenAll(_pings.Select(Lost))).Sum();

    public Task<int> Lost(IpFamily family) =>
        Lost(_pings.Single(ping => ping.Command.EndsWith(family.Twin(to.Id), StringComparison.Ordinal)));

    private static async Task<int> Lost(Child ping)
    {
        var before = Replies(ping).Length;
        var replies = await Wait.Until(() => Replies(ping), replies => replies.Length > before, what: "a further answer to ping");
        return replies.Max() - replies.Length;
    }

    [GeneratedRegex(@"bytes from .* icmp_seq=(\d+)")]
    private static partial Regex Reply();

    private static int[] Replies(Child ping) =>
        [.. Reply().Matches(ping.Log).Select(reply => int.Parse(reply.Groups[1].Value, provider: null)).Distinct()];
}
