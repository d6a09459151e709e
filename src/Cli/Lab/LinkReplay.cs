using Pawl.Edge.Memory;
using Pawl.Management;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Lab;

/// <param name="Refused">What the counters of the link's routers say became of the packets.</param>
/// <param name="StateChanges">How often the neighbors on the link changed state during the replay.</param>
/// <param name="Accepted">The packets that passed as the neighbor's own.</param>
/// <param name="Exact">False if the routers were so slow that live packets may be counted too.</param>
internal sealed record ReplayResult(
    int Sent, IReadOnlyList<RefusalRow> Refused, int StateChanges, IReadOnlyList<AcceptanceRow> Accepted, bool Exact);

internal sealed record RefusalRow(string Router, string Interface, string Verdict, long Count);

internal sealed record AcceptanceRow(string Router, string Interface, long Count);

/// <summary>
/// Sends a link's recorded packets again, and reads from the routers' counters what became of them. The counters cannot tell a replayed
/// packet from a live one, so the live ones wait meanwhile, and no port counts as accepting more than it heard and did not refuse.
/// </summary>
internal sealed class LinkReplay(Tables tables, LabLink link, MemoryLink cable)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(40);

    /// <summary>So many equal readings in a row show that no packet is still on its way to a counter.</summary>
    private const int Steady = 3;

    /// <summary>The same, unless every packet has been refused. It also ends the wait for a port that runs no OSPF.</summary>
    private const int SteadyInDoubt = 10;
    private const int MaxPolls = 75;

    private static readonly string Ok = Verdict.Ok.Name();

    /// <summary>These befall a packet that has been counted as accepted, or an LSA in it.</summary>
    private static readonly HashSet<string> AfterAcceptance =
    [
        .. new[]
        {
            Verdict.NotAdjacent, Verdict.MtuMismatch, Verdict.TooManyRequests, Verdict.BadLsaChecksum, Verdict.MalformedLsa,
            Verdict.UnknownLsaType, Verdict.DatabaseFull,
        }.Select(verdict => verdict.Name()),
    ];

    /// <param name="packet">The number of one packet; null for all.</param>
    public async Task<ReplayResult> Run(long? packet, CancellationToken cancellation)
    {
        var longest = (await Read()).LongestHold;
        if (!cable.Hold())
            throw ManagementException.Invalid($"Link {cable.Name} is being replayed already. Try again in a moment.");

        using var hold = new CancellationTokenSource(longest);
        await using var release = hold.Token.Register(cable.Release);
        try
        {
            var before = await Settle(_ => true, cancellation);
            var arrivals = cable.Arrivals(packet);
            var sent = cable.Replay(packet);
            if (sent == 0)
                throw ManagementException.NotFound($"Link {cable.Name} has no such packet now, or has carried none yet. Choose another.");

            var after = await Settle(now => now.Refused - before.Refused >= arrivals.Sum(), cancellation);
            var grown = after.Counts
                .Select(now => new RefusalRow(
                    now.Key.Router, now.Key.Interface, now.Key.Verdict, now.Value - before.Counts.GetValueOrDefault(now.Key)))
                .ToList();
            List<AcceptanceRow> accepted = [];
            var isExact = !hold.IsCancellationRequested;
            foreach (var (port, heard) in link.Ports.Zip(arrivals))
            {
                var own = grown.Where(row => (row.Router, row.Interface) == (port.Router, port.Device)).ToLookup(row => row.Verdict == Ok);
                var left = heard - own[false].Sum(row => row.Count);
                accepted.Add(new(port.Router, port.Device, Math.Min(left, own[true].Sum(row => row.Count))));
                isExact &= left >= 0;
            }

            return new(
                sent,
                grown.FindAll(row => row.Verdict != Ok && row.Count > 0),
                Math.Max(0, after.Changes - before.Changes),
                accepted.FindAll(row => row.Count > 0),
                isExact);
        }
        finally
        {
            await hold.CancelAsync();
        }
    }

    private async Task<Reading> Settle(Func<Reading, bool> isComplete, CancellationToken cancellation)
    {
        var last = await Read();
        var equal = 1;
        for (var polls = 0; polls < MaxPolls && equal < (isComplete(last) ? Steady : SteadyInDoubt); polls++)
        {
            await Task.Delay(Poll, cancellation);
            var next = await Read();
            equal = next.Total == last.Total ? equal + 1 : 1;
            last = next;
        }

        return last;
    }

    private async Task<Reading> Read()
    {
        Dictionary<(string, string, string), long> counts = [];
        var changes = 0;
        var longestHold = TimeSpan.FromSeconds(5);
        foreach (var (router, device, _) in link.Ports.ToList())
        {
            foreach (var port in (await tables.Interfaces(router)).Where(row => row.Name.Link == device))
            {
                foreach (var (verdict, count) in port.Drops.ExceptBy(AfterAcceptance, it => it.Key).Append(new(Ok, port.Accepted)))
                    counts[(router, device, verdict)] = counts.GetValueOrDefault((router, device, verdict)) + count;

                // A neighbor may have been silent for one Hello interval already.
                var spare = TimeSpan.FromSeconds(Math.Max(0.0, port.DeadInterval - (port.FastHelloInterval ?? port.HelloInterval)) * 2 / 3);
                longestHold = spare < longestHold ? spare : longestHold;
            }

            changes += (await tables.Neighbors(router)).Where(row => row.Interface.Link == device).Sum(row => row.StateChanges);
        }

        return new(counts, changes, longestHold);
    }

    /// <param name="LongestHold">For how long live packets can wait without ending an adjacency.</param>
    private sealed record Reading(
        Dictionary<(string Router, string Interface, string Verdict), long> Counts, int Changes, TimeSpan LongestHold)
    {
        public long Total => Counts.Values.Sum();

        public long Refused => Counts.Where(count => count.Key.Verdict != Ok).Sum(count => count.Value);
    }
}
