using System.Globalization;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection.Reports;

/// <summary>A line for each packet, then a count by verdict. The columns are fixed, since the rows to come are unknown.</summary>
internal sealed class TextReport(ReportOutput output, bool verbose) : IReport
{
    private const string Indent = "        ";

    private readonly SortedDictionary<Verdict, long> _counts = [];

    public void Add(Finding finding)
    {
        if (_counts.Count == 0)
            Columns("FRAME", "TIME (UTC)", "SOURCE", "ROUTER-ID", "TYPE", "VERDICT", "AUTHENTICATION");

        var row = new PacketRow(finding);
        _counts[row.Verdict] = _counts.GetValueOrDefault(row.Verdict) + 1;
        Columns(
            $"{row.Frame}",
            row.Time?.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
            row.Source.ToString(),
            row.RouterId?.ToString(),
            row.Type?.Name(),
            row.Verdict.Name(),
            finding.Trailer is { } trailer ? $"{row.Mode}, key {trailer.KeyId}, sequence {trailer.Sequence}" : row.Mode);
        if (row.Hint is not null)
            output.Line(Indent + row.Hint);

        if (verbose)
        {
            AddDetails(row);
        }
        else if (finding.Body is LinkStateUpdate update)
        {
            // A router drops a bad LSA and accepts the rest of its packet, so the packet's verdict does not show it.
            foreach (var lsa in update.Lsas.Where(lsa => lsa.Check() != Verdict.Ok))
                output.Line($"{Indent}{lsa}: {lsa.Check().Name()}");
        }
    }

    public void End(long frames)
    {
        var packets = _counts.Values.Sum();
        var total = $"{Counted(packets, "OSPFv2 packet")} in {Counted(frames, "frame")}";
        var verdicts = string.Join(", ", _counts.Select(count => $"{count.Value} {count.Key.Name()}"));
        if (packets > 0)
            output.Line("");
        if (_counts.ContainsKey(Verdict.Unverified))
            output.Line("To verify digests and passwords, give the keys with --config.");
        output.Line(packets == 0 ? $"{total}." : $"{total}: {verdicts}.");
    }

    private static string Counted(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static string Listed<T>(IEnumerable<T> items) => items.Any() ? string.Join(' ', items) : "none";

    private void Columns(string frame, string? time, string source, string? router, string? type, string verdict, string? authentication) =>
        output.Line($"{frame,6}  {time ?? "-",-12}  {source,-15}  {router ?? "-",-15}  {type ?? "-",-20}  "
            + $"{verdict,-13}  {authentication ?? "-"}");

    private void AddDetails(PacketRow row)
    {
        string?[] facts =
        [
            $"to {row.Destination}",
            row.Interface is null ? null : $"on {row.Interface}",
            row.Ifindex is null ? null : $"ifindex {row.Ifindex}",
            row.Area is null ? null : $"area {row.Area}, instance {row.Instance}, length {row.Length}",
            row.Algorithm?.Name(),
        ];
        output.Line(Indent + string.Join(", ", facts.OfType<string>()));

        if (row.Hello is { } hello)
        {
            output.Line($"{Indent}mask {hello.Mask}, hello-interval {hello.HelloInterval}, dead-interval {hello.DeadInterval}, "
                + $"options 0x{hello.Options:x2}, priority {hello.Priority}");
            output.Line($"{Indent}designated {hello.Designated}, backup {hello.Backup}, neighbors {Listed(hello.Neighbors)}");
        }

        if (row.Description is { } description)
        {
            output.Line($"{Indent}mtu {description.Mtu}, options 0x{description.Options:x2}, bits {Listed(description.Bits)}, "
                + $"sequence {description.Sequence}");
        }

        foreach (var lsa in row.Lsas ?? [])
        {
            var instance = lsa.Sequence is null ? "" : $", {lsa.Sequence}, age {lsa.Age}, checksum {lsa.Checksum}";
            var fault = lsa.Verdict is { } verdict and not Verdict.Ok ? $": {verdict.Name()}" : "";
            output.Line($"{Indent}{lsa.Type} {lsa.Id} from {lsa.Advertiser}{instance}{fault}");
            if (lsa.Details?.ToString() is { Length: > 0 } details)
                output.Line($"{Indent}  {details}");
        }
    }
}
