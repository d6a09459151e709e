using System.Security.Cryptography;

namespace Pawl.Interop.Tests.Rig;

/// <summary>One test's network, processes and files. Nothing in it touches the host's network, and all of it ends with the test.</summary>
public sealed class Testbed : IAsyncDisposable
{
    private readonly string _name = $"pawl-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
    private readonly List<Node> _nodes = [];
    private readonly List<Child> _children = [];

    // The name is short because a Unix socket's path has room for 107 bytes.
    public Testbed() => Folder = Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), _name)).FullName;

    public string Folder { get; }

    /// <summary>What the routers of further nodes run. For OSPFv3 those nodes also get IPv6: see <see cref="Twins"/>.</summary>
    public RoutingProtocol[] Protocols { get; set; } = Rig.Protocols.V2;

    public IReadOnlyList<Child> Children => _children;

    /// <summary>A namespace that forwards, with 10.255.0.<paramref name="number"/> as its router ID and on its loopback.</summary>
    public async Task<Node> Node(int number, RoutingProtocol[]? protocols = null)
    {
        Prerequisites.Namespaces();
        var node = new Node(this, number, $"{_name}-{number}") { Protocols = protocols ?? Protocols };
        await Child.Run("ip", "netns", "add", node.Namespace);
        _nodes.Add(node);

        // A new namespace inherits the host's reverse-path filter, which would hide forged sources from the router.
        await node.Set("ip_forward=1", "conf/all/rp_filter=0", "conf/default/rp_filter=0");
        await node.Ip("link set lo up", $"address add {node.Loopback} dev lo");
        if (node.HasIpv6)
        {
            // Without duplicate address detection an address is usable at once. Global ones outlast a link's flap, as in IPv4.
            await node.SetIpv6("conf/all/forwarding=1", "conf/default/accept_dad=0", "conf/default/keep_addr_on_down=1");
            await node.Ip($"address add {IpFamily.Ipv6.Twin(node.Loopback)} dev lo");
        }

        return node;
    }

    /// <summary>A cable between two nodes.</summary>
    public static async Task<Link> Link(int number, Node a, Node b)
    {
        var link = new Link(number);
        await a.Ip($"link add {link.Name} type veth peer name {link.Name} netns {b.Namespace}");
        await Attach(link, [a, b]);
        return link;
    }

    /// <summary>A bridge, in a namespace of its own, with a cable to each node.</summary>
    public async Task<Link> Lan(int number, params Node[] nodes)
    {
        var bridge = await Node(200 + number, Rig.Protocols.V2);
        var link = new Link(number, bridge);
        await bridge.Ip("link add lan up type bridge mcast_snooping 0");
        foreach (var node in nodes)
            await bridge.Ip($"link add port{node.Number} up master lan type veth peer name {link.Name} netns {node.Namespace}");
        await Attach(link, nodes);
        return link;
    }

    /// <summary>Starts a process that lives until the test ends, and whose log a failure prints.</summary>
    public Child Start(params string[] command)
    {
        var child = new Child(command);
        _children.Add(child);
        return child;
    }

    /// <summary>Writes every log and routing table, and copies the configurations, captures and whole logs to a folder.</summary>
    public async Task Report(ITestOutputHelper output, string evidence)
    {
        evidence = Directory.CreateDirectory(Path.Combine(evidence, _name)).FullName;
        output.WriteLine($"Logs, configurations and captures are in {evidence}");
        foreach (var file in Directory.EnumerateFiles(Folder).Where(file => Path.GetExtension(file) is ".pcap" or ".yaml" or ".conf"))
            File.Copy(file, Path.Combine(evidence, Path.GetFileName(file)));
        foreach (var (index, child) in _children.Index())
        {
            await File.WriteAllTextAsync(Path.Combine(evidence, $"{index}.log"), $"{child.Command}\n{child.Log}");
            output.WriteLine($"--- {child.Command}{(child.HasExited ? " (ended)" : "")}\n{LastLines(child.Log)}");
        }

        foreach (var node in _nodes)
        {
            foreach (var family in node.Families)
                output.WriteLine($"--- routes of node {node.Number}\n{LastLines(await node.Ip($"{family.Flag} route show"))}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await Task.WhenAll(_children.Select(child => child.DisposeAsync().AsTask()));
        }
        finally
        {
            await Task.WhenAll(_nodes.Select(node => Child.Run("ip", "netns", "delete", node.Namespace)));
            Directory.Delete(Folder, recursive: true);
        }
    }

    private static string LastLines(string text) => string.Join('\n', text.Split('\n').TakeLast(60));

    private static async Task Attach(Link link, Node[] nodes)
    {
        foreach (var node in nodes)
        {
            var address = $"{link.Address(node)}/24";
            var twin = IpFamily.Ipv6.Twin(address);
            if (node.HasIpv6)
                await node.Ip($"link set {link.Name} address {link.Mac(node)}", $"address add {twin} dev {link.Name}");
            await node.Ip($"address add {address} dev {link.Name}", $"link set {link.Name} up");
        }
    }
}
