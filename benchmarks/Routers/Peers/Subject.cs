namespace Pawl.Benchmarks.Peers;

/// <summary>The router under test, and the network around it.</summary>
internal sealed class Subject : IAsyncDisposable
{
    /// <summary>
    /// Above MinLSInterval (5 s) and a peer's tick. A router that meets its first neighbor sooner after its start holds back the
    /// router-LSA that lists the neighbor, and a benchmark would time that wait.
    /// </summary>
    public static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(8);

    private static readonly string[] FrrTimers =
        ["router ospf", "timers throttle spf 0 10 1000", "timers throttle lsa all 0", "timers lsa min-arrival 0"];

    private readonly Testbed _bed = new();
    private List<Child> _processes = [];

    /// <summary>What it runs with the speakers. Set it before the start.</summary>
    public RoutingProtocol Protocol { get; set; }

    /// <summary>For <c>pawl run</c> among speakers. Set it before the start.</summary>
    public Policy Policy { get; set; } = Policy.Plain;

    public Node Node { get; private set; } = null!;

    public List<Speaker> Speakers { get; } = [];

    /// <summary>Of all its processes. A cluster's are Redis, three silos and the edge.</summary>
    public TimeSpan CpuTime => _processes.Aggregate(TimeSpan.Zero, (sum, child) => sum + Libc.CpuTime(child.Id));

    public double ResidentMegabytes => _processes.Sum(child => child.Resident / 1e6);

    /// <summary>Without programs and libraries, whose pages all processes share and the kernel can drop.</summary>
    public double OwnMegabytes => _processes.SelectMany(child => File.ReadLines($"/proc/{child.Id}/status"))
        .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
        .Sum(words => words is ["RssAnon:" or "RssShmem:", var kibibytes, _] ? long.Parse(kibibytes, provider: null) * 1024 / 1e6 : 0);

    /// <summary>Null unless it is one.</summary>
    public PawlCluster? Cluster { get; private set; }

    /// <summary>What its operator types to list its neighbors.</summary>
    public string[] NeighborsCommand { get; private set; } = [];

    /// <summary>The settings of all links v0, v1, ... With the default retransmit interval of all three routers.</summary>
    public OspfInterface EveryLink => new("v*", IsBroadcast: false, Speaker.KeyingOf(Protocol)) { Retransmit = 5 };

    /// <summary>Starts with a speaker at the far end of each link.</summary>
    public async Task Start(Contender contender, int links, int silos = 3)
    {
        var far = await Cable(links);
        await Launch(contender, EveryLink, links, silos);
        while (Speakers.Count < links)
            Speakers.Add(await Speaker.On(far, Speakers.Count, Protocol));
    }

    /// <summary>Makes its node, and links v0, v1, ... to another, which is returned.</summary>
    public async Task<Node> Cable(int links)
    {
        Node = await _bed.Node(1, [Protocol]);
        var far = await _bed.Node(2, [Protocol]);
        await Task.WhenAll(Node.Set($"igmp_max_memberships={links + 20}"), far.Set($"igmp_max_memberships={links + 20}"));
        await Batch(Node, links, 1, link => $"link add v{link} up type veth peer name v{link} netns {far.Namespace}");
        await Batch(far, links, 2, link => $"link set v{link} up");
        if (Protocol.Transport == IpFamily.Ipv6)
        {
            for (var link = 0; link < links; link++)
                await far.Ip($"address add {Speaker.SourceOn(IpFamily.Ipv6, link)}/64 dev v{link}");
        }

        return far;
    }

    /// <summary>Makes its node and so many others, on one LAN.</summary>
    public async Task<(Link Lan, Node[] Others)> Bridge(int others)
    {
        List<Node> nodes = [Node = await _bed.Node(1)];
        while (nodes.Count <= others)
            nodes.Add(await _bed.Node(1 + nodes.Count));
        return (await _bed.Lan(1, [.. nodes]), [.. nodes.Skip(1)]);
    }

    /// <param name="every">Its name may end in <c>*</c>, which then stands for the numbers of so many <paramref name="links"/>.</param>
    public Task Launch(Contender contender, OspfInterface every, int links = 1, int silos = 3) => Own(async () =>
    {
        switch (contender)
        {
            case Contender.Pawl:
                var router = await new PawlRouter(Node).Write(Policy, every).Start();
                NeighborsCommand = [await PawlExecutable.Locate(), "show", "neighbors", "--state", router.State];
                break;
            case Contender.Cluster:
                await StartCluster(silos, every);
                NeighborsCommand = [await PawlExecutable.Locate(), "show", "neighbors", "--state", Cluster!.Manager.State];
                break;
            case Contender.Bird or Contender.TunedBird:
                await QuietBird.Start(Node, contender == Contender.Bird ? every : every with { Retransmit = QuietBird.TunedRetransmit });
                NeighborsCommand = ["birdc", "-s", QuietBird.SocketOf(Node), "show ospf neighbors"];
                break;
            default:
                var each = Enumerable.Range(0, links).Select(link => every with { Name = every.Name.Replace("*", $"{link}") });
                await StartFrr(contender, [.. each]);
                break;
        }
    });

