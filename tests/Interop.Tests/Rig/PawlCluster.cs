namespace Pawl.Interop.Tests.Rig;

public sealed record ClusterRow(
    string Kind, string Name, string State, int? Interfaces = null, string[]? Routers = null, string[]? Silos = null,
    Dictionary<string, long>? Counts = null);

/// <summary>Redis on node 20 and silos on nodes 11 and up, joined with the edges' nodes by LAN 9, which carries no OSPF.</summary>
public sealed class PawlCluster
{
    private readonly bool _isOnIpv6;

    private PawlCluster(Testbed bed, Link lan, Node store, bool isOnIpv6)
    {
        _isOnIpv6 = isOnIpv6;
        Bed = bed;
        Lan = lan;
        Store = store;
    }

    public Testbed Bed { get; }

    public Link Lan { get; }

    public Node Store { get; }

    public string Certificates => Path.Combine(Bed.Folder, "certs");

    public List<PawlProcess> Silos { get; } = [];

    /// <summary>The first is named <c>default</c>, and the others <c>edge-N</c> by their nodes.</summary>
    public List<PawlProcess> Edges { get; } = [];

    /// <summary>A silo that no test is harming now, to put commands to.</summary>
    public PawlProcess Manager { get; set; } = null!;

    /// <summary>Lays out the network and writes the certificates. Nothing runs yet.</summary>
    /// <param name="redisOptions">How the silos find Redis; by default on <see cref="NewRedis"/>'s usual port.</param>
    public static Task<PawlCluster> Prepare(Testbed bed, int silos, Node[] edges, params string[] redisOptions) =>
        Prepare(bed, silos, edges, isOnIpv6: false, redisOptions);

    /// <summary>
    /// Node M has only fd00:9::M on the LAN. The names <c>redis</c> and <c>silo</c> have only AAAA records, and the edges are given the
    /// second, which is the first silo.
    /// </summary>
    public static async Task<PawlCluster> PrepareOnIpv6(Testbed bed, int silos, Node[] edges, params string[] redisOptions)
    {
        var cluster = await Prepare(bed, silos, edges, isOnIpv6: true, redisOptions);
        var processes = cluster.Silos.Concat(cluster.Edges).ToList();
        foreach (var node in processes.Select(process => process.Node).Append(cluster.Store))
            await node.Ip("address flush dev eth9 scope global", $"address add {cluster.AddressOf(node)}/64 dev eth9 nodad");
        var hosts = Path.Combine(bed.Folder, "hosts");
        await File.WriteAllLinesAsync(hosts, [$"{cluster.AddressOf(cluster.Store)} redis", $"{cluster.Silos[0].Name} silo"]);
        processes.ForEach(process => process.Hosts = hosts);
        return cluster;
    }

    private static async Task<PawlCluster> Prepare(Testbed bed, int silos, Node[] edges, bool isOnIpv6, string[] redisOptions)
    {
        List<Node> hosts = [];
        while (hosts.Count < silos)
            hosts.Add(await bed.Node(11 + hosts.Count, Protocols.V2));
        var store = await bed.Node(20, Protocols.V2);
        var cluster = new PawlCluster(bed, await bed.Lan(9, [store, .. hosts, .. edges]), store, isOnIpv6);
        string[] redis = redisOptions.Contains("--redis") ? redisOptions : ["--redis", cluster.NewRedis().Address, .. redisOptions];
        foreach (var (host, address) in hosts.Select(host => (host, cluster.AddressOf(host))))
            cluster.Silos.Add(new(host, address, ["silo", "--address", address, "--certs", cluster.Certificates, .. redis]));
        foreach (var (node, name) in edges.Select(node => (node, node == edges[0] ? "default" : $"edge-{node.Number}")))
        {
            var seeds = isOnIpv6 ? ["--silo", "silo"] : cluster.Silos.SelectMany(silo => new[] { "--silo", silo.Name });
            cluster.Edges.Add(new(node, name, ["edge", "--name", name, "--certs", cluster.Certificates, .. seeds]));
        }

        cluster.Manager = cluster.Silos[0];
        (await PawlExecutable.Run(["certs", cluster.Certificates, .. cluster.Edges.SelectMany(edge => new[] { "--edge", edge.Name })]))
            .Expect(0);
        return cluster;
    }

    public RedisServer NewRedis(int port = 6379) => new(Store, AddressOf(Store), port);

    public string AddressOf(Node node) => _isOnIpv6 ? $"fd00:9::{node.Number}" : $"{Lan.Address(node)}";

