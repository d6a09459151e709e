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

    /// <summary>What its router runs. Routes, pings and neighbors are waited for under each of them.</summary>
    public required RoutingProtocol[] Protocols { get; set; }

    /// <summary>Those that it routes.</summary>
    public IEnumerable<IpFamily> Families => Protocols.Select(protocol => protocol.Family).Distinct();

    public bool HasIpv6 => Protocols.Any(protocol => protocol.Transport == IpFamily.Ipv6);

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
    public Task Set(params string[] settings) => SetUnder("ipv4", settings);

    public Task SetIpv6(params string[] settings) => SetUnder("ipv6", settings);

    /// <summary>Adds addresses to the loopback, in each family.</summary>
    public Task Hosts(params string[] prefixes) => Ip([.. prefixes.SelectMany(InEachFamily).Select(it => $"address add {it} dev lo")]);

    public IEnumerable<string> InEachFamily(string prefix) => Families.Where(it => it.Has(prefix)).Select(it => it.Twin(prefix));

    /// <summary>The main table of each family.</summary>
    public async Task<KernelRoute[]> Routes() => [.. (await Task.WhenAll(Families.Select(RoutesOf))).SelectMany(routes => routes)];

    public async Task<KernelRoute[]> RoutesOf(IpFamily family) =>
        [.. Json.Rows<KernelRoute>(await Ip($"-j {family.Flag} route show")).Select(route => route with { Family = family })];

    public async Task<KernelRoute[]> OspfRoutes() => [.. (await Routes()).Where(route => route.Protocol == "ospf")];

    /// <summary>Waits for a route to the prefix and to its twin; through exactly these neighbors, if any are given.</summary>
    public async Task Learns(string prefix, params IpAddress[] gateways)
    {
        foreach (var family in Families.Where(family => family.Has(prefix)))
            await Learns(family, prefix, [.. gateways.Select(gateway => family.OnLink(gateway))]);
    }

    /// <summary>In one family, with the gateways as they are given.</summary>
    public Task Learns(IpFamily family, string prefix, params IpAddress[] gateways) => Wait.Until(
        () => RoutesOf(family),
        routes => routes.Any(route => route.Prefix == family.Twin(prefix) && (gateways is [] || route.Gateways.SetEquals(gateways))),
        what: $"node {number} to have a route to {family.Twin(prefix)} via [{string.Join(", ", gateways)}]");

    public Task Forgets(string prefix) => Wait.Until(
        Routes,
        routes => !routes.IntersectBy(InEachFamily(prefix), route => route.Prefix).Any(),
        what: $"node {number} to have no route to {prefix}");

    /// <summary>Waits until the kernel's routes through neighbors are the same in IPv6 as in IPv4.</summary>
    public Task RoutesBothFamiliesAlike() => Wait.Until(
        async () =>
        {
            var routes = (await Routes()).Where(route => route.Gateways.Count > 0).ToLookup(route => route.Family, route => route.InIpv6());
            Assert.NotEmpty(routes);
            return routes[IpFamily.Ipv4].Except(routes[IpFamily.Ipv6]).Select(route => $"only in IPv4: {route}")
                .Concat(routes[IpFamily.Ipv6].Except(routes[IpFamily.Ipv4]).Select(route => $"only in IPv6: {route}")).ToList();
        },
        differences => differences is [],
        what: $"node {number} to route both families alike");

    /// <summary>Waits for an answer to a ping from loopback to loopback, which takes routes in both directions.</summary>
    public async Task Pings(Node other)
    {
        foreach (var family in Families.Intersect(other.Families))
            await Wait.Until(() => Ping(other, family), ping => ping.Status == 0, what: $"a ping from {Id} to {family.Twin(other.Id)}");
    }

    /// <summary>
    /// BIRD 2.0.12 does not calculate again if an adjacency is back before its own LSA has shown the break, so it is told to.
    /// </summary>
    public Task PingsAgain(Bird bird) => Wait.Until(
        async () =>
        {
            await bird.Ask("reload in ospf1");
            return await Ping(bird.Node, IpFamily.Ipv4);
        },
        ping => ping.Status == 0,
        what: $"a ping from {Id} to {bird.Node.Id}");

    /// <summary>Adds a loopback address, and waits for its route at the other node: proof that our packets count there now.</summary>
    public async Task Tells(Node other)
    {
        var prefix = $"10.254.{number}.{++_announcements}/32";
        await Hosts(prefix);
        foreach (var family in Families.Intersect(other.Families))
            await other.Learns(family, prefix);
    }

    /// <summary>Drops a share of the OSPF packets that arrive, at random, until <see cref="StopLosing"/>.</summary>
    public Task Lose(int percent) => Run("nft", $$"""
        add table inet loss
        add chain inet loss input { type filter hook input priority 0; }
        add rule inet loss input meta l4proto 89 numgen random mod 100 le {{percent - 1}} counter drop
        """);

    /// <summary>Drops everything that enters or leaves by the link, until <see cref="Mend"/>. The carrier stays.</summary>
    public Task Cut(Link link) => Run("nft", $$"""
        add table inet cut{{link.Number}}
        add chain inet cut{{link.Number}} in { type filter hook prerouting priority 0; }
        add chain inet cut{{link.Number}} out { type filter hook postrouting priority 0; }
        add rule inet cut{{link.Number}} in iifname {{link.Name}} drop
        add rule inet cut{{link.Number}} out oifname {{link.Name}} drop
        """);

    public Task Mend(Link link) => Run("nft", $"delete table inet cut{link.Number}");

    /// <summary>Returns how many packets were lost.</summary>
    public async Task<int> StopLosing()
    {
        var words = (await Run("nft", "list table inet loss")).Split(' ');
        await Run("nft", "delete table inet loss");
        return int.Parse(words[Array.IndexOf(words, "packets") + 1], provider: null);
    }

    private Task<Outcome> Ping(Node other, IpFamily family) =>
        Try("ping", "-n", "-c1", "-W1", "-I", family.Twin(Id), family.Twin(other.Id));

    private Task<string> SetUnder(string folder, string[] settings) =>
        Run(["sh", "-ec", """for s; do echo "${s#*=}" > "/proc/sys/net/$0/${s%=*}"; done""", folder, .. settings]);

    private string[] Inside(string[] command) => ["ip", "netns", "exec", name, Prerequisites.Program(command[0]), .. command[1..]];
}
