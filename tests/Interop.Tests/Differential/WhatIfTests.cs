using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using Xunit.Sdk;

namespace Pawl.Interop.Tests.Differential;

/// <summary><c>PAWL_WHAT_IF=FIRST</c> or <c>FIRST+COUNT</c> chooses other seeds than the default two.</summary>
public sealed class WhatIfTests(ITestOutputHelper output) : InteropTest
{
    [Fact]
    public async Task One_pawl_among_birds_foretells_the_kernel_routes_of_every_router_after_a_cut()
    {
        ConcurrentQueue<string> failures = [];
        var together = new ParallelOptions { MaxDegreeOfParallelism = 2 * Environment.ProcessorCount };
        await Parallel.ForEachAsync(Blueprint.Seeds("PAWL_WHAT_IF", "3+2"), together, async (seed, _) =>
        {
            var blueprint = new Blueprint(seed);
            await using var bed = new Testbed();
            try
            {
                output.WriteLine($"Seed {seed}: {await Compare(blueprint, bed)} changed routes were foretold.");
            }
            catch (Exception failure) when (failure is TimeoutException or XunitException)
            {
                failures.Enqueue($"PAWL_WHAT_IF={seed}: {failure.Message}\n{blueprint}");
            }
        });

        Assert.True(failures.IsEmpty, string.Join("\n\n", failures));
    }

    [Fact]
    public async Task The_command_takes_names_costs_and_files_lists_single_points_and_changes_nothing()
    {
        var (near, far, link) = await Pair();
        var last = await Bed.Node(3);
        var beyond = await Testbed.Link(2, far, last);
        await near.Ip($"route add 172.16.0.0/16 via {link.Address(far)} proto bgp");
        var bird = await Bird.Start(far, [link.Ospf(), beyond.Ospf()], []);
        await Bird.Start(last, [beyond.Ospf()], []);
        var pawl = await new PawlRouter(near).Write(new Policy { ForPawl = new { Name = "home" } }, link.Ospf()).Start();
        var adjacency = await Adjacency.Between(pawl, bird);
        await near.Learns(last.Loopback, link.Address(far));

        var cut = await Ask(0, "--cut", $"{far.Id},{last.Id}");
        Assert.Matches($@"home +{last.Loopback} +lost +20 via {far.Id}", cut);
        Assert.Contains("Routes on 3 routers: lost", cut);
        Assert.Contains("Note: Other routers' static routes", cut);
        Assert.Matches($@"home +{last.Loopback} +cost +20 via {far.Id} +60 via {far.Id}", await Ask(0, "--cost", $"home,{far.Id}=50"));
        Assert.Matches($@"the router {far.Id} +{last.Id} +.*{last.Loopback}", await Ask(0, "--single-points"));
        Assert.Contains($"No link joins home and {last.Id}", await Ask(2, "--cut", $"home,{last.Id}"));
        Assert.Contains("It knows home", await Ask(2, "--down", "hmoe"));
        Assert.Contains("Say what happens", await Ask(2));

        var file = near.PathOf("next.yaml");
        var redistribution = new { Kernel = new { Filter = new[] { new { Permit = "any", Protocol = "bgp" } } } };
        File.WriteAllText(file, PawlConfiguration.Text(near, new Policy { ForPawl = new { Redistribute = redistribution } }, link.Ospf()));
        Assert.Matches($@"{last.Id} +172.16.0.0/16 +new +20 via {far.Id}", await Ask(0, "--config", file));
        File.WriteAllText(file, PawlConfiguration.Text(near, link.Ospf() with { Hello = 2, Dead = 8 }));
        Assert.Matches($@"(?s){last.Id} +{near.Loopback} +lost.*is taken to drop, unless", await Ask(0, "--config", file));
        await adjacency.IsUndisturbed();

        async Task<string> Ask(int status, params string[] options) => (await pawl.Command(["what-if", .. options])).Expect(status).Text;
    }

