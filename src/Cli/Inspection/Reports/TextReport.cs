using System.Globalization;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Inspection.Reports;

/// <summary>
/// A line for each packet, then a count by verdict. The rows to come are unknown, so the columns fit OSPFv2 until an IPv6 address needs
/// more, and then the heading is repeated.
/// </summary>
internal sealed class TextReport(ReportOutput output, bool verbose) : IReport
{
    private const string Indent = "        ";
    private const int Ipv4Width = 15;
    private const int LinkLocalWidth = 25;
    private const int Ipv6Width = 39;

    private readonly SortedDictionary<Verdict, long> _counts = [];
    private int _sourceWidth;
    private bool _hasV2;
    private bool _lacksKeys;

    private bool HasV3 => _sourceWidth > Ipv4Width;

    public void Add(Finding finding)
    {
        var row = new PacketRow(finding);
        var source = row.Source.ToString();
        Fit(row.Source.Family == IpFamily.Ipv4 ? Ipv4Width : source.Length <= LinkLocalWidth ? LinkLocalWidth : Ipv6Width);
        _hasV2 |= finding.Protocol == RoutingProtocol.Ospfv2;
        _lacksKeys |= row.Verdict == Verdict.Unverified && finding.Header?.Mode != AuthenticationMode.None;
        _counts[row.Verdict] = _counts.GetValueOrDefault(row.Verdict) + 1;
        Columns(
            $"{row.Frame}",
            row.Time?.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
            source,
            row.Instance is null ? null : $"{finding.Protocol.Name()}/{row.Instance}",
            row.RouterId?.ToString(),
            row.Type?.Name(),
            row.Verdict.Name(),
            finding.Trailer is { } trailer ? $"{row.Mode}, key {trailer.KeyId}, sequence {trailer.Sequence}"
                : row.Ipsec is null ? row.Mode : $"ipsec {row.Ipsec}");
        if (row.Hint is not null)
            output.Line(Indent + row.Hint);

        if (verbose)
        {
            AddDetails(row);
        }
        else if (finding.Body is LinkStateUpdate update)
        {
            // A router drops a bad LSA and accepts the rest of its packet, so the packet's verdict does not show it.
            foreach (var lsa in update.Lsas.Where(lsa => lsa.Check() != Verdict.Ok).Select(LsaRow.Of))
                output.Line($"{Indent}{NameOf(lsa)}, {lsa.Sequence}, age {lsa.Age}: {lsa.Verdict?.Name()}");
        }
    }

    public void End(long frames)
    {
        var packets = _counts.Values.Sum();
        var version = !HasV3 ? "OSPFv2" : _hasV2 ? "OSPF" : "OSPFv3";
        var total = $"{Counted(packets, $"{version} packet")} in {Counted(frames, "frame")}";
        var verdicts = string.Join(", ", _counts.Select(count => $"{count.Value} {count.Key.Name()}"));
        if (packets > 0)
            output.Line("");
        if (_lacksKeys)
            output.Line("To verify digests and passwords, give the keys with --config.");
        output.Line(packets == 0 ? $"{total}." : $"{total}: {verdicts}.");
    }

    private static string Counted(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static string Listed<T>(IEnumerable<T> items) => items.Any() ? string.Join(' ', items) : "none";

    private static string NameOf(LsaRow lsa) =>
        $"{(lsa.Type == LsaType.Unknown.Name() ? lsa.LsType : lsa.Type)} {lsa.Id} from {lsa.Advertiser}";

    private void Fit(int sourceWidth)
    {
        if (sourceWidth <= _sourceWidth)
            return;

        _sourceWidth = sourceWidth;
        Columns("FRAME", "TIME (UTC)", "SOURCE", "INSTANCE", "ROUTER-ID", "TYPE", "VERDICT", "AUTHENTICATION");
    }

    private void Columns(
        string frame, string? time, string source, string? instance, string? router, string? type, string verdict, string? authentication)
    {
        var sender = source.PadRight(_sourceWidth) + (HasV3 ? $"  {instance ?? "-",-15}" : "");
        output.Line($"{frame,6}  {time ?? "-",-12}  {sender}  {router ?? "-",-15}  {type ?? "-",-20}  "
            + $"{verdict,-13}  {authentication ?? "-"}");
    }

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
            var link = hello.Mask is null ? $"interface-id {hello.InterfaceId}" : $"mask {hello.Mask}";
            output.Line($"{Indent}{link}, hello-interval {hello.HelloInterval}, dead-interval {hello.DeadInterval}, "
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
            output.Line($"{Indent}{NameOf(lsa)}{instance}{fault}");
            if (lsa.Details?.ToString() is { Length: > 0 } details)
                output.Line($"{Indent}  {details}");
        }
    }
}
