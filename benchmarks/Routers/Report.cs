using Pawl.Benchmarks.Peers;
using Pawl.Benchmarks.Workloads;

namespace Pawl.Benchmarks;

/// <summary>Each run on standard error as it ends, and the medians as a Markdown table on standard output.</summary>
internal sealed class Report(Contender[] contenders)
{
    private static readonly (Contender Of, Contender To)[] Ratios =
    [
        (Contender.Pawl, Contender.Bird), (Contender.Pawl, Contender.TunedBird), (Contender.Pawl, Contender.Frr),
        (Contender.Pawl, Contender.TunedFrr), (Contender.Cluster, Contender.Pawl),
    ];

    private readonly List<(Contender Contender, Figure Figure)> _figures = [];
    private readonly List<string> _failures = [];

    public async Task Add(string workload, Contender contender, Func<Task<IEnumerable<Figure>>> run)
    {
        try
        {
            var figures = (await run()).ToList();
            _figures.AddRange(figures.Select(figure => (contender, figure)));
            await Console.Error.WriteLineAsync(
                $"{workload}, {contender}: {string.Join(", ", figures.Select(figure => Text(figure.Value)))}");
        }
        catch (Exception failure) when (failure is TimeoutException or InvalidOperationException)
        {
            _failures.Add($"{workload}, {contender} failed: {failure.Message}");
            await Console.Error.WriteLineAsync(_failures[^1]);
        }
    }

    /// <summary>Returns the exit status.</summary>
    public int Print()
    {
        var ratios = Array.FindAll(Ratios, ratio => contenders.Contains(ratio.Of) && contenders.Contains(ratio.To));
        Row(["", .. contenders.Select(contender => contender.ToString()), .. ratios.Select(ratio => $"{ratio.Of} ÷ {ratio.To}")]);
        Row(Enumerable.Repeat("---", 1 + contenders.Length + ratios.Length));
        var kinds = _figures.Select(run => KindOf(run.Figure)).Distinct().ToList();
        foreach (var kind in kinds)
        {
            var medians = contenders.Select(contender => Median(kind, contender))
                .Concat(ratios.Select(ratio => Median(kind, ratio.Of) / Median(kind, ratio.To)));
            Row([$"{(kind.IsIpv6 ? "IPv6: " : "")}{kind.Name}, {kind.Unit}", .. medians.Select(Text)]);
        }

        foreach (var kind in kinds.Where(kind => kind.IsIpv6 && kinds.Contains(kind with { IsIpv6 = false })))
        {
            var factors = contenders.Select(contender => Median(kind, contender) / Median(kind with { IsIpv6 = false }, contender));
            Row([$"IPv6 ÷ IPv4: {kind.Name}", .. factors.Select(Text), .. ratios.Select(_ => "")]);
        }

        _failures.ForEach(Console.WriteLine);
        return _failures.Count > 0 ? 1 : 0;
    }

    private static Figure KindOf(Figure figure) => figure with { Value = 0 };

    private static string Text(double? value) =>
        value switch { null => "-", >= 100 => $"{value:N0}", >= 1 => $"{value:0.0}", _ => $"{value:0.00}" };

    private static void Row(IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    private double? Median(Figure kind, Contender contender)
    {
        List<double> values =
            [.. _figures.Where(run => run.Contender == contender && KindOf(run.Figure) == kind).Select(run => run.Figure.Value).Order()];
        return values is [] ? null : (values[(values.Count - 1) / 2] + values[values.Count / 2]) / 2;
    }
}
