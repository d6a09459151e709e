namespace Pawl.Interop.Tests.Differential;

/// <summary>A blueprint running in namespaces.</summary>
internal sealed class BuiltNetwork(Blueprint blueprint, Dictionary<int, Router> routers)
{
    /// <summary>Longer than MinLSInterval and BIRD's tick, so no LSA is still held back.</summary>
    public static readonly TimeSpan Quiet = TimeSpan.FromSeconds(7);

    /// <summary>A look starts a process for each BIRD, and must leave the cores to the routers.</summary>
    public static readonly TimeSpan Glance = TimeSpan.FromSeconds(2);

    /// <param name="pawls">The routers that are Pawl. The rest are BIRD.</param>
    public static async Task<BuiltNetwork> Start(
        Testbed bed, Blueprint blueprint, int[] pawls, RoutingProtocol[]? protocols = null)
    {
        Dictionary<int, Node> nodes = [];
        foreach (var number in blueprint.Policies.Keys)
            nodes[number] = await bed.Node(number, protocols ?? blueprint.Protocols);

        Dictionary<Wire, Link> links = [];
        foreach (var wire in blueprint.Wires)
        {
            Node[] ends = [.. wire.Costs.Keys.Select(number => nodes[number])];
            links[wire] = wire.IsLan ? await bed.Lan(wire.Number, ends) : await Testbed.Link(wire.Number, ends[0], ends[1]);
        }

        Dictionary<int, Router> routers = [];
        foreach (var (number, policy) in blueprint.Policies.OrderBy(router => !pawls.Contains(router.Key)))
        {
            OspfInterface[] interfaces = [.. blueprint.Wires.Where(wire => wire.Costs.ContainsKey(number))
                .Select(wire => links[wire].Ospf(Keying.Cryptographic()) with { Area = wire.Area.Id, Cost = wire.Costs[number] })];
            routers[number] = pawls.Contains(number)
                ? await new PawlRouter(nodes[number]).Write(policy, interfaces).Start()
                : await Bird.Start(nodes[number], policy, interfaces);
        }

        return new(blueprint, routers);
    }

    public IReadOnlyDictionary<int, Router> Routers => routers;

    public async Task Cut()
    {
        foreach (var (wire, ends) in blueprint.Cuts)
        {
            foreach (var end in ends)
                await routers[end].Node.Ip($"link set eth{wire.Number} down");
        }
    }

    /// <summary>Every route of every router and kernel, less those to a router's own static routes, which only BIRD lists.</summary>
    public async Task<HashSet<string>> Routes()
    {
        HashSet<string> lines = [];
        foreach (var (number, router) in routers)
        {
            var own = blueprint.Policies[number].In(router.Node.Families).Externals.Select(route => route.Prefix).ToList();
            foreach (var protocol in blueprint.Protocols)
            {
                var learned = (await LearnedRoute.Read(router, protocol)).Where(route => IsCompared(route.Prefix));
                lines.UnionWith(learned.Select(route => $"r{number}: {protocol.Name()} {route}"));
            }

            var installed = (await router.Node.Routes()).Where(route => route.Gateways.Count > 0 && IsCompared(route.Prefix));
            lines.UnionWith(installed.DistinctBy(route => route.Prefix).Select(route => $"r{number}: kernel {route}"));

            bool IsCompared(string prefix) => !own.Contains(prefix) && !blueprint.MayEndVirtualLink(prefix);
        }

        return lines;
    }
}
