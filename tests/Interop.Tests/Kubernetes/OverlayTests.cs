using Pawl.Interop.Tests.Releases;
using static Pawl.Interop.Tests.Kubernetes.KubeLab;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>
/// The kustomize overlays, under an overlay of the user's as examples/kubernetes has it, with routers from the ConfigMap.
/// </summary>
[Collection(typeof(OnKubernetes))]
public sealed class OverlayTests(KubeLab lab) : KubernetesTest(lab)
{
    private const string Pool = """
        apiVersion: routing.pawl/v1alpha1
        kind: AddressPool
        metadata: {name: mine}
        spec: {addresses: [198.51.100.1-198.51.100.254]}
        """;

    private static string Template =>
        File.ReadAllText(LabTools.InRepository("examples/kubernetes/default.template.yaml")).Replace("/eth1", "/eth0");

    [Fact]
    public async Task The_released_manifests_upgrade_unnoticed_and_then_outlive_the_node_of_Redis()
    {
        var node = await UpgradeFromRelease();
        await TheConfigMapIsJudged();

        await PutALeadingSiloOn(node);
        await Lose(node, () => ServicesGoOnWithoutRedis(node, Nodes.Except([node])));
        await Lab.Apply(Pool.Replace("mine", "six").Replace("198.51.100.1-198.51.100.254", "\"2001:db8:100::/64\""));
        Assert.Contains(
            "Add ospfv3 to its `protocols`", await Lab.HasCondition("service/web", "routing.pawl/Announced", false, "NoProtocol"));
    }

    [Fact(Explicit = true)]
    public async Task The_small_overlay_outlives_a_drain_and_moves_to_the_chart_unnoticed()
    {
        var node = await UpgradeFromRelease();
        await PutALeadingSiloOn(node);
        await Drain(node, () => ServicesGoOnWithoutRedis(node, Nodes));

        // The move to the chart, as docs/kubernetes.md has it.
        await RunsOnTheNodesSilos();
        await using var move = await RouteWatch.Begin(Lab);
        await Lab.Run(
            "helm", "install", "pawl", Chart, "-n", "pawl", "--take-ownership", "--force-conflicts",
            "--set", "router.create=false,podRanges=true");
        await Lab.Settles();
        await Lab.Kubectl("-n pawl delete deployment,hpa,pdb,service pawl-silo");
        await Lab.Settles();
        await move.SawOthersUntouched();
        await Lab.Apply(Service("new", "pawl/address: 198.51.100.9"));
        await Lab.Draws("198.51.100.9", Nodes);
        await Lab.Draws("10.244.2.0/24", "node2");
    }

    [Fact(Explicit = true)]
    public async Task The_highly_available_overlay_outlives_the_node_and_the_volume_of_the_master_of_Redis()
    {
        await Use("highly-available", async () =>
        {
            await ApplyOverlay(PawlExecutable.Repository, "highly-available");
            await ApplySecrets(PawlExecutable.Repository, await PawlExecutable.Locate());
            await Lab.Kubectl("wait --for=condition=Established crd/addresspools.routing.pawl");
            await Lab.Apply(Pool);
        });

        // The master's node is the hardest to do without. PAWL_NODES=3 takes the other two as well.
        await SentinelsAgree();
        var first = (await Master()).Node;
        var nodes = Nodes.OrderBy(node => node != first).Take(LongRun.Setting("PAWL_NODES", 1)).ToList();
        foreach (var node in nodes)
        {
            await Lose(node);
            await SentinelsAgree();
        }

        foreach (var node in nodes.Count > 1 ? nodes : [(await Master()).Node!])
        {
            await Drain(node);
            await SentinelsAgree();
        }

        // A master that came back empty, before the Sentinels noticed, would empty its replicas.
        var master = await Master();
        await using var watch = await RouteWatch.Begin(Lab);
        await Lab.Run("on", master.Node!, "sh", "-c", "kill -KILL $(pgrep -f '^redis-server'); rm -rf /var/lib/volumes/*/*");
        await Wait.Until(() => Ask(master, "6379 role"), role => role.StartsWith("slave", StringComparison.Ordinal), Deadline);
        await Lab.Settles();
        await watch.SawOthersUntouched();
    }

    /// <summary>Returns the node of Redis.</summary>
    private async Task<string> UpgradeFromRelease()
    {
        await Lab.Start();
        Lab.Installation = null;
        await Purge();
        await InstallRelease();
        var redis = await Lab.Pods("redis");

        await using (var upgrade = await RouteWatch.Begin(Lab))
        {
            // The steps of docs/kubernetes.md for a short dead interval: the silos first, and then the edges.
            await ApplyOverlay(PawlExecutable.Repository, "small", " -l app.kubernetes.io/component!=edge");
            await Lab.Settles();
            await RunsOnTheNodesSilos();
            await ApplyOverlay(PawlExecutable.Repository, "small");
            await Lab.Settles();
            await upgrade.SawOthersUntouched();
        }

        Assert.Equal(redis, await Lab.Pods("redis"));
        await Lab.Draws("10.244.2.0/24", "node2");
        await Wait.Until(() => Lab.Run("on", "node1", "ip", "route", "show", "default"), routes => routes.Count('\n') == 1);
        await Lab.Apply(Pool);
        return redis[0].Node!;
    }

