using Pawl.Silo.Tests.Kubernetes.StandIn;

namespace Pawl.Interop.Tests.Kubernetes;

[Collection(typeof(Cluster.Alone))]
public sealed class DeclarationTests : InteropTest
{
    [Fact]
    public async Task Routers_follow_the_ConfigMap_the_Secret_and_the_nodes_and_the_last_good_ones_outlive_their_silo()
    {
        await using var cluster = await KubeCluster.Prepare(Bed, "examples/kubernetes", nodes: 2);
        var (one, two, bird) = (cluster.Edges[0], cluster.Edges[1], cluster.Bird);
        cluster.Put(KubeCluster.NodeOf(one));
        await cluster.Start();
        await cluster.Draws("10.244.1.0/24", one);

        // A key is added, and then its secret alone is replaced: only with that can the second node ever reach Full.
        var before = cluster.Silos.Sum(Applied);
        const string Second = "\n    - {id: 2, algorithm: hmac-sha-256, secret-file: next.key}\nauthentication:";
        await bird.Configure(
            [cluster.Uplink.Ospf(Keying.Cryptographic(new TestKey(Secret: cluster.Key), new TestKey(2, Secret: "first")))]);
        cluster.Put(Objects.Keys(("uplink-1.key", cluster.Key), ("next.key", "first")));
        cluster.Declare(cluster.Template.Replace("\nauthentication:", Second));
        await Wait.Until(() => cluster.Silos.Sum(Applied), count => count == before + 1);
        await bird.Configure([cluster.Uplink.Ospf(Keying.Cryptographic(new TestKey(2, Secret: "second")))]);
        cluster.Put(Objects.Keys(("uplink-1.key", cluster.Key), ("next.key", "second")));
        await Wait.Until(() => cluster.Silos.Sum(Applied), count => count == before + 2);
        await one.Network.Tells(bird.Node);

        cluster.Declare(cluster.Template.Replace("priority", "priorty"));
        Assert.Matches(
            @"last good one runs on\. default\.template\.yaml:\d+:\d+: .*`priority`", (await cluster.Raises("reload-failed")).Message);

        // The silo that takes over has only ever seen the broken ConfigMap.
        var leader = cluster.Leader;
        cluster.Manager = cluster.Silos.Single(silo => silo != leader);
        leader.Processes[0].Send(Signal.Stop);
        await cluster.Manager.Processes[0].Says("the last good one runs on");
        cluster.Put(KubeCluster.NodeOf(two));
        await cluster.Draws("10.244.2.0/24", two);

        // The frozen one wakes with events that have long been overtaken, and must not act on them.
        cluster.Declare(cluster.Template.Replace("\nauthentication:", Second).Replace("priority: 0", "priority: 0\n        cost: 77"));
        cluster.Api.Objects.Delete(KubeCluster.NodeOf(two));
        await cluster.Draws("10.244.2.0/24");
        await cluster.IsCalm();
        await Wait.Until(() => CostsToBird(cluster), costs => costs is [77]);
        before = Applied(leader);
        leader.Processes[0].Send(Signal.Continue);
        await Wait.Until(
            () => cluster.Show<ClusterRow>("cluster"), rows => rows.Count(row => row is { Kind: "silo", State: "active" }) == 2);

        Assert.Equal(before, Applied(leader));
        Assert.Equal("node-1", Assert.Single(await cluster.Show<ClusterRow>("cluster"), row => row.Kind == "router").Name);
        Assert.Equal(77, Assert.Single(await CostsToBird(cluster)));
        Assert.Empty(await two.Network.OspfRoutes());
        Assert.All(cluster.Silos, silo => Assert.DoesNotContain(cluster.Key, silo.Processes[0].Log));
    }

    private static int Applied(Pod silo) => silo.Processes[0].Log.AsSpan().Count("Applied default.template.yaml");

    /// <summary>One for each router.</summary>
    private static async Task<long[]> CostsToBird(KubeCluster cluster) =>
        [.. (await cluster.Show<RouteRow>("routes")).Where(row => row.Prefix == cluster.Bird.Node.Loopback).Select(row => row.Cost)];
}
