using System.Globalization;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Tests.Simulation.Scenarios;

/// <summary>
/// Runs a scenario once for each seed. <c>PAWL_SEEDS=FIRST</c> or <c>FIRST+COUNT</c> chooses others than the default, and
/// <c>PAWL_PROTOCOLS=ospfv2,ospfv3</c> what the routers run. If only one of them is set, the other means what it does for OSPFv2.
/// </summary>
internal static class Seeds
{
    private const int MostFailures = 10;

    /// <summary>What runs beside OSPFv2's seeds: each with seeds of its own, and with one of them for so many of OSPFv2's.</summary>
    private static readonly (RoutingProtocol[] Protocols, int FirstSeed, int OneIn)[] Others =
    [
        ([RoutingProtocol.Ospfv3], 1000, 6),
        ([RoutingProtocol.Ospfv3Ipv4], 2000, 20),
        ([.. RoutingProtocols.All], 3000, 30),
    ];

    /// <param name="count">The seeds of OSPFv2.</param>
    /// <param name="except">A protocol that lacks what the scenario needs.</param>
    public static void Run(int count, Action<Network> scenario, RoutingProtocol? except = null) => Run(
        [
            new([RoutingProtocol.Ospfv2], 0, count),
            .. Others.Select(other => new Plan(other.Protocols, other.FirstSeed, (count + (other.OneIn / 2)) / other.OneIn)),
        ],
        scenario,
        except);

    /// <summary>For a scenario that needs every protocol in each router.</summary>
    public static void RunTogether(int count, Action<Network> scenario) => Run([new([.. RoutingProtocols.All], 0, count)], scenario, null);

    private static void Run(List<Plan> usual, Action<Network> scenario, RoutingProtocol? except)
    {
        List<string> failures = [];
        var runs =
            from plan in Chosen(usual)
            let protocols = Array.FindAll(plan.Protocols, protocol => protocol != except)
            where protocols.Length > 0
            from seed in Enumerable.Range(plan.First, plan.Count)
            select (protocols, seed);
        foreach (var (protocols, seed) in runs.TakeWhile(_ => failures.Count < MostFailures))
        {
            using var trace = Variable("PAWL_TRACE") is { Length: > 0 } path ? File.CreateText(path) : null;
            var network = new Network(seed, protocols);
            network.Time.Trace = trace is null ? null : trace.WriteLine;
            if (Record.Exception(() => scenario(network)) is { } failure)
            {
                TraceDatabases(network);
                var what = failure is Xunit.Sdk.XunitException ? failure.Message : failure.ToString();
                failures.Add($"PAWL_PROTOCOLS={string.Join(',', protocols.Select(protocol => protocol.Name()))} PAWL_SEEDS={seed} "
                    + $"({network.Routers.Count} routers, at {network.Time.Now.TotalSeconds:F3} s): {what}");
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    private static void TraceDatabases(Network network)
    {
        foreach (var router in network.Routers.Where(_ => network.Time.Trace is not null))
        {
            foreach (var (scope, lsa) in router.Cores.SelectMany(core => core.Database(router.Now)))
                network.Time.Log(lsa.Protocol.Label(router.Key), $"{scope} {lsa} {LsaDetails.Of(lsa)}");
        }
    }

    private static List<Plan> Chosen(List<Plan> usual)
    {
        var numbers = Variable("PAWL_SEEDS").Split('+', StringSplitOptions.RemoveEmptyEntries);
        var names = Variable("PAWL_PROTOCOLS").Split(',', StringSplitOptions.RemoveEmptyEntries);
        var protocols = names is [] ? usual[0].Protocols : Array.ConvertAll(names, ProtocolNamed);
        return Array.ConvertAll(numbers, number => int.Parse(number, CultureInfo.InvariantCulture)) switch
        {
            [] => names is [] ? usual : [usual[0] with { Protocols = protocols }],
            [var only] => [new(protocols, only, 1)],
            [var first, var many] => [new(protocols, first, many)],
            _ => throw new FormatException("PAWL_SEEDS is FIRST or FIRST+COUNT."),
        };
    }

    private static RoutingProtocol ProtocolNamed(string name) =>
        RoutingProtocols.All.Cast<RoutingProtocol?>().FirstOrDefault(known => known?.Name() == name)
        ?? throw new FormatException($"PAWL_PROTOCOLS has '{name}'. Write some of ospfv2, ospfv3 and ospfv3-ipv4, with commas between.");

    private static string Variable(string name) => Environment.GetEnvironmentVariable(name) ?? "";

    private sealed record Plan(RoutingProtocol[] Protocols, int First, int Count);
}