    /// <summary>
    /// Starts on two links, and lets the router settle. In a cluster the near link's interface is not on the router's silo,
    /// as is true of most interfaces.
    /// </summary>
    public async Task<(Speaker Near, Speaker Far)> StartBetween(Contender contender)
    {
        await Start(contender, links: 2);
        await Task.Delay(SettlingTime);
        if (Cluster is null)
            return (Speakers[0], Speakers[1]);

        var interfaces = await Wait.Until(
            () => Cluster.Show<InterfaceRow>("interfaces"), rows => rows.Count(row => row.State == "point-to-point") == 2);
        var home = (await Cluster.Heal()).Single(row => row.Kind == "router").Silos!.Single();
        var near = Speakers.FindIndex(speaker => interfaces.Any(row => row.Name == $"v{speaker.Link}" && row.Silo != home));
        return near >= 0
            ? (Speakers[near], Speakers[1 - near])
            : throw new InvalidOperationException("Both interfaces are on the router's silo.");
    }

    /// <summary>Starts with cables to the nodes of these numbers, for real routers to run on.</summary>
    public async Task<(Node Far, Link Link)[]> StartAmong(Contender contender, int[] nodes, Func<Link, OspfInterface> settings)
    {
        Node = await _bed.Node(1);
        Dictionary<int, Node> others = [];
        List<(Node Far, Link Link)> cables = [];
        foreach (var number in nodes)
        {
            var far = others.GetValueOrDefault(number) ?? (others[number] = await _bed.Node(number));
            cables.Add((far, await Testbed.Link(1 + cables.Count, Node, far)));
        }

        OspfInterface[] interfaces = [.. cables.Select(cable => settings(cable.Link))];
        await Own(() => contender switch
        {
            Contender.Pawl => PawlRouter.Start(Node, interfaces),
            Contender.Cluster => StartCluster(3, interfaces),
            Contender.Bird or Contender.TunedBird => Bird.Start(Node, interfaces),
            _ => StartFrr(contender, interfaces),
        });
        return [.. cables];
    }

    /// <summary>Lets a cluster even out its interfaces. One that moves in its first exchange starts over, which counts as a drop.</summary>
    public async Task Spread()
    {
        if (Cluster is null)
            return;

        await Task.Delay(TimeSpan.FromSeconds(10));
        var most = 1.1 * Speakers.Count / Cluster.Silos.Count;
        await Wait.Until(Cluster.Heal, rows => rows.All(row => row.Kind != "silo" || !(row.Interfaces > most)));
    }

    /// <summary>Returns its state folder.</summary>
    public async Task<string> StartLab(string text)
    {
        var (file, state) = (Path.Combine(_bed.Folder, "lab.yaml"), Path.Combine(_bed.Folder, "state"));
        await File.WriteAllTextAsync(file, text);
        _processes = [_bed.Start(await PawlExecutable.Locate(), "lab", file, "--serve", "--state", state)];
        return state;
    }

    /// <summary>After how long a steady load costs what it will for good. Until then .NET recompiles hot code, in waves.</summary>
    public static TimeSpan WarmUp(Contender contender) => contender switch
    {
        Contender.Pawl => TimeSpan.FromMinutes(1),
        Contender.Cluster => TimeSpan.FromMinutes(3),
        _ => SettlingTime,
    };

    /// <summary>Waits until it has used under a twentieth of a core for a second.</summary>
    public Task Rest() => Wait.Until(
        async () =>
        {
            var before = CpuTime;
            await Task.Delay(1000);
            return (CpuTime - before).TotalSeconds / _processes.Count;
        },
        share => share < 0.05);

    public async ValueTask DisposeAsync()
    {
        Speakers.ForEach(speaker => speaker.Dispose());
        if (Environment.GetEnvironmentVariable("PAWL_LOG_LEVEL") is not null)
            await Console.Error.WriteLineAsync(string.Join('\n', _bed.Children.Select(child => child.Log)));
        await _bed.DisposeAsync();
    }

    private async Task Batch(Node node, int links, int host, Func<int, string> command)
    {
        var length = Protocol.Family == IpFamily.Ipv4 ? 24 : 64;
        var lines = Enumerable.Range(0, links)
            .Select(link => $"{command(link)}\naddress add {Speaker.AddressOn(Protocol.Family, link, host)}/{length} dev v{link}");
        await File.WriteAllLinesAsync(node.PathOf("batch"), lines);
        await node.Ip($"-batch {node.PathOf("batch")}");
    }

    private async Task StartCluster(int silos, params OspfInterface[] interfaces)
    {
        var cluster = Cluster = await PawlCluster.Prepare(_bed, silos, [Node]);
        await cluster.NewRedis().Start();
        await cluster.Heal();
        await cluster.Apply(PawlConfiguration.Text(Node, interfaces));
    }

    private async Task StartFrr(Contender contender, OspfInterface[] interfaces)
    {
        var isTuned = contender == Contender.TunedFrr;
        var frr = await Frr.Start(Node, isTuned ? [.. interfaces.Select(it => it with { Retransmit = 1 })] : interfaces);
        if (isTuned)
            await frr.Configure("ospfd", FrrTimers);
        NeighborsCommand = ["vtysh", "--vty_socket", frr.Folder, "-c", "show ip ospf neighbor"];
    }

    /// <summary>The processes that this starts are the ones that are measured.</summary>
    private async Task Own(Func<Task> start)
    {
        var others = _bed.Children.Count;
        await start();
        _processes = [.. _bed.Children.Skip(others)];
    }
}