    /// <summary>Returns how many routes were foretold to change.</summary>
    private static async Task<int> Compare(Blueprint blueprint, Testbed bed)
    {
        var observer = blueprint.AddObserver();
        var network = await BuiltNetwork.Start(bed, blueprint, [observer], Protocols.DualStack);
        var pawl = (PawlRouter)network.Routers[observer];
        var (near, far) = blueprint.CutBetweenTwo();
        var expected = await Steady(blueprint, network, routes =>
            [.. network.Routers.Keys.Except(routes.Keys.Select(key => key.Router)).Select(router => $"r{router} has no route")]);

        var asked = await pawl.Command("what-if", "--json", "--cut", $"10.255.0.{near},10.255.0.{far}");
        var rows = Json.Rows<Change>(asked.Expect(0).Output);
        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            var key = (Router: LastByte(row.RouterId), row.Prefix);
            var gateways = row.After?.NextHops.Select(hop => row.Prefix.Contains(':') ? hop.RouterId ?? hop.Address : hop.Address).ToList();
            if (gateways is [_, ..] && !gateways.Contains(null) && IsCompared(blueprint, key))
                expected[key] = Describe(gateways!, row.Prefix);
            else
                expected.Remove(key);
        }

        await network.Cut();
        await Steady(blueprint, network, real =>
            [.. expected.Except(real).Select(it => $"{it} (foretold)").Concat(real.Except(expected).Select(it => $"{it}")).Order()]);
        return rows.Length;
    }

    /// <summary>No LSA tells of a router's static routes.</summary>
    private static bool IsCompared(Blueprint blueprint, (int Router, string Prefix) route) => !blueprint.MayEndVirtualLink(route.Prefix)
        && blueprint.Policies[route.Router].In([IpFamily.Ipv4, IpFamily.Ipv6]).Externals.All(own => own.Prefix != route.Prefix);

    /// <summary>Every address of a router in the rig ends in its number.</summary>
    private static int LastByte(string address) => IPAddress.Parse(address).GetAddressBytes()[^1];

    /// <summary>The database has no other router's link-local addresses, so in IPv6 a next hop is the router's number.</summary>
    private static string Describe(IEnumerable<string> gateways, string prefix) =>
        string.Join(' ', gateways.Select(gateway => prefix.Contains(':') ? $"r{LastByte(gateway)}" : gateway).Order());

    /// <summary>Waits until every kernel's routes have stopped changing, with no fault in them.</summary>
    private static async Task<Dictionary<(int Router, string Prefix), string>> Steady(
        Blueprint blueprint, BuiltNetwork network, Func<Dictionary<(int Router, string Prefix), string>, string[]> faultsIn)
    {
        var (last, since) = (new Dictionary<(int Router, string Prefix), string>(), Stopwatch.StartNew());
        await Wait.Until(Faults, faults => faults is [] && since.Elapsed > BuiltNetwork.Quiet, what: "steady routes with no fault");
        return last;

        async Task<string[]> Faults()
        {
            await Task.Delay(BuiltNetwork.Glance, TestContext.Current.CancellationToken);
            Dictionary<(int Router, string Prefix), string> routes = [];
            foreach (var (number, router) in network.Routers)
            {
                // The first route to a prefix is the one that the kernel uses.
                foreach (var route in (await router.Node.Routes()).DistinctBy(route => route.Prefix))
                {
                    if (route.Gateways.Count > 0 && IsCompared(blueprint, (number, route.Prefix)))
                        routes[(number, route.Prefix)] = Describe(route.Gateways.Select(gateway => $"{gateway}"), route.Prefix);
                }
            }

            if (routes.Count != last.Count || routes.Except(last).Any())
                since.Restart();
            last = routes;
            return faultsIn(routes);
        }
    }

    private sealed record Change(string RouterId, string Prefix, Way? After = null);

    private sealed record Way(Hop[] NextHops);

    private sealed record Hop(string? RouterId = null, string? Address = null);
}
