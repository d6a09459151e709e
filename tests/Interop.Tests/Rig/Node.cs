namespace Pawl.Interop.Tests.Rig;

/// <summary>A network namespace.</summary>
public sealed class Node(Testbed bed, int number, string name)
{
    private int _announcements;

    public Testbed Bed => bed;

    public int Number => number;

    public string Namespace => name;

    public string Id => $"10.255.0.{number}";

    public string Loopback => $"{Id}/32";

    /// <summary>A path in the testbed's folder that no other node uses.</summary>
    public string PathOf(string file) => Path.Combine(bed.Folder, $"{number}-{file}");

    /// <summary>What <c>/metrics</c> gives at an address inside the node, with the HTTP headers.</summary>
    public Task<string> Metrics(string address) => Run(
        "bash", "-c",
        $@"exec 3<>/dev/tcp/{address.Replace(':', '/')}; printf 'GET /metrics HTTP/1.0\r\nHost: {address}\r\n\r\n' >&3; cat <&3");

    public Child Start(params string[] command) => bed.Start(Inside(command));

    public Task<string> Run(params string[] command) => Child.Run(Inside(command));

    public Task<Outcome> Try(params string[] command) => Child.Try(Inside(command));

    /// <summary>Runs <c>ip</c> once for each command, and returns what the last printed.</summary>
    public async Task<string> Ip(params string[] commands)
    {
        var output = "";
        foreach (var command in commands)
            output = await Child.Run(["ip", "-n", name, .. command.Split(' ')]);
        return output;
    }

    /// <summary>Replaces the addresses of a link.</summary>
    public Task Readdress(Link link, params string[] addresses) =>
        Ip([$"-4 address flush dev {link.Name}", .. addresses.Select(address => $"address add {address} dev {link.Name}")]);

    /// <summary>Each setting is <c>PATH=VALUE</c>, under /proc/sys/net/ipv4.</summary>
    public Task Set(params string[] settings) =>
        Run(["sh", "-ec", """for s; do echo "${s#*=}" > "/proc/sys/net/ipv4/${s%=*}"; done""", "sh", .. settings]);

    /// <summary>The main table.</summary>
    public async Task<KernelRoute[]> Routes() => Json.Rows<KernelRoute>(await Ip("-j -4 route show"));

    public async Task<KernelRoute[]> OspfRoutes() => [.. (await Routes()).Where(route => route.Protocol == "ospf")];

    /// <summary>Waits for a route to the prefix; through exactly these gateways, if any are given.</summary>
    public Task Learns(string prefix, params Ipv4Address[] gateways) => Wait.Until(
        Routes,
        routes => routes.Any(route => route.Prefix == prefix && (gateways is [] || route.Gateways.SetEquals(gateways))),
        what: $"node {number} to have a route to {prefix} via [{string.Join(", ", gateways)}]");

    public Task Forgets(string prefix) =>
        Wait.Until(Routes, routes => routes.All(route => route.Prefix != prefix), what: $"node {number} to have no route to {prefix}");

    /// <summary>Waits for an answer to a ping from loopback to loopback, which takes routes in both directions.</summary>
    public Task Pings(Node other) => Wait.Until(() => Ping(other), ping => ping.Status == 0, what: $"a ping from {Id} to {other.Id}");

    /// <summary>
    /// BIRD 2.0.12 does not calculate again if an adjacency is back before its own LSA has shown the break, so it is told to.
    /// </summary>
    public Task PingsAgain(Bird bird) => Wait.Until(
        async () =>
        {
            await bird.Ask("reload in ospf1");
            return await Ping(bird.Node);
        },
        ping => ping.Status == 0,
        what: $"a ping from {Id} to {bird.Node.Id}");

    /// <summary>Adds a loopback address, and waits for its route at the other node: proof that our packets count there now.</summary>
    public async Task Tells(Node other)
    {
        var prefix = $"10.254.{number}.{++_announcements}/32";
        await Ip($"address add {prefix} dev lo");
        await other.Learns(prefix);
    }

    /// <summary>Drops a share of the OSPF packets that arrive, at random, until <see cref="StopLosing"/>.</summary>
    public Task Lose(int percent) => Run("nft", $$"""
        add table ip loss
        add chain ip loss input { type filter hook input priority 0; }
        add rule ip loss input ip protocol 89 numgen random mod 100 le {{percent - 1}} counter drop
        """);

    /// <summary>Drops everything that enters or leaves by the link, until <see cref="Mend"/>. The carrier stays.</summary>
    public Task Cut(Link link) => Run("nft", $$"""
        add table ip cut{{link.Number}}
        add chain ip cut{{link.Number}} in { type filter hook prerouting priority 0; }
        add chain ip cut{{link.Number}} out { type filter hook postrouting priority 0; }
        add rule ip cut{{link.Number}} in iifname {{link.Name}} drop
        add rule ip cut{{link.Number}} out oifname {{link.Name}} drop
        """);

    public Task Mend(Link link) => Run("nft", $"delete table ip cut{link.Number}");

    /// <summary>Returns how many packets were lost.</summary>
    public async Task<int> StopLosing()
    {
        var words = (await Run("nft", "list table ip loss")).Split(' ');
        await Run("nft", "delete table ip loss");
        return int.Parse(words[Array.IndexOf(words, "packets") + 1], provider: null);
    }

    private Task<Outcome> Ping(Node other) => Try("ping", "-n", "-c1", "-W1", "-I", Id, other.Id);

    private string[] Inside(string[] command) => ["ip", "netns", "exec", name, Prerequisites.Program(command[0]), .. command[1..]];
}
