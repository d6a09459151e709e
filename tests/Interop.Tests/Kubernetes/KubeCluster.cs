using System.Net;
using System.Text.Json.Nodes;
using k8s;
using k8s.Models;
using Pawl.Silo.Tests.Kubernetes.StandIn;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>
/// An overlay at work. Nodes 1 and 2 share LAN 1 with BIRD on node 3. LAN 9 joins them with the silos' pods from 11, the stand-in API
/// server on 20, and the pods of Redis from 21.
/// </summary>
internal sealed class KubeCluster : IAsyncDisposable
{
    private readonly Testbed _bed;

    private KubeCluster(Testbed bed, Manifests manifests, Link lan, Link uplink, Node control)
    {
        (_bed, Manifests, Lan, Uplink) = (bed, manifests, lan, uplink);
        Api = new(IPAddress.Parse($"{lan.Address(control)}"), () => Inside.Socket(control));
        Api.Requests.Allows = access => manifests.RulesOf(access.User, access.Namespace).Any(rule =>
            rule.ApiGroups.Contains(access.Group) && rule.Resources.Contains(access.Resource) && rule.Verbs.Contains(access.Verb)
            && rule.ResourceNames?.Contains(access.Name) != false);
    }

    public Manifests Manifests { get; }

    public StandInServer Api { get; }

    public Link Lan { get; }

    public Link Uplink { get; }

    public Bird Bird { get; private set; } = null!;

    public List<Pod> Silos { get; } = [];

    public List<Pod> Edges { get; } = [];

    public List<Pod> Redis { get; } = [];

    /// <summary>The silo to put questions to.</summary>
    public Pod Manager { get; set; } = null!;

    /// <summary>The silo that began to follow Kubernetes last. Each line of a log starts with its time.</summary>
    public Pod Leader => Silos.MaxBy(
        silo => silo.Processes[0].Log.Split('\n').LastOrDefault(line => line.Contains("This silo follows Kubernetes")) ?? "",
        StringComparer.Ordinal)!;

    /// <summary>The cluster's DNS.</summary>
    public string Hosts => Path.Combine(_bed.Folder, "hosts");

    /// <summary>The overlay's, on the link and with the timers of the testbed.</summary>
    public string Template => Manifests.One<V1ConfigMap>("pawl-routers").Data["default.template.yaml"]
        .Replace("/eth0", $"/{Uplink.Name}").Replace("hello-interval: 10", "hello-interval: 1")
        .Replace("dead-interval: 40", "dead-interval: 4");

    /// <summary>As k8s/secrets.sh made it.</summary>
    public string Key => File.ReadAllText(Path.Combine(_bed.Folder, "secrets", "keys", "uplink-1.key")).Trim();

