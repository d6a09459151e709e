using System.Globalization;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Tests.Simulation.Scenarios;

/// <summary>Runs a scenario once for each seed. <c>PAWL_SEEDS=FIRST</c> or <c>FIRST+COUNT</c> chooses others than the default.</summary>
internal static class Seeds
{
    private const int MostFailures = 10;

    public static void Run(int count, Action<Network> scenario)
    {
        List<string> failures = [];
        foreach (var seed in Chosen(count).TakeWhile(_ => failures.Count < MostFailures))
        {
            using var trace = Environment.GetEnvironmentVariable("PAWL_TRACE") is { Length: > 0 } path ? File.CreateText(path) : null;
            var network = new Network(seed);
            network.Time.Trace = trace is null ? null : trace.WriteLine;
            if (Record.Exception(() => scenario(network)) is { } failure)
            {
                TraceDatabases(network);
                var what = failure is Xunit.Sdk.XunitException ? failure.Message : failure.ToString();
                failures.Add($"PAWL_SEEDS={seed} ({network.Routers.Count} routers, at {network.Time.Now.TotalSeconds:F3} s): {what}");
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    private static void TraceDatabases(Network network)
    {
        foreach (var router in network.Routers.Where(router => router.IsRunning && network.Time.Trace is not null))
        {
            foreach (var (scope, lsa) in router.Database)
                network.Time.Log(router, $"{scope} {lsa} {LsaDetails.Of(lsa)}");
        }
    }

    private static IEnumerable<int> Chosen(int count)
    {
        var numbers = (Environment.GetEnvironmentVariable("PAWL_SEEDS") ?? "").Split('+', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(numbers, number => int.Parse(number, CultureInfo.InvariantCulture)) switch
        {
            [] => Enumerable.Range(0, count),
            [var only] => [only],
            [var first, var many] => Enumerable.Range(first, many),
            _ => throw new FormatException("PAWL_SEEDS is FIRST or FIRST+COUNT."),
        };
    }
}
