using Pawl.Benchmarks.Peers;
using Pawl.Benchmarks.Workloads;

namespace Pawl.Benchmarks;

/// <summary>Each run on standard error as it ends, and the medians as a Markdown table on standard output.</summary>
internal sealed class Report(Contender[] contenders)
{
    private static readonly (Contender Of, Contender To)[] Ratios =
        [(Contender.Pawl, Contender.Bird), (Contender.Pawl, Contender.Frr), (Contender.Cluster, Contender.Pawl)];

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
        foreach (var alike in _figures.GroupBy(run => $"{run.Figure.Name}, {run.Figure.Unit}"))
        {
            Row([alike.Key, .. contenders.Select(Median).Concat(ratios.Select(ratio => Median(ratio.Of) / Median(ratio.To))).Select(Text)]);

            double? Median(Contender contender) =>
                alike.Where(run => run.Contender == contender).Select(run => run.Figure.Value).Order().ToList() is [_, ..] values
                    ? (values[(values.Count - 1) / 2] + values[values.Count / 2]) / 2
                    : null;
        }

        _failures.ForEach(Console.WriteLine);
        return _failures.Count > 0 ? 1 : 0;
    }

    private static string Text(double? value) =>
        value switch { null => "-", >= 100 => $"{value:N0}", >= 1 => $"{value:0.0}", _ => $"{value:0.00}" };

    private static void Row(IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
