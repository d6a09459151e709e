using static Pawl.Silo.Tests.Kubernetes.StandIn.Objects;

namespace Pawl.Interop.Tests.Kubernetes;

[Collection(typeof(Cluster.Alone))]
public sealed class HighAvailabilityTests : InteropTest
{
    [Fact]
    public async Task The_highly_available_overlay_reaches_Full_with_BIRD_and_outlives_the_master_of_Redis_and_its_volume()
    {
        await using var cluster = await KubeCluster.Prepare(Bed, "k8s/overlays/highly-available", nodes: 1);
        var (edge, master) = (cluster.Edges[0], cluster.Redis[0]);
        cluster.Put(KubeCluster.NodeOf(edge), Service("web", "198.51.100.1"), Slice("web", ("node-1", true)));
        await cluster.Start();
        await cluster.Draws("198.51.100.1/32", edge);
        var changes = await cluster.Bird.StateChanges(edge.Network);
        foreach (var pod in cluster.Redis)
            await Wait.Until(() => Ask(pod, "26379 info sentinel"), info => info.Contains("slaves=2,sentinels=3"));

        await master.Stop(Signal.Kill);
        Directory.Delete(master.Volumes.FolderOf("data"), recursive: true);
        await master.Start();
        cluster.Put(Slice("web"));

        await master.IsReady();
        Assert.StartsWith("slave", await Ask(master, "6379 role"));
        await cluster.Draws("198.51.100.1/32");
        await cluster.IsCalm();
        Assert.Equal(changes, await cluster.Bird.StateChanges(edge.Network));

        // With all three down at once, only the Sentinels' files know that the first pod is no longer the master.
        await Wait.Until(
            () => cluster.Redis.SelectMany(pod => File.ReadAllLines(Path.Combine(pod.Volumes.FolderOf("data"), "sentinel.conf"))).ToList(),
            lines => !lines.Exists(line => line.Contains("monitor pawl pawl-redis-0")));
        await Task.WhenAll(cluster.Redis.Select(pod => pod.Stop(Signal.Kill)));
        foreach (var pod in cluster.Redis)
            await pod.Start();
        cluster.Put(Slice("web", ("node-1", true)));

        await cluster.Draws("198.51.100.1/32", edge);
        Assert.StartsWith("slave", await Ask(master, "6379 role"));
    }

    private static async Task<string> Ask(Pod pod, string question) =>
        (await pod.Exec("sh", "-c", $". /etc/pawl/scripts/common.sh; ask 127.0.0.1 {question}")).Output;
}