    /// <summary>Lays everything out, and starts BIRD and the API server. No pod runs yet.</summary>
    public static async Task<KubeCluster> Prepare(Testbed bed, string overlay, int nodes)
    {
        var secrets = Directory.CreateDirectory(Path.Combine(bed.Folder, "secrets")).FullName;
        await File.WriteAllTextAsync(Path.Combine(secrets, "password"), "a \"hard\" one: \\x41 $HOME, #'\n");
        var manifests = await (await Manifests.Render(overlay)).WithSecrets(secrets);
        var (silo, redis) = (manifests.One<V1Deployment>("pawl-silo"), manifests.One<V1StatefulSet>("pawl-redis"));
        var (hosts, silos, stores) = (
            await Nodes(1, nodes),
            await Nodes(11, manifests.One<V2HorizontalPodAutoscaler>("pawl-silo").Spec.MinReplicas!.Value),
            await Nodes(21, redis.Spec.Replicas!.Value));
        var (far, control) = (await bed.Node(3), await bed.Node(20));
        var cluster = new KubeCluster(
            bed, manifests, await bed.Lan(9, [.. hosts, .. silos, control, .. stores]), await bed.Lan(1, [.. hosts, far]), control);

        string[] claims = [.. redis.Spec.VolumeClaimTemplates.Select(claim => claim.Name())];
        var edge = manifests.One<V1DaemonSet>("pawl-edge").Spec.Template.Spec;
        Assert.True(edge is { HostNetwork: true, DnsPolicy: "ClusterFirstWithHostNet" });
        cluster.Edges.AddRange(hosts.Select(host => new Pod(cluster, edge, $"pawl-edge-{host.Number}", $"node-{host.Number}", host)));
        cluster.Silos.AddRange(silos.Select(own => new Pod(cluster, silo.Spec.Template.Spec, $"pawl-silo-{own.Number}", "node-1", own)));
        cluster.Redis.AddRange(stores.Select((own, index) =>
            new Pod(cluster, redis.Spec.Template.Spec, $"pawl-redis-{index}", "node-1", own, claims)));
        await File.WriteAllLinesAsync(cluster.Hosts, [
            .. cluster.Records(silo.Spec.Template, cluster.Silos, null),
            .. cluster.Records(redis.Spec.Template, cluster.Redis, redis.Spec.ServiceName)]);

        cluster.Manager = cluster.Silos[0];
        cluster.Put(Objects.Parse(KubernetesJson.Serialize(manifests.One<V1Secret>("pawl-keys"))));
        cluster.Declare(cluster.Template);
        cluster.Bird = await Bird.Start(far, cluster.Ospf(cluster.Key));
        await cluster.Api.Start();
        return cluster;

        async Task<List<Node>> Nodes(int first, int count)
        {
            List<Node> made = [];
            while (made.Count < count)
                made.Add(await bed.Node(first + made.Count));
            return made;
        }
    }

    /// <summary>Starts every pod at once, as Kubernetes does, and waits for all their probes.</summary>
    public async Task Start()
    {
        List<Pod> pods = [.. Silos, .. Edges, .. Redis];
        await Task.WhenAll(pods.Select(pod => pod.Start()));
        foreach (var pod in pods)
            await pod.IsReady();
    }

    public OspfInterface Ospf(string key) => Uplink.Ospf(Keying.Cryptographic(new TestKey(Secret: key)));

    /// <summary>The Node that an edge runs on, with the router ID that the testbed gives it.</summary>
    public static JsonObject NodeOf(Pod edge) => Objects.Node(edge.NodeName, $"{edge.Address}", $"10.244.{edge.Network.Number}.0/24")
        .With("metadata annotations pawl/router-id", edge.Network.Id);

    public void Put(params JsonObject[] objects) => Array.ForEach(objects, Api.Objects.Put);

    public void Declare(string template) => Put(Objects.Routers(("default.template.yaml", template)));

    public async Task<T[]> Show<T>(string table) => Json.Rows<T>(
        (await Wait.Until(
            () => ManagementSocket.Show(Path.Combine(Manager.Volumes.FolderOf("state"), "state"), table),
            shown => shown.Status == 0)).Output);

    public async Task<AlarmRow> Raises(string kind) =>
        (await Wait.Until(() => Show<AlarmRow>("alarms"), rows => rows.Any(row => row.Kind == kind), what: $"the alarm {kind}"))
        .First(row => row.Kind == kind);

    public Task IsCalm() => Wait.Until(() => Show<AlarmRow>("alarms"), rows => rows.Length == 0);

    /// <summary>Waits until BIRD sends the prefix to exactly these nodes.</summary>
    public Task Draws(string prefix, params Pod[] edges) =>
        edges is [] ? Bird.Node.Forgets(prefix) : Bird.Node.Learns(prefix, [.. edges.Select(edge => Uplink.Address(edge.Network))]);

    public ValueTask DisposeAsync() => Api.DisposeAsync();

    /// <summary>The names that the headless Services give to pods with these labels.</summary>
    private IEnumerable<string> Records(V1PodTemplateSpec template, List<Pod> pods, string? governing) => Manifests.All<V1Service>()
        .Where(service => service.Spec is { ClusterIP: "None", PublishNotReadyAddresses: true })
        .Where(service => service.Spec.Selector.All(template.Metadata.Labels.Contains))
        .SelectMany(_ => pods, (service, pod) =>
            $"{pod.Address} {(service.Name() == governing ? $"{pod.Name}.{governing}" : service.Name())}");
}
