using System.Diagnostics;

namespace Pawl.Interop.Tests.Differential;

/// <summary><c>PAWL_DIFFERENTIAL=FIRST</c> or <c>FIRST+COUNT</c> chooses other seeds than the default two.</summary>
public sealed class DifferentialTests(ITestOutputHelper output) : InteropTest
{
    /// <summary>Longer than MinLSInterval and BIRD's tick, so no LSA is still held back.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(7);

    public static TheoryData<int> Seeds => new(
        (Environment.GetEnvironmentVariable("PAWL_DIFFERENTIAL") is { Length: > 0 } chosen ? chosen : "1+2").Split('+') switch
        {
            [var only] => Enumerable.Range(int.Parse(only, provider: null), 1),
            [var first, var count] => Enumerable.Range(int.Parse(first, provider: null), int.Parse(count, provider: null)),
            _ => throw new FormatException("PAWL_DIFFERENTIAL is FIRST or FIRST+COUNT."),
        });

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_router_has_the_routes_that_it_has_with_bird_everywhere_before_and_after_links_are_cut(int seed)
    {
        var blueprint = new Blueprint(seed);
        output.WriteLine(blueprint.ToString());
        await using var second = new Testbed();
        var reference = await BuiltNetwork.Start(second, blueprint, pawls: []);
        var mixed = await BuiltNetwork.Start(Bed, blueprint, blueprint.Pawls);

        var whole = await Agreement(reference, mixed, "before the cuts");
        Assert.All(blueprint.Policies.Keys, number => Assert.Contains(whole, route => route.StartsWith($"r{number}:", StringComparison.Ordinal) && route.Contains(" on ")));

        await Task.WhenAll(reference.Cut(), mixed.Cut());
        Assert.False(whole.SetEquals(await Agreement(reference, mixed, "after the cuts")), "The cuts changed no route.");
    }

    /// <summary>Waits until both networks have the same routes, and have stopped changing them.</summary>
    private async Task<HashSet<string>> Agreement(BuiltNetwork reference, BuiltNetwork mixed, string when)
    {
        var (agreed, since) = (new HashSet<string>(), Stopwatch.StartNew());
        await Wait.Until(Differences, differences => differences is [] && since.Elapsed > Quiet, what: $"the same routes {when}");
        output.WriteLine($"{agreed.Count} routes agree {when}.");
        return agreed;

        async Task<string[]> Differences()
        {
            var (expected, actual) = (await reference.Routes(), await mixed.Routes());
            if (!expected.SetEquals(actual) || !expected.SetEquals(agreed))
                since.Restart();
            agreed = expected;
            return [.. expected.Except(actual).Select(route => $"{route} (all BIRD)")
                .Concat(actual.Except(expected).Select(route => $"{route} (with Pawl)")).Order(StringComparer.Ordinal)];
        }
    }
}
