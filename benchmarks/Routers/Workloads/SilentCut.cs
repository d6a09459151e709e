using System.Diagnostics;
using Pawl.Benchmarks.Peers;

namespace Pawl.Benchmarks.Workloads;

/// <summary>
/// BIRD and FRR each have a cheap and a dear link to the router, with BFD at 50 ms × 3. The cheap one is cut at their end, and keeps its
/// carrier. A cut falls anywhere between two packets, so the detection alone takes 100 to 150 ms: the figure is the median of several.
/// </summary>
internal static class SilentCut
{
    /// <summary>Above MinLSInterval, so that no router still holds back an LSA of its own.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(6);

    public static async Task<IEnumerable<Figure>> Run(Subject subject, Contender contender, int cuts)
    {
        var cables = await subject.StartAmong(contender, [2, 2, 3, 3], Settings);
        Router[] peers =
        [
            await Bird.Start(cables[0].Far, Settings(cables[0].Link), Settings(cables[1].Link)),
            await Frr.Start(cables[2].Far, Settings(cables[2].Link), Settings(cables[3].Link)),
        ];
        var paths = peers.Select((peer, i) => (Peer: peer, Cheap: cables[2 * i].Link, Dear: cables[(2 * i) + 1].Link)).ToList();
        List<(Router Peer, TimeSpan Time)> times = [];
        for (var cut = 0; cut < cuts; cut++)
        {
            await Task.WhenAll(paths.Select(path => Forwarding.Leaves(subject.Node, path.Peer.Node, path.Cheap)));
            await Task.WhenAll(peers.Select(peer => peer.HasBfdUp(2)));
            foreach (var (peer, cheap, dear) in paths)
            {
                await Task.Delay(Quiet);
                await peer.Node.Cut(cheap);
                var began = Stopwatch.GetTimestamp();
                times.Add((peer, Stopwatch.GetElapsedTime(began, await Forwarding.Leaves(subject.Node, peer.Node, dear))));
            }

            await Task.WhenAll(paths.Select(path => path.Peer.Node.Mend(path.Cheap)));
        }

        return times.GroupBy(it => it.Peer, it => it.Time.TotalMilliseconds)
            .Select(peer => new Figure($"A link to {peer.Key.GetType().Name} is cut silently", "ms", peer.Order().ElementAt(cuts / 2)));
    }

    private static OspfInterface Settings(Link link) =>
        link.Ospf(Speaker.KeyingOf(RoutingProtocol.Ospfv2))
            with
        { Cost = link.Number % 2 == 1 ? 10 : 20, Dead = 20, Options = new() { Bfd = new(50) } };
}
