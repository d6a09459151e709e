using Xunit.Sdk;
using static Pawl.Interop.Tests.Kubernetes.KubeLab;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>
/// A test on the shared cluster. It finds Pawl installed and the Service <c>web</c> served, and leaves them so. If it fails, it prints
/// the pods' logs, and the next test installs anew.
/// </summary>
public abstract class KubernetesTest(KubeLab lab) : IAsyncDisposable
{
    protected KubeLab Lab => lab;

    protected static string Chart => LabTools.InRepository("k8s/chart");

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        var result = TestContext.Current.TestState?.Result;
        if (result == TestResult.Skipped || !Directory.Exists(lab.Folder))
            return;

        string[] arguments = ["-n", "pawl", "logs", "-l", "app.kubernetes.io/name=pawl", "--prefix", "--tail", "150", "--ignore-errors"];
        var logs = (await lab.Try(["kubectl", "--request-timeout", "10s", .. arguments])).Text;
        var key = await File.ReadAllTextAsync(Path.Combine(lab.Folder, "key"));
        var forbidden = Array.Find(["   at ", "Unhandled exception", "My range changed", key], logs.Contains);
        if (result != TestResult.Failed && forbidden is null)
            return;

        lab.Installation = null;
        LongRun.Say((await lab.Try("kubectl", "get", "nodes,daemonsets,pods,services", "-A", "-o", "wide")).Text);
        LongRun.Say(string.Join('\n', (await lab.Changes()).TakeLast(30)));
        LongRun.Say(logs);
        if (forbidden is not null)
            throw new XunitException($"A pod has logged \"{forbidden}\".");
    }

    protected static string Service(string name, string annotations = "", string spec = "") => $$"""
        apiVersion: v1
        kind: Service
        metadata: {name: {{name}}, labels: {trial: "true"}, annotations: { {{annotations}} } }
        spec: {type: LoadBalancer, loadBalancerClass: pawl/ospf, selector: {app: web}, ports: [{port: 80}], {{spec}} }
        ---

        """;

    protected Task UseChart() => Use("chart", () =>
    {
        lab.WebAddresses = [WebAddress, WebAddress6];
        return lab.Run("install");
    });

    /// <summary>Removes whatever is installed and installs anew, unless that installation is there already.</summary>
    protected async Task Use(string installation, Func<Task> install)
    {
        await lab.Start();
        if (lab.Installation == installation)
            return;

        lab.Installation = null;
        await Purge();
        await install();
        await lab.Kubectl($"apply -f {LabTools.InRepository("k8s/lab.d/web.yaml")}");
        await Serves();
        lab.Installation = installation;
    }

    protected virtual async Task Serves()
    {
        await lab.DrawsWeb(Nodes);
        await lab.Settles();
    }

    /// <summary>What docs/kubernetes.md says to do to remove every trace, and whatever a test that failed may have left.</summary>
    protected async Task Purge()
    {
        lab.WebAddresses = [WebAddress];
        foreach (var node in Nodes)
        {
            if ((await lab.Try("on", node, "true")).Status != 0)
                await lab.Run("start", node);
            await lab.Try("on", node, "nft", "delete", "table", "ip", "outage");
        }

        await lab.Kubectl($"uncordon {string.Join(' ', Nodes)}");
        await lab.Kubectl("label nodes --all rack- pawl/template- node.kubernetes.io/exclude-from-external-load-balancers-");
        await lab.Kubectl("delete services --field-selector spec.type=LoadBalancer");
        await lab.Kubectl("-n pawl delete daemonsets,deployments,replicasets,statefulsets --all --cascade=orphan");
        await lab.Kubectl("-n pawl delete pods --all --grace-period 1");
        await lab.Kubectl("delete --ignore-not-found namespace/pawl priorityclass/pawl clusterrole/pawl-silo clusterrolebinding/pawl-silo");
        await lab.Kubectl($"delete --ignore-not-found -f {Chart}/crds");
        await lab.Kubectl("delete --raw /api/v1/namespaces/default/events");
        foreach (var node in Nodes)
            await lab.Run("on", node, "sh", "-c", "rm -rf /var/lib/pawl/edge /var/lib/volumes/*/*; ip nexthop flush protocol 188");

        // The lab's volumes have no provisioner to reclaim them.
        foreach (var volume in (await lab.Get("pv"))["items"]!.AsArray().Where(volume => volume!["spec"]!["claimRef"] is not null))
            await lab.Kubectl($$$"""patch pv {{{volume!["metadata"]!["name"]}}} -p {"spec":{"claimRef":null}}""");
        await Wait.Until(() => lab.Run("birdc", "show", "ospf", "neighbors"), neighbors => !neighbors.Contains("Full"));
    }

    protected async Task<string> NodeOfRedis() => (await lab.Pods("redis"))[0].Node!;

    protected async Task<string> NodeOfLease()
    {
        var holder = (string)(await lab.Get("lease pawl -n pawl"))["spec"]!["holderIdentity"]!;
        return (await lab.Pods("node-silo")).Single(silo => holder.StartsWith($"{silo.Address}:", StringComparison.Ordinal)).Node!;
    }

    /// <summary>Kills a node, and brings it back. No other node's route or adjacency may be touched, from first to last.</summary>
    /// <param name="meanwhile">Runs while the node is away.</param>
    protected async Task Lose(string node, Func<Task>? meanwhile = null)
    {
        await using var watch = await RouteWatch.Begin(lab, node);
        await lab.Run("kill", node);

        // BIRD drops the route when the dead interval ends.
        await lab.DrawsWeb(Nodes.Except([node]));
        await using (var client = new Client(lab))
        {
            await (meanwhile?.Invoke() ?? Task.CompletedTask);
            await client.HasOnlyAnswers();
        }

        await lab.Run("start", node);
        await Serves();
        await watch.SawOthersUntouched();
    }

    /// <summary>Drains a node, and lets it back. That may cost no request, and no adjacency at all.</summary>
    protected async Task Drain(string node, Func<Task>? meanwhile = null)
    {
        var changes = await lab.Changes();
        await using var watch = await RouteWatch.Begin(lab, node);
        await using (var client = new Client(lab))
        {
            await lab.Kubectl($"drain {node} --ignore-daemonsets --delete-emptydir-data --timeout 3m");
            await lab.DrawsWeb(Nodes.Except([node]));
            await (meanwhile?.Invoke() ?? Task.CompletedTask);
            await client.HasOnlyAnswers();
        }

        await lab.Kubectl($"uncordon {node}");
        await Serves();
        await watch.SawOthersUntouched();
        Assert.Equal(changes, await lab.Changes());
    }

    /// <summary>With Redis and perhaps a node away, a new Service still gets an address, is announced, and is withdrawn.</summary>
    protected async Task ServicesGoOnWithoutRedis(string lost, IEnumerable<string> announcing)
    {
        var healthy = Nodes.First(node => node != lost);
        await lab.Raises("store-unavailable", node: healthy);
        Assert.Contains((await lab.Show<NeighborRow>($"neighbors --router {healthy}", healthy))!, neighbor => neighbor.State == "full");
        await lab.Apply(Service("late", "pawl/address: 198.51.100.77"));
        await lab.Draws("198.51.100.77", announcing);
        await lab.Kubectl("delete service late");
        await lab.Draws("198.51.100.77");
    }
}