    private async Task InstallRelease()
    {
        var source = Directory.CreateDirectory(Path.Combine(Lab.Folder, "released")).FullName;
        var archive = Path.Combine(source, "k8s.tar");
        await Child.Run(
            "git", "-C", PawlExecutable.Repository, "archive", "--output", archive, ReleasedExecutable.Commit, "k8s", "examples");
        await Child.Run("tar", "-xf", archive, "-C", source);
        var executable = await ReleasedExecutable.Locate();
        await Lab.Run("image", "registry.example/pawl:0.1.0", executable);

        await ApplyOverlay(source, "small");
        await ApplySecrets(source, executable);
        await Lab.Kubectl($"apply -f {LabTools.InRepository("k8s/lab.d/web.yaml")}");

        // Release 0.1.0 gives out no addresses.
        await Lab.Kubectl(
            $$$$"""patch service web --subresource status -p {"status":{"loadBalancer":{"ingress":[{"ip":"{{{{WebAddress}}}}"}]}}}""");
        await Serves();
    }

    /// <summary>Applies a checkout's examples/kubernetes, on the lab's link and with the lab's image.</summary>
    private async Task ApplyOverlay(string checkout, string overlay, string options = "")
    {
        var folder = Directory.CreateDirectory(Path.Combine(Lab.Folder, "overlay")).FullName;
        foreach (var file in Directory.GetFiles(Path.Combine(checkout, "examples", "kubernetes")))
        {
            var text = (await File.ReadAllTextAsync(file))
                .Replace("../../k8s/overlays/small", Path.GetRelativePath(folder, Path.Combine(checkout, "k8s", "overlays", overlay)))
                .Replace("registry.example/network/pawl", "registry.example/pawl")
                .Replace("/eth1", "/eth0");
            await File.WriteAllTextAsync(Path.Combine(folder, Path.GetFileName(file)), text);
        }

        await Lab.Kubectl($"apply -k {folder}{options}");
    }

    private async Task ApplySecrets(string checkout, string executable)
    {
        var folder = Path.Combine(Lab.Folder, "secrets");
        File.Copy(
            Path.Combine(Lab.Folder, "key"), Path.Combine(Directory.CreateDirectory($"{folder}/keys").FullName, "uplink-1.key"), true);
        await File.WriteAllTextAsync(Path.Combine(folder, "password"), "a \"hard\" one: \\x41 $HOME, #'\n");
        var path = $"PATH={Path.GetDirectoryName(executable)}:{Environment.GetEnvironmentVariable("PATH")}";
        await File.WriteAllTextAsync($"{folder}.yaml", await Child.Run("env", path, Path.Combine(checkout, "k8s", "secrets.sh"), folder));
        await Lab.Kubectl($"apply --server-side -f {folder}.yaml");
    }

    private async Task RunsOnTheNodesSilos()
    {
        var silos = (await Lab.Pods("node-silo")).Select(silo => silo.Address).ToList();
        await Wait.Until(
            () => Lab.Show<ClusterRow>("cluster"),
            rows => rows?.Count(row => row is { Kind: "silo", Interfaces: 1, Routers: [_] } && silos.Contains(row.Name)) == 3);
    }

    private async Task TheConfigMapIsJudged()
    {
        await using var watch = await RouteWatch.Begin(Lab);
        await Declare(Template.Replace("/eth0", "/eht0"));
        await Lab.Tells("configmap/pawl-routers", "LinkMissing", "has no link `eht0`");
        await Lab.Raises("reload-failed", "has no link `eht0`");

        await Declare(Template.Replace("priority: 0", "priority: 0\n        cost: 77"));
        await Wait.Until(
            () => Lab.Show<RouteRow>("routes"), rows => rows?.Count(row => row is { Prefix: "203.0.113.0/24", Cost: 87 }) == 3);
        await Declare(Template.Replace("priority", "priorty"));
        await Lab.Tells("configmap/pawl-routers", "InvalidConfiguration", "`priority`");
        await Lab.Raises("reload-failed", "the last good one runs on");

        await Declare(Template);
        await Lab.Settles();
        await watch.SawOthersUntouched();

        Task Declare(string template) => Lab.Apply($$"""
            apiVersion: v1
            kind: ConfigMap
            metadata: {name: pawl-routers, namespace: pawl}
            data: {default.template.yaml: {{System.Text.Json.JsonSerializer.Serialize(template)}} }
            """);
    }

    private async Task PutALeadingSiloOn(string node)
    {
        // The silos spread evenly, so a new one goes to a node that has none.
        var silos = await Lab.Pods("silo");
        if (silos.Exists(silo => silo.Node == node))
            return;

        await Lab.Kubectl($"cordon {silos[0].Node}");
        await Lab.Kubectl($"-n pawl delete pod {silos[0].Name}");
        await Lab.Settles();
        await Lab.Kubectl($"uncordon {silos[0].Node}");
        Assert.Contains(await Lab.Pods("silo"), silo => silo.Node == node);
    }

    private async Task<string> Ask(Pod redis, string question) => (await Lab.Try(
        "kubectl", "-n", "pawl", "exec", redis.Name, "-c", "redis", "--", "sh", "-c",
        $". /etc/pawl/scripts/common.sh; ask 127.0.0.1 {question}"))
        .Output;

    private async Task<Pod> Master()
    {
        var pods = await Lab.Pods("redis");
        var name = await Ask(pods[0], "26379 sentinel get-master-addr-by-name pawl");
        return pods.Single(pod => name.StartsWith(pod.Name, StringComparison.Ordinal));
    }

    /// <summary>
    /// One node may be lost only once the last is whole again: two replicas follow the master, and each Sentinel sees the rest.
    /// </summary>
    private async Task SentinelsAgree()
    {
        await Wait.Until(
            async () => await Ask(await Master(), "6379 info replication"), info => info.Split("state=online").Length == 3, Deadline);
        foreach (var pod in await Lab.Pods("redis"))
            await Wait.Until(() => Ask(pod, "26379 sentinel ckquorum pawl"), quorum => quorum.Contains("OK 3 usable"), Deadline);
    }
}