    /// <summary>Starts whatever is not running, and waits until every silo is active and every edge has a stream to each.</summary>
    public Task<ClusterRow[]> Heal() => Wait.Until(
        async () =>
        {
            foreach (var process in Silos.Concat(Edges).Where(process => !process.IsRunning))
                await process.Launch();
            var shown = await ManagementSocket.Show(Manager.State, "cluster");
            return shown.Status == 0 ? Json.Rows<ClusterRow>(shown.Output) : [];
        },
        rows => rows.Count(row => row is { Kind: "silo", State: "active" }) == Silos.Count
            && rows.Count(row => row.Kind == "edge" && row.Silos?.Length == Silos.Count) == Edges.Count
            && rows.All(row => row is not { Kind: "router", State: not "running" }),
        what: "the cluster to be whole");

    /// <summary>Waits until the cluster is whole, and finds where its only router runs.</summary>
    public async Task<PawlProcess> SiloOfTheRouter()
    {
        var router = (await Heal()).Single(row => row.Kind == "router");
        return Silos.Single(silo => silo.Name == router.Silos![0]);
    }

    /// <summary>Has commands put to another silo than this one, which is about to be harmed.</summary>
    public PawlProcess Victim(PawlProcess silo)
    {
        Manager = Silos[(Silos.IndexOf(silo) + 1) % Silos.Count];
        return silo;
    }

    /// <summary>Drops every packet between a silo and these nodes, until <see cref="Mend"/>.</summary>
    public Task Cut(PawlProcess silo, params IEnumerable<Node> from)
    {
        var addresses = string.Join(", ", from.Select(Lan.Address));
        return silo.Node.Run("nft", $$"""
            add table ip cut
            add chain ip cut input { type filter hook input priority 0; }
            add chain ip cut output { type filter hook output priority 0; }
            add rule ip cut input ip saddr { {{addresses}} } drop
            add rule ip cut output ip daddr { {{addresses}} } drop
            """);
    }

    public static Task Mend(PawlProcess silo) => silo.Node.Run("nft", "delete table ip cut");

    /// <summary>Waits for an alarm of this kind whose message has the text.</summary>
    public Task Raises(string kind, string text = "") => Wait.Until(
        () => Show<AlarmRow>("alarms"),
        alarms => alarms.Any(alarm => alarm.Kind == kind && alarm.Message.Contains(text)),
        what: $"the alarm {kind} to say \"{text}\"");

    public Task HasNoAlarm() => Wait.Until(() => Show<AlarmRow>("alarms"), alarms => alarms.Length == 0);

    public async Task<Outcome> TryApply(string text)
    {
        var file = Path.Combine(Bed.Folder, "applied.yaml");
        await File.WriteAllTextAsync(file, text);
        return await Manager.Command("apply", file);
    }

    /// <summary>Returns the reason that a silo gives for not running OSPFv3 on a node's first link.</summary>
    public Task<string> RefusesOspfv3(Node node, PawlProcess silo) => Refuses(node, silo, new { Protocols = Protocols.DualStack });

    /// <summary>What a silo says to a router with these settings at the top of its file.</summary>
    public async Task<string> Refuses(Node node, PawlProcess silo, object settings)
    {
        var file = Path.Combine(Bed.Folder, "refused.yaml");
        var policy = new Policy { ForPawl = settings };
        await File.WriteAllTextAsync(file, PawlConfiguration.Text(node, policy, new Link(1).Ospf()));
        return (await silo.Command("apply", file)).Expect(2).Error;
    }

    public async Task Apply(string text) => (await TryApply(text)).Expect(0);

    /// <summary>A command may meet a failover, and is then put again.</summary>
    public async Task<T[]> Show<T>(string table, string? router = null) => Json.Rows<T>(
        (await Wait.Until(() => ManagementSocket.Show(Manager.State, table, router), shown => shown.Status == 0)).Output);

    /// <summary>The router that has a node's ID, as the other routers of a test are asked.</summary>
    public Router RouterOn(Node node) => new Hosted(this, node);

    private sealed class Hosted(PawlCluster cluster, Node node) : Router(node)
    {
        public override async Task<string> StateOf(Node neighbor, RoutingProtocol protocol) =>
            (await Rows(neighbor, protocol)).FirstOrDefault()?.State ?? "down";

        public override async Task<int> StateChanges(Node neighbor, RoutingProtocol protocol) =>
            (await Rows(neighbor, protocol)).Sum(row => row.StateChanges);

        private async Task<IEnumerable<NeighborRow>> Rows(Node neighbor, RoutingProtocol protocol) =>
            (await cluster.Show<NeighborRow>("neighbors")).Where(row => row.RouterId == neighbor.Id && row.Protocol == protocol.Name());
    }
}
