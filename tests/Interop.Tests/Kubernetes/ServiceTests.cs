using static Pawl.Silo.Tests.Kubernetes.StandIn.Objects;

namespace Pawl.Interop.Tests.Kubernetes;

[Collection(typeof(Cluster.Alone))]
public sealed class ServiceTests : InteropTest
{
    private const string Web = "198.51.100.1/32";
    private const string Mail = "198.51.100.2/32";
    private const string Chat = "198.51.100.3/32";

    [Fact]
    public async Task The_small_overlay_reaches_Full_with_BIRD_and_announces_services_through_every_trouble_of_the_API_server()
    {
        await using var cluster = await KubeCluster.Prepare(Bed, "k8s/overlays/small", nodes: 2);
        var (one, two) = (cluster.Edges[0], cluster.Edges[1]);
        cluster.Put(KubeCluster.NodeOf(one), KubeCluster.NodeOf(two), Service("web", "198.51.100.1"), Slice("web", ("node-1", true)));

        await cluster.Start();

        await cluster.Bird.Sees(one.Network, "full");
        await cluster.Bird.Sees(two.Network, "full");
        var changes = await cluster.Bird.StateChanges(one.Network);
        Assert.Contains("CapEff:\t0000000000003000", await Status(one));
        Assert.Contains("Uid:\t1654", await Status(cluster.Silos[0]));
        Assert.Contains("full", (await cluster.Silos[1].Exec("pawl", "show", "neighbors", "--state", "/run/pawl/state")).Expect(0).Output);
        var scaledBy = (await Manifests.Render("k8s/base"))
            .One<k8s.Models.V2HorizontalPodAutoscaler>("pawl-silo").Spec.Metrics[0].Pods.Metric;
        await Wait.Until(() => cluster.Silos[0].Get("/metrics"), text => text?.Split(' ', '{', '\n').Contains(scaledBy.Name) == true);
        await cluster.Draws(Web, one, two);

        // Local follows the endpoints from node to node, and any policy ends with the last of them.
        cluster.Put(Service("mail", "198.51.100.2", "Local"), Slice("mail", ("node-1", true), ("node-2", false)));
        await cluster.Draws(Mail, one);
        cluster.Put(Slice("mail", ("node-2", true)), Slice("web", ("node-1", false)));
        await cluster.Draws(Mail, two);
        await cluster.Draws(Web);
        Assert.DoesNotContain(await cluster.Bird.Node.Routes(), route => route.Prefix.StartsWith("10.244.", StringComparison.Ordinal));

        // Without the API server even a silo that takes over, and so has never seen a Service, withdraws nothing.
        await cluster.Api.Stop();
        await cluster.Raises("kubernetes-unavailable");
        var leader = cluster.Leader;
        cluster.Manager = cluster.Silos.Single(silo => silo != leader);
        Assert.Equal(0, (await leader.Stop(Signal.Terminate))[0].Status);
        await cluster.Manager.Processes[0].Says("kubernetes-unavailable");
        await cluster.Bird.Node.Tells(two.Network);
        await cluster.Draws(Mail, two);

        cluster.Put(Slice("web", ("node-2", true)));
        await cluster.Api.Start();
        await cluster.Draws(Web, one, two);
        await cluster.IsCalm();

        // These changes are in no watch's history.
        cluster.Api.Objects.Compact(() =>
        {
            cluster.Api.Objects.Delete(Service("mail", "198.51.100.2"));
            cluster.Put(Service("chat", "198.51.100.3"), Slice("chat", ("node-1", true)));
        });
        await cluster.Draws(Chat, one, two);
        await cluster.Draws(Mail);
        Assert.Equal(changes, await cluster.Bird.StateChanges(one.Network));
    }

    private static Task<string> Status(Pod pod) => File.ReadAllTextAsync($"/proc/{pod.Processes[0].Id}/status");
}
