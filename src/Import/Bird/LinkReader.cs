using Pawl.Import.Model;
using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Bird;

/// <summary>
/// Reads <c>interface</c> and <c>virtual link</c>. In BIRD the first block that matches a link counts, where in Pawl a name goes before a
/// pattern, and both go before <c>networks</c>.
/// </summary>
internal sealed class LinkReader(Instance instance, Symbols symbols, BfdReader bfd, ImportOptions options)
{
    private readonly HashSet<string> _names = [];
    private readonly List<LinkEntry> _patterns = [];

    /// <summary>What a block excludes with <c>-</c>. A later block may still take it.</summary>
    private readonly List<LinkEntry> _excluded = [];

    private Statement? _firstByAddress;

    public Given<uint>? InstanceId { get; set; }

    public void ReadInterface(OptionReader heading, Area area)
    {
        var links = heading.Links(symbols.Names);
        var instanceId = ReadInstance(heading);
        if (links.Exists(link => link.Network is not null
            && (link.IsExcluded || link.Pattern is not null || instance.Protocol != RoutingProtocol.Ospfv2)))
            throw new UnreadableException("Pawl chooses links by name or by address, and cannot combine the two or exclude an address");
        if (instance.Links.Count + _excluded.Count + links.Count > ImportLimits.Interfaces)
            throw heading.Item.Tokens[0].Error($"there are more than {ImportLimits.Interfaces} interfaces. Write some as a pattern.");

        if (links.Count * heading.Item.WithAllInside.Count() > ImportLimits.Combinations)
            throw heading.Item.Tokens[0].Error("this block is too large for so many interfaces. Write them as a pattern.");

        var block = new LinkOptions(instance.Protocol, symbols, options);
        OptionReader.Each(heading.Item.Block, symbols, block.Read);
        block.Settings.Set("instance-id", instanceId?.Value, instanceId?.From);
        foreach (var (isExcluded, pattern, network) in links)
        {
            if (isExcluded)
                Exclude(pattern!, area, heading.Line);
            else if (network is { } prefix)
                AddNetwork(prefix, area, Entry("", area, block, heading.Line));
            else
                Add(Entry(pattern!, area, block, heading.Line));
        }

        heading.Item.IdleAll("earlier blocks take every link that this one matches, so it has no effect.");
    }

    public void ReadVirtualLink(OptionReader heading, Area area)
    {
        var peer = new RouterId(heading.Id());
        if (ReadInstance(heading) is { Value: not 0 })
            throw new UnreadableException("Pawl's virtual links have the instance ID 0");
        var block = new LinkOptions(instance.Protocol, symbols, options);
        OptionReader.Each(heading.Item.Block, symbols, block.Read);
        var link = new LinkEntry($"{peer}", area.Id, block.Finish()) { Credentials = block.Credentials };
        area.VirtualLinks.Add(link.From([heading.Line, .. block.Lines]));
    }

    public void Finish() => InstanceId?.From.Idle("every interface has an instance ID of its own.");

    private Given<uint>? ReadInstance(OptionReader heading) =>
        heading.Last(heading.Take("instance") ? new Given<uint>(heading.Number(0, 255), heading.Line) : InstanceId);

    private LinkEntry Entry(string name, Area area, LinkOptions block, Statement line)
    {
        // As seen of BIRD 2.0.12: the loopback advertises its subnets like any link, and a /32 or a /128 costs nothing anywhere.
        var mayBeLoopback = name == "" || Match.LinkCovers(name, "lo");
        var settings = new Map().Set("type", "auto").Set("loopback", mayBeLoopback ? false : null).Set("host-cost", 0);
        foreach (var (key, value) in block.Finish().Entries)
            settings.Set(key, value);
        if (name == "lo")
            settings.Default("passive", true);
        if (block.Bfd is { } wanted)
            settings.Set("bfd", bfd.For(name, wanted), wanted);
        if (instance.Protocol != RoutingProtocol.Ospfv2 && Match.LinkCovers(name, "lo"))
            line.Note("under OSPFv3, BIRD 2.0 skips `lo` unless it has a link-local address. Pawl advertises its addresses in any case.");
        return new LinkEntry(name, area.Id, settings) { Credentials = block.Credentials }.From([line, .. block.Lines]);
    }

