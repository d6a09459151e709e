using System.Collections.Concurrent;
using System.Diagnostics;
using Xunit.Sdk;

namespace Pawl.Interop.Tests.Differential;

/// <summary><c>PAWL_DIFFERENTIAL=FIRST</c> or <c>FIRST+COUNT</c> chooses other seeds than the default two.</summary>
public sealed class DifferentialTests(ITestOutputHelper output) : InteropTest
{
    [Fact]
    public async Task Every_router_has_the_routes_that_it_has_with_bird_everywhere_before_and_after_links_are_cut()
    {
        ConcurrentQueue<string> failures = [];

        // A seed mostly waits for timers, so several run at once.
        var together = new ParallelOptions { MaxDegreeOfParallelism = 2 * Environment.ProcessorCount };
        await Parallel.ForEachAsync(Blueprint.Seeds("PAWL_DIFFERENTIAL", "2+2"), together, async (seed, _) =>
        {
            var blueprint = new Blueprint(seed);
            await using Testbed first = new(), second = new();
            try
            {
                var agreed = await Compare(blueprint, first, second);
                output.WriteLine($"Seed {seed}: {blueprint.Summary}; {agreed} routes agree.");
            }
            catch (Exception failure) when (failure is TimeoutException or XunitException)
            {
                failures.Enqueue($"PAWL_DIFFERENTIAL={seed}: {failure.Message}\n{blueprint}");
                output.WriteLine($"Seed {seed} failed: {failure.Message}");
                await second.Report(output, Path.Combine(PawlExecutable.Repository, "artifacts", "failures"));
            }
        });

        Assert.True(failures.IsEmpty, string.Join("\n\n", failures));
    }

    /// <summary>Returns how many routes were compared.</summary>
    private static async Task<int> Compare(Blueprint blueprint, Testbed first, Testbed second)
    {
        var reference = await BuiltNetwork.Start(first, blueprint, pawls: []);
        var mixed = await BuiltNetwork.Start(second, blueprint, blueprint.Pawls);

        var whole = await Agreement(reference, mixed, "before the cuts");
        Assert.Equal(blueprint.Policies.Count, whole.Where(route => route.Contains(" on ")).DistinctBy(it => it.Split(':')[0]).Count());
        await Task.WhenAll(reference.Cut(), mixed.Cut());

        var cut = await Agreement(reference, mixed, "after the cuts");
        Assert.False(whole.SetEquals(cut), "The cuts changed no route.");
        Assert.DoesNotContain(second.Children, child => HasStackTrace(child.Log));
        return whole.Count + cut.Count;
    }

    /// <summary>Waits until both networks have the same routes, and have stopped changing them.</summary>
    private static async Task<HashSet<string>> Agreement(BuiltNetwork reference, BuiltNetwork mixed, string when)
    {
        var (agreed, since) = (new HashSet<string>(), Stopwatch.StartNew());
        await Wait.Until(
            Differences, differences => differences is [] && since.Elapsed > BuiltNetwork.Quiet, 2 * Wait.Deadline, $"equal routes {when}");
        return agreed;

        async Task<string[]> Differences()
        {
            await Task.Delay(BuiltNetwork.Glance, TestContext.Current.CancellationToken);
            var (expected, actual) = (await reference.Routes(), await mixed.Routes());
            if (!expected.SetEquals(actual) || !expected.SetEquals(agreed))
                since.Restart();
            agreed = expected;
            return [.. expected.Except(actual).Select(route => $"{route} (all BIRD)")
                .Concat(actual.Except(expected).Select(route => $"{route} (with Pawl)")).Order(StringComparer.Ordinal)];
        }
    }
}
