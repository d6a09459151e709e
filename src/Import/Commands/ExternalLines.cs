using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary>A <c>redistribute</c> or <c>default-information originate</c> command.</summary>
internal sealed record Redistribution(Statement From, RouteChanges Changes, string? RouteMap, bool IsAlways, bool HasSubnets);

/// <summary>A <c>distribute-list</c>: a list or a route map.</summary>
/// <param name="Source">Null if it is for all sources.</param>
internal sealed record DistributeList(Statement From, ListName? List, string? RouteMap, bool IsInward, string? Source);

/// <summary>The commands of a process that say which routes come into OSPF, and which leave it for the kernel.</summary>
internal sealed class ExternalLines
{
    private static readonly string[] Sources =
        ["c|onnected", "s|tatic", "k|ernel", "bgp", "rip|", "ripng", "isis", "eigrp", "babel", "nhrp", "openfabric", "ospf|", "ospfv3",
            "table"];

    public OrderedDictionary<string, Redistribution> Redistributed { get; } = [];

    public List<DistributeList> Lists { get; } = [];

    /// <summary>An outward list that could not be read. It might have kept any route out.</summary>
    public Statement? UnreadList { get; private set; }

    public Redistribution? Default { get; private set; }

    public Given<uint>? DefaultMetric { get; private set; }

    public List<Map> Summaries { get; } = [];

    public bool Read(Words words, Device device, Process process)
    {
        var line = words.Statement;
        if (words.Take("redistribute"))
        {
            var source = ReadSource(words);
            Redistributed.Remove(source, out var earlier);
            earlier?.From.Idle("a later line replaces this one.");
            Redistributed[source] = ReadOptions(words, device);
        }
        else if (words.Take("default-i|nformation o|riginate"))
        {
            Default?.From.Idle("a later line replaces this one.");
            Default = null;
            Default = ReadOptions(words, device);
        }
        else if (words.Take("no redistribute"))
        {
            Redistributed.Remove(ReadSource(words), out var earlier);
            Remove(earlier, words);
        }
        else if (words.Take("no default-i|nformation o|riginate"))
        {
            Remove(Default, words);
            Default = null;
        }
        else if (words.Take("default-m|etric"))
        {
            DefaultMetric = new(words.Last(words.Number(0, 0xFFFFFE)), line);
            line.Idle("no redistributed route takes its metric from here.");
        }
        else if (words.Take("distribute-list"))
        {
            ReadList(words);
        }
        else if (words.TakeAny("summary-a|ddress", "summary-p|refix"))
        {
            Summaries.Add(ReadSummary(words, process.Instance.Protocol));
        }
        else
        {
            return false;
        }

        return true;
    }

    private static void Remove(Redistribution? earlier, Words words)
    {
        earlier?.From.Idle("a later line removes this one.");
        if (words.AtEnd)
            words.Statement.Carry();
        else
            words.Statement.Differs("this may remove only the options that it names. The whole command is left out.");
    }

    private static string ReadSource(Words words)
    {
        var source = Array.Find(Sources, words.Take)?.Replace("|", "") ?? throw words.Lacking("a source of routes that is known");
        if (source is "ospf" or "ospfv3" or "table")
            throw new UnreadableException("Pawl passes no routes from another OSPF process or from another table");
        words.TakeNumber();
        return source;
    }

    private static Redistribution ReadOptions(Words words, Device device)
    {
        var read = new Redistribution(words.Statement, new(), null, IsAlways: false, HasSubnets: !device.IsCisco || device.Version >= 16);
        while (!words.AtEnd)
        {
            read = words.Take("metric-|type") ? read with { Changes = read.Changes with { MetricType = words.Number(1, 2) } }
                : words.Take("metric") ? read with { Changes = read.Changes with { Metric = words.Number(0, 0xFFFFFE) } }
                : words.Take("tag") ? read with { Changes = read.Changes with { Tag = words.Number() } }
                : words.Take("route-map") ? read with { RouteMap = words.Name() }
                : words.Take("al|ways") ? read with { IsAlways = true }
                : words.Take("su|bnets") ? read with { HasSubnets = true }
                : words.Last(read);
        }

        return read;
    }

    private static Map ReadSummary(Words words, RoutingProtocol protocol)
    {
        var prefix = words.Network();
        if (prefix.Family != protocol.Family)
            throw new UnreadableException("the prefix is of the other family");
        var summary = new Map().From(words.Statement).Set("prefix", prefix);
        while (!words.AtEnd)
        {
            if (words.TakeAny("no-advertise", "not-advertise"))
                summary.Set("advertise", false);
            else if (words.Take("metric-|type"))
                summary.Set("metric-type", words.Number(1, 2));
            else if (words.Take("metric"))
                summary.Set("metric", words.Number(0, 0xFFFFFE));
            else if (words.Take("tag"))
                summary.Set("tag", words.Number());
            else
                words.End();
        }

        return summary;
    }

    private void ReadList(Words words)
    {
        var before = UnreadList;
        UnreadList = words.Mentions("in") ? before : words.Statement;
        var map = words.Take("route-map") ? words.Name() : null;
        var isPrefixList = map is null && words.Left > 2 && words.Take("prefix-list");
        ListName? list = map is null ? new(words.Name(), isPrefixList) : null;
        var isInward = words.Take("in");
        if (!isInward)
            words.Expect("out");
        var source = isInward || words.AtEnd ? null : ReadSource(words);
        Lists.Add(words.Last(new DistributeList(words.Statement, list, map, isInward, source)));
        UnreadList = before;
        words.Statement.Idle("nothing that this filters is redistributed.");
    }
}