    private void Exclude(string name, Area area, Statement line)
    {
        if (_names.Contains(name) || _patterns.Exists(earlier => Match.LinkCovers(earlier.Name, name)))
            return;
        var entry = new LinkEntry(name, area.Id, new Map().Set("ignore", true, line)).From(line);
        _excluded.Add(entry);
        instance.Links.Add(entry);
    }

    private void Add(LinkEntry entry)
    {
        var line = entry.Origins[0];
        if (_patterns.Exists(earlier => Match.LinkCovers(earlier.Name, entry.Name)
            && !_excluded.Exists(it => Match.LinkCovers(it.Name, entry.Name))))
            return;
        if (_excluded.Exists(it => it.Origins[0] == line && Match.LinkCovers(it.Name, entry.Name)) || !_names.Add(entry.Name))
            return;

        _firstByAddress?.Differs(
            "a later block names links. If one of those has an address in here, Pawl follows that block, and BIRD this one.");
        foreach (var excluded in _excluded.FindAll(it => it.Origins[0] != line && Match.LinksMayOverlap(it.Name, entry.Name)))
        {
            if (Match.LinkCovers(entry.Name, excluded.Name))
                Adopt(excluded, entry);
            else if (Match.IsPattern(entry.Name))
                line.Differs($"{excluded.Origins[0].SeenFrom(line)} excludes some of these links. BIRD runs them under this block, and "
                    + "Pawl not at all.");
        }

        if (!instance.Links.Exists(link => link.Name == entry.Name))
            instance.Links.Add(entry);
        if (Match.IsPattern(entry.Name))
            _patterns.Add(entry);
    }

    /// <summary>Links that an earlier block excluded take a later block's settings, in the earlier one's place.</summary>
    private void Adopt(LinkEntry excluded, LinkEntry entry)
    {
        var adopted = new LinkEntry(excluded.Name, entry.Area, entry.Settings) { Credentials = entry.Credentials }.From(entry.Origins);
        instance.Links[instance.Links.IndexOf(excluded)] = adopted;
        _excluded.Remove(excluded);
        _names.Add(excluded.Name);
        if (Match.IsPattern(excluded.Name) && excluded.Area != entry.Area)
            entry.Origins[0].Differs(
                "Pawl tries patterns area by area, so these links may stay with the earlier block. Name them one by one.");
    }

    private void AddNetwork(Prefix prefix, Area area, LinkEntry entry)
    {
        var line = entry.Origins[0];
        var earlier = instance.Areas.Values.SelectMany(it => it.Networks).Select(node => Prefix.Parse(((Scalar)node).Text)).ToList();
        if (earlier.Exists(wide => wide.Length <= prefix.Length && wide.Contains(prefix.Address)))
            return;
        if (earlier.Count >= ImportLimits.Areas * 4)
            throw new UnreadableException("there are too many networks");

        _firstByAddress ??= line;
        area.Networks.Add(Node.Of(prefix).From(line));
        area.OfNetworks ??= entry;
        instance.From(entry.Origins);
        if (area.OfNetworks.Origins[0] == line)
            return;
        var isAlike = $"{area.OfNetworks.Settings}" == $"{entry.Settings}"
            && entry.Credentials.Keys.Count + area.OfNetworks.Credentials.Keys.Count == 0;
        if (isAlike)
            instance.From(entry.Settings.Children.SelectMany(node => node.Origins));
        else
            line.Differs(
                $"an area's `networks` share their settings, so these links get those of {area.OfNetworks.Origins[0].SeenFrom(line)}.");
    }
}
