using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary>The commands that begin with <c>area ID</c>.</summary>
internal sealed class AreaLines(Area area)
{
    private const uint LargestMetric = 0xFFFFFE;

    public Area Area => area;

    public AuthenticationLines Authentication { get; } = new();

    public OrderedDictionary<Ipv4Address, OspfOnLink> VirtualLinks { get; } = [];

    public List<Given<ListName>> Imports { get; } = [];

    public List<Given<ListName>> Exports { get; } = [];

    /// <summary>An NSSA's <c>default-information-originate</c>.</summary>
    public Given<Export>? NssaDefault { get; private set; }

    public static AreaLines Of(Process process, AreaId id, Statement mention)
    {
        process.Areas.TryAdd(id, new(process.Instance.Area(id)));
        process.Areas[id].Area.Mentions.Add(mention);
        return process.Areas[id];
    }

    public void Read(Words words, Device device, RoutingProtocol protocol)
    {
        var line = words.Statement;
        if (words.Take("stub"))
            area.Settings.Set("type", "stub", line).Set("summaries", words.Last(words.Take("no-summary")) ? false : null, line);
        else if (words.Take("nssa range"))
            Replace(area.ExternalRanges, ReadRange(words));
        else if (words.Take("nssa"))
            ReadNssa(words);
        else if (words.Take("default-cost"))
            area.Settings.Set("default-cost", words.Last(words.Number(0, LargestMetric)), line);
        else if (words.Take("range"))
            Replace(area.Ranges, ReadRange(words));
        else if (words.Take("virtual-link"))
            ReadVirtualLink(words, device, protocol);
        else if (words.Take("filter-list prefix"))
            ReadFilter(words, new(words.Name(), IsPrefixList: true));
        else if (words.Take("import-list"))
            Imports.Add(new(new(words.Last(words.Name()), IsPrefixList: false), line));
        else if (words.Take("export-list"))
            Exports.Add(new(new(words.Last(words.Name()), IsPrefixList: false), line));
        else if (words.Take("shortcut"))
            line.Differs("Pawl takes no shortcuts: a border router follows only the backbone's summaries.");
        else
            Authentication.Read(words, device, protocol, isWholeLine: true);
    }

    /// <summary>Pawl itself refuses two ranges of one prefix, where the source takes the later.</summary>
    private static void Replace(List<Map> ranges, Map range)
    {
        if (ranges is [.., var last] && last.Text("prefix") == range.Text("prefix"))
        {
            range.From(last.Origins);
            ranges.RemoveAt(ranges.Count - 1);
        }

        ranges.Add(range);
    }

    private static Map ReadRange(Words words)
    {
        var range = new Map().From(words.Statement).Set("prefix", words.Network());
        while (!words.AtEnd)
        {
            if (words.Take("not-advertise"))
                range.Set("advertise", false);
            else if (words.Take("cost"))
                range.Set("cost", words.Number(0, LargestMetric));
            else if (words.Take("substitute") && words.Network() != default)
                words.Statement.Differs("Pawl advertises the range itself, and no substitute for it.");
            else if (!words.Take("advertise"))
                words.End();
        }

        return range;
    }

    private void ReadFilter(Words words, ListName list)
    {
        var isInward = words.Take("in");
        if (!isInward)
            words.Expect("out");
        (isInward ? Imports : Exports).Add(new(words.Last(list), words.Statement));
    }

    private void ReadNssa(Words words)
    {
        var line = words.Statement;
        var settings = area.Settings.Set("type", "nssa", line);
        while (!words.AtEnd)
        {
            if (words.Take("no-s|ummary"))
                settings.Set("summaries", false, line);
            else if (words.Take("no-r|edistribution"))
                settings.Set("own-externals", false, line);
            else if (words.TakeAny("translate-a|lways", "always"))
                settings.Set("translator", "always", line);
            else if (words.Take("translate-c|andidate"))
                settings.Set("translator", "candidate", line);
            else if (words.Take("translate-n|ever"))
                line.Differs("Pawl is a candidate, and translates if it has the highest router ID of the area's border routers.");
            else if (words.Take("suppress-fa"))
                settings.Set("suppress-forwarding-address", true, line);
            else if (words.Take("default-information-originate"))
                NssaDefault = new(new(1, 2, 0), line);
            else if (NssaDefault?.From == line && words.Take("metric-|type"))
                NssaDefault = new(NssaDefault.Value with { MetricType = words.Number(1, 2) }, line);
            else if (NssaDefault?.From == line && words.Take("metric"))
                NssaDefault = new(NssaDefault.Value with { Metric = words.Number(0, LargestMetric) }, line);
            else if (!words.Take("translate| type7"))
                throw new UnreadableException($"word {words.Position + 1} is an option that is not understood, though the area is an NSSA");
        }
    }

    private void ReadVirtualLink(Words words, Device device, RoutingProtocol protocol)
    {
        var peer = words.Quad();
        VirtualLinks.TryAdd(peer, new());
        var link = VirtualLinks[peer];
        link.Lines.Add(words.Statement);
        while (!words.AtEnd)
        {
            if (!InterfaceSection.ReadTimer(words, link.Settings) && !link.Authentication.Read(words, device, protocol, isWholeLine: false))
                words.End();
        }
    }
}
