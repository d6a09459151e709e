using System.Text.RegularExpressions;
using Pawl.Interop.Tests.Cluster;
using static Pawl.Interop.Tests.Rig.LongRun;

namespace Pawl.Interop.Tests.Overload;

[Collection(typeof(Alone))]
public sealed class SoakTests : InteropTest
{
    private const string Http = "127.0.0.1:9100";

    /// <summary>docs/testing.md gives the command. The first third warms up, and the last is compared with the second.</summary>
    [Fact(Explicit = true)]
    public async Task A_cluster_does_not_grow_under_route_churn_and_flapping_neighbors()
    {
        var (near, far, steady) = await Pair();
        var (restarting, unplugged) = (await Bed.Node(3), await Bed.Node(4));
        var (second, third) = (await Testbed.Link(2, near, restarting), await Testbed.Link(3, near, unplugged));
        OspfInterface[] links = [steady.Ospf(Keying.Cryptographic()), second.Ospf(Keying.Cryptographic()), third.Ospf(Keying.Extended())];
        var cluster = await PawlCluster.Prepare(Bed, silos: 3, [near], "--http", Http);
        var redis = await cluster.NewRedis().Start();
        var (bird, flapping) = (await Bird.Start(far, links[0]), await Bird.Start(restarting, [links[1]], [new("172.20.0.0/24")]));
        await PawlRouter.Start(unplugged, links[2]);
        await cluster.Heal();

        // A history grows until it is full, which must happen while the cluster warms up.
        await cluster.Apply(PawlConfiguration.Text(near, new Policy { ForPawl = new { History = new { MaxAge = 60 } } }, links));
        await using var churn = new Churn(bird, [links[0]]);

        List<Dictionary<string, double>> samples = [];
        for (var end = DateTime.UtcNow.AddMinutes(Setting("PAWL_SOAK_MINUTES", 30)); DateTime.UtcNow < end;)
        {
            await flapping.Ask("disable ospf1");
            await unplugged.Ip($"link set {third.Name} down");
            await Task.WhenAll(near.Forgets(restarting.Loopback), near.Forgets(unplugged.Loopback));
            await flapping.Ask("enable ospf1");
            await unplugged.Ip($"link set {third.Name} up");
            await Task.WhenAll(near.Learns(restarting.Loopback), near.Learns(unplugged.Loopback), near.Learns(await churn.Step()));
            samples.Add(await Measure(cluster, redis));
        }

        Say($"{samples.Count} flaps of each of two neighbors, and {churn.Steps} route changes.");
        var peaks = samples[0].Keys.Select(name => (Name: name, Before: Peak(1, name), After: Peak(2, name))).ToList();
        peaks.ForEach(peak => Say($"{peak.Name}: {peak.Before:0.#}, then {peak.After:0.#}"));
        Assert.All(peaks, peak => Assert.InRange(peak.After, double.Epsilon, (peak.Before * 1.1) + 2));

        double Peak(int third, string name) => samples.Skip(samples.Count * third / 3).Take(samples.Count / 3).Max(sample => sample[name]);
    }

    private static async Task<Dictionary<string, double>> Measure(PawlCluster cluster, RedisServer redis)
    {
        var metrics = await Task.WhenAll(cluster.Silos.Select(silo => silo.Node.Metrics(Http)));
        var (edge, processes) = (cluster.Edges[0], cluster.Silos.Concat(cluster.Edges).Select(part => part.Process));
        return new()
        {
            ["Silos, MiB"] = cluster.Silos.Sum(silo => silo.Process.Resident) / 1048576.0,
            ["Edge, MiB"] = edge.Process.Resident / 1048576.0,
            ["Activations"] = metrics.Sum(text => Number(text, @"^orleans_catalog_activations(?:\{.*\})? (\d+)")),
            ["Descriptors"] = processes.Sum(process => Directory.GetFileSystemEntries($"/proc/{process.Id}/fd").Length),
            ["Kernel nexthops"] = (await edge.Node.Ip("nexthop show")).Count('\n'),
            ["Redis keys"] = Number(await redis.Ask("dbsize"), @"(\d+)"),
            ["Redis, KiB"] = Number(await redis.Ask("info", "memory"), @"^used_memory:(\d+)") / 1024,
        };

        static double Number(string text, string pattern) =>
            Regex.Matches(text, pattern, RegexOptions.Multiline).Sum(match => double.Parse(match.Groups[1].Value, provider: null));
    }
}
