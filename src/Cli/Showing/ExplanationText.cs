using Pawl.Cli.Output;
using Pawl.Management;
using Pawl.Protocol.History;
using Pawl.Protocol.Routing;

namespace Pawl.Cli.Showing;

/// <summary>What <c>pawl show route</c> prints.</summary>
internal static class ExplanationText
{
    public static void Write(TextWriter output, IReadOnlyList<ExplanationRow> rows)
    {
        foreach (var (index, row) in rows.Index())
        {
            var router = rows.Count > 1 ? $"{(index > 0 ? Environment.NewLine : "")}{row.Router}: " : "";
            var isOwn = row.Originated || row.Advertised is { Count: > 0 };
            var verdict = row.Route is { } route ? Describe(route) : isOwn ? "advertised by this router" : "no route";
            output.WriteLine($"{router}{row.Prefix}: {verdict}");
            if (row.At is { } at)
                WritePast(output, row, at);
            if (row.Route?.Hint is { } hint)
                output.WriteLine(hint);
            else if (row.Filtered)
                output.WriteLine("It is kept out of the kernel, by `kernel.filter` or because such a prefix is never routed.");
            foreach (var note in row.Policy ?? [])
                output.WriteLine(Printable.Text(note.Message));
            foreach (var own in row.Advertised ?? [])
                output.WriteLine(own.Message);

            // A silo of release 0.1.0 says no more than this.
            if (row is { Originated: true, Advertised: null or [] })
                output.WriteLine("This router advertises it as an external route.");
            if (isOwn && row.Route is null)
                output.WriteLine("OSPF gives this router no route to it: what arrives for it follows the host's other routes.");
            if (!isOwn && row is { At: null, Route: null, Candidates: [], Policy: null or [] })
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
        if (way.ForwardingAddress is { } forwarding)
            output.WriteLine($"  Its forwarding address is {forwarding}.");
        foreach (var path in way.Paths)
        {
            output.WriteLine($"  Path in area {path.Area}: {RowTables.Hop(path.NextHop)}{string.Concat(path.Steps.Select(Describe))}");
            if (path.Costs is { Count: > 1 } parts)
                output.WriteLine($"    Cost: {string.Concat(parts.Select((part, index) => Describe(part, index, way)))}");
        }

        foreach (var lsa in way.Lsas)
        {
            var area = lsa.Area is null ? "" : $" in area {lsa.Area}";
            output.WriteLine($"  LSA: {lsa.Type.Name()} {lsa.Id} from {lsa.Advertiser}{area}, {lsa.Sequence}");
        }
    }

    private static string Describe(PathStep step)
    {
        var link = step.Transit is { } area ? $", virtual link across area {area}" : step.Virtual == true ? ", virtual link" : "";
        return $" > {step.Router?.ToString() ?? $"network {step.Network}".TrimEnd()} ({step.Cost}{link})";
    }

    private static string Describe(CostPart part, int index, CandidateRow way) => part.Kind switch
    {
        CostKind.External when way.Type is RouteType.External2 or RouteType.Nssa2 =>
            $", which only breaks a tie; the type 2 metric of {part.Cost} is the cost",
        CostKind.External => $" + {part.Cost} as the external metric",
        CostKind.Summary => $" + {part.Cost} in its summary",
        CostKind.Network => index > 0 ? $" + {part.Cost} from there to the network" : $"{part.Cost} to the network",
        _ => $"{part.Cost} to {part.Router?.ToString() ?? "the network"}",
    };

    private static string Describe(RouteRow route) => $"{route.Type.Name()}, cost {route.Cost}, {RowTables.Hops(route)}";
}
