using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Pawl.Interop.Tests.Migrating;

/// <summary>A network that is built but for node 1's router, and what can be seen of it from outside that router.</summary>
public sealed class Copy(Network network) : IAsyncDisposable
{
    private readonly Dictionary<int, Node> _nodes = [];
    private readonly List<Bird> _peers = [];
    private readonly List<Tunnel> _tunnels = [];

    public Testbed Bed { get; } = new() { Protocols = network.Protocols };

    public Node Subject => _nodes[1];

    public async Task Build()
    {
        foreach (var number in network.Wires.SelectMany(wire => wire.Nodes).Distinct())
            _nodes[number] = await Bed.Node(number);
        foreach (var wire in network.Wires)
        {
            var ends = Array.ConvertAll(wire.Nodes, number => _nodes[number]);
            if (wire.Medium == Medium.Tunnel)
                _tunnels.Add(await Tunnel.Between(wire.Number, ends[0], ends[1]));
            else
                await (wire.Medium == Medium.Lan ? Bed.Lan(wire.Number, ends) : Testbed.Link(wire.Number, ends[0], ends[1]));
        }

        await Subject.Ip("link add lan0 up type veth peer name end0", "link set end0 up");
        await Subject.Ip([.. Subject.InEachFamily("192.168.10.1/24").Select(address => $"address add {address} dev lan0"),
            .. network.Host]);
    }

    public async Task StartPeers()
    {
        foreach (var (number, node) in _nodes.Where(it => it.Key != 1))
        {
            var interfaces = network.Wires.Where(wire => wire.Nodes.Contains(number)).Select(wire => wire.For(number));
            _peers.Add(await Bird.Start(node, network.Policies.GetValueOrDefault(number, Policy.Plain), [.. interfaces]));
        }
    }

    /// <summary>Every router's kernel routes, the database as each of the others has it, and their BFD sessions.</summary>
    public async Task<HashSet<string>> Look()
    {
        HashSet<string> seen = [];
        foreach (var node in _nodes.Values)
        {
            foreach (var family in node.Families)
                seen.UnionWith(Routes(await node.Ip($"-j {family.Flag} route show"), family).Select(line => $"node {node.Number}: {line}"));
        }

        foreach (var peer in _peers)
        {
            List<string> lines = [];
            foreach (var protocol in network.Protocols)
                lines.AddRange(Database(await peer.Ask($"show ospf state all {Bird.NameOf(protocol)}"))
                    .Select(it => $"{protocol.Name()} {it}"));
            if (network.Wires.Any(wire => wire.Options.Bfd is not null && wire.Nodes.Contains(peer.Node.Number)))
                lines.AddRange(Sessions(await peer.Ask("show bfd sessions")));
            seen.UnionWith(lines.Select(line => $"node {peer.Node.Number}: {line}"));
        }

        return seen;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var tunnel in _tunnels)
            await tunnel.DisposeAsync();
        await Bed.DisposeAsync();
    }

    /// <summary>
    /// The route that counts for each prefix. The routers differ in ways that move no packet, and those are left out: in repeating the
    /// kernel's own routes to its links and addresses, and in the kind of route that drops.
    /// </summary>
    private static IEnumerable<string> Routes(string json, IpFamily family) =>
        from route in JsonNode.Parse(json)!.AsArray()
        let prefix = new KernelRoute((string)route["dst"]!, Family: family).Prefix
        let isOwn = route["type"] is null && route["gateway"] is null && route["dev"] is { } device
            && ($"{device}" == "lo" || Prefix.Parse(prefix).IsHost)
        where prefix != "fe80::/64" && !isOwn
        group route by prefix into alike
        select $"{alike.Key} {Describe(alike.MinBy(route => (long?)route["metric"] ?? 0)!)}";

    private static string Describe(JsonNode route)
    {
        if (route["type"] is not null)
            return "drops";
        if (route["gateway"] is null && route["nexthops"] is null)
            return $"on {route["dev"]}";
        var hops = (route["nexthops"]?.AsArray().ToArray() ?? [route]).Select(hop => $"{hop!["gateway"]} {hop["dev"]}");
        var from = route["prefsrc"] is { } source ? $" from {source}" : "";
        return $"via {string.Join(", ", hops.Distinct().Order())} metric {route["metric"] ?? 0}{from}";
    }

    /// <summary>Address, link, state, interval and timeout.</summary>
    private static IEnumerable<string> Sessions(string text) =>
        Regex.Matches(text, @"(?m)^(10\S+) +(\S+) +(\S+) +\S+ +(\S+) +(\S+)").Select(row => row.Result("bfd $1 $2 $3 $4 $5"));

    /// <summary>BIRD's reading of each LSA, without what an election or a router's numbering of its interfaces decides.</summary>
    private static IEnumerable<string> Database(string text)
    {
        var area = "";
        foreach (var paragraph in Regex.Replace(text, @" \[[\d.]+-\d+\]", "").Split("\n\n"))
        {
            var lines = paragraph.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            area = Array.Find(lines, line => line.StartsWith("area ", StringComparison.Ordinal) || line == "other ASBRs") ?? area;
            if (!paragraph.Contains("\t\t"))
                continue;

            var vertex = lines.First(line => line != area);
            var name = vertex == "network"
                ? $"network {Array.Find(lines, line => line.StartsWith("address", StringComparison.Ordinal))}"
                : vertex;
            foreach (var line in lines.SkipWhile(line => line != vertex).Skip(1)
                .Where(line => !line.StartsWith("dr ", StringComparison.Ordinal)))
                yield return $"{area} {name}: {line}";
        }
    }
}
