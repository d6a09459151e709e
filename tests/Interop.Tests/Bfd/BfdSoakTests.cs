using System.Diagnostics;
using Pawl.Interop.Tests.Cluster;
using static Pawl.Interop.Tests.Rig.LongRun;

namespace Pawl.Interop.Tests.Bfd;

[Collection(typeof(Alone))]
public sealed class BfdSoakTests : InteropTest
{
    private const int Sessions = 100;
    private const int Externals = 100_000;

    /// <summary>The sessions are in a stub area, so that their one BIRD is not sent every external a hundred times.</summary>
    [Fact(Explicit = true)]
    public async Task A_hundred_sessions_hold_while_a_large_table_is_learned_and_moved_and_each_silo_is_killed()
    {
        var (near, source, first) = await Pair();
        var (second, far) = (await Testbed.Link(2, near, source), await Bed.Node(3));
        await Task.WhenAll(new[] { near, far }.Select(node => node.Set($"igmp_max_memberships={2 * Sessions}")));
        List<OspfInterface> watched = [];
        while (watched.Count < Sessions)
        {
            var link = await Testbed.Link(10 + watched.Count, near, far);
            var ospf = link.Ospf(Keying.Cryptographic()) with { Area = "0.0.0.1", Hello = 5, Dead = 20 };
            watched.Add(ospf with { Options = new() { Bfd = new(100) } });
        }

        var stub = new Policy { Areas = [new("0.0.0.1", "stub") { Summaries = false }] };
        Link[] ways = [first, second];
        var feeds = Array.ConvertAll(ways, link => link.Ospf(Keying.Cryptographic()) with { Hello = 5, Dead = 30, Retransmit = 5 });
        External[] table = [.. Enumerable.Range(0, Externals).Select(i => new External($"{new Ipv4Address(0x6440_0000 + (uint)i)}/32"))];
        var (bird, feeder) = (await Bird.Start(far, stub, [.. watched]), await Bird.Start(source, new Policy { IsQuiet = true }, feeds));
        var cluster = await PawlCluster.Prepare(Bed, silos: 3, [near]);
        await cluster.NewRedis().Start();
        await cluster.Heal();
        await Prefer(0);
        await bird.HasBfdUp(Sessions);
        await Wait.Until(() => cluster.Show<NeighborRow>("neighbors"), rows => rows.Count(row => row.State == "full") == Sessions + 2);

        var (clock, minutes) = (Stopwatch.StartNew(), Setting("PAWL_BFD_MINUTES", 10));
        await feeder.Configure(new Policy { IsQuiet = true, Externals = table }, feeds);
        await Routes(0);
        for (var round = 1; clock.Elapsed.TotalMinutes < minutes || round <= cluster.Silos.Count; round++)
        {
            var silo = cluster.Victim(cluster.Silos[round % cluster.Silos.Count]);
            await silo.Process.Stop(Signal.Kill);
            await cluster.Heal();
            await Prefer(round % 2);
            await Routes(round % 2);
            Say($"{clock.Elapsed:mm\\:ss}: round {round}, {bird.BfdFalls} falls.");
            Assert.Equal((0, Sessions), (bird.BfdFalls, await bird.BfdSessionsUp()));
        }

        Task Prefer(int way) => Wait.Until(
            () => cluster.TryApply(PawlConfiguration.Text(
                near, stub, [.. feeds.Select((feed, index) => feed with { Cost = index == way ? 10 : 20 }), .. watched])),
            outcome => outcome.Status == 0);

        Task Routes(int way) => Wait.Until(
            async () => (await near.Ip("route show root 100.64.0.0/10")).AsSpan().Count($" via {ways[way].Address(source)} "),
            count => count == Externals,
            TimeSpan.FromMinutes(4));
    }
}
