using Pawl.Cli.Output;
using Pawl.Management;
using Pawl.Protocol.History;
using Pawl.Protocol.Routing;

namespace Pawl.Cli.Managing;

/// <summary>What <c>pawl show route</c> prints.</summary>
internal static class ExplanationText
{
    public static void Write(TextWriter output, IReadOnlyList<ExplanationRow> rows)
    {
        foreach (var (index, row) in rows.Index())
        {
            var router = rows.Count > 1 ? $"{(index > 0 ? Environment.NewLine : "")}{row.Router}: " : "";
            output.WriteLine($"{router}{row.Prefix}: {(row.Route is { } route ? Describe(route) : "no route")}");
            if (row.At is { } at)
                WritePast(output, row, at);
            if (row.Route?.Hint is { } hint)
                output.WriteLine(hint);
            else if (row.Filtered)
                output.WriteLine("It is kept out of the kernel, by `kernel.filter` or because such a prefix is never routed.");
            foreach (var note in row.Policy ?? [])
                output.WriteLine(Printable.Text(note.Message));
            if (row.Originated)
                output.WriteLine("This router advertises it as an external route.");
            if (row is { At: null, Route: null, Originated: false, Candidates: [], Policy: null or [] })
                output.WriteLine("No other router advertises it, or a prefix that holds it.");
            foreach (var candidate in row.Candidates)
                Write(output, candidate);
        }
    }

    private static void WritePast(TextWriter output, ExplanationRow row, DateTime at)
    {
        output.WriteLine($"That was at {Words.Time(at)}{(row.Event is null ? ", and no event that is kept had changed it." : ", after:")}");
        if (row.Event is { } happened)
            HistoryCommands.Write(output, [happened]);
        if (row.Hint is { } hint)
            output.WriteLine(Printable.Text(hint));
    }

    private static void Write(TextWriter output, CandidateRow way)
    {
        var verdict = way.Standing == SelectionResult.Chosen ? "Chosen" : way.Type is null ? "Unusable" : "Lost";
        output.WriteLine();
        output.WriteLine($"{verdict}: from {way.Advertiser}{(way.Type is { } type ? $", {type.Name()}, cost {way.Cost}" : "")}");
        output.WriteLine($"  {way.Reason}");
        foreach (var path in way.Paths)
        {
            var steps = path.Steps.Select(step => $" > {step.Router?.ToString() ?? $"network {step.Network}".TrimEnd()} ({step.Cost})");
            output.WriteLine($"  Path in area {path.Area}: {RowTables.Hop(path.NextHop)}{string.Concat(steps)}");
        }

        foreach (var lsa in way.Lsas)
        {
            var area = lsa.Area is null ? "" : $" in area {lsa.Area}";
            output.WriteLine($"  LSA: {lsa.Type.Name()} {lsa.Id} from {lsa.Advertiser}{area}, {lsa.Sequence}");
        }
    }

    private static string Describe(RouteRow route) => $"{route.Type.Name()}, cost {route.Cost}, {RowTables.Hops(route)}";
}
