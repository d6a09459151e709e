using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Model;

/// <summary>
/// What a reader has understood, with the source's defaults filled in. Plain settings go by Pawl's keys, with <c>.</c> between the levels.
/// The source has an instance's settings for that protocol alone; the writer joins them.
/// </summary>
internal sealed class ImportedRouter
{
    public Effort Effort { get; } = new();

    public Given<string>? Name { get; set; }

    public List<Instance> Instances { get; } = [];

    public List<StaticRoute> Statics { get; } = [];
}

/// <summary>One OSPF process. Its origins are the statements that are carried over by having no trace in the file.</summary>
internal sealed class Instance(RoutingProtocol protocol, Statement header) : Part
{
    public RoutingProtocol Protocol => protocol;

    public Statement Header => header;

    public Map Settings { get; } = new();

    public OrderedDictionary<AreaId, Area> Areas { get; } = [];

    /// <summary>A link takes the entry with its name, or else the first pattern that matches.</summary>
    public List<LinkEntry> Links { get; } = [];

    public Policy<Export?>? Connected { get; set; }

    /// <summary>The subnets of links that run OSPF are redistributed too.</summary>
    public bool RedistributesOspfLinks { get; set; }

    public Policy<Export?>? Kernel { get; set; }

    /// <summary>A redistributed route's gateway on a LAN becomes its forwarding address.</summary>
    public bool SetsForwardingAddresses { get; set; } = true;

    /// <summary>Which learned routes go to the kernel. Null for all.</summary>
    public Policy<bool>? Install { get; set; }

    public Given<IpAddress>? SourceAddress { get; set; }

    public Map? DefaultRoute { get; set; }

    public List<Map> Summaries { get; } = [];

    /// <summary>The areas that it has links in. A virtual link is one in the backbone.</summary>
    public List<Area> AttachedAreas()
    {
        var named = Links.Kept().Select(link => link.Area).ToHashSet();
        List<Area> linked =
            [.. Areas.Values.Kept().Where(area => area.Networks.Kept().Any() || area.StubNetworks.Kept().Any() || named.Contains(area.Id))];
        var isVirtual = linked.Exists(area => area.VirtualLinks.Kept().Any()) && !linked.Exists(area => area.Id == AreaId.Backbone);
        return isVirtual ? [.. linked, Area(AreaId.Backbone)] : linked;
    }

    public Area Area(AreaId id)
    {
        if (!Areas.ContainsKey(id))
            Areas[id] = new(id);
        return Areas[id];
    }
}

internal sealed class Area(AreaId id) : Part
{
    public AreaId Id => id;

    public Map Settings { get; } = new();

    /// <summary>Every statement about it, for the case that no link is in it.</summary>
    public List<Statement> Mentions { get; } = [];

    public List<Node> Networks { get; } = [];

    /// <summary>The settings of the links that <see cref="Networks"/> chooses, and that have no entry.</summary>
    public LinkEntry? OfNetworks { get; set; }

    public List<Map> Ranges { get; } = [];

    public List<Map> ExternalRanges { get; } = [];

    public List<Map> StubNetworks { get; } = [];

    /// <summary>Each is named by the far end's router ID.</summary>
    public List<LinkEntry> VirtualLinks { get; } = [];

    public Policy<bool>? Import { get; set; }

    public Policy<bool>? Export { get; set; }
}

/// <param name="area">Null for the settings of a link that an area's networks choose.</param>
internal sealed class LinkEntry(string name, AreaId? area, Map settings) : Part
{
    public string Name => name;

    public AreaId? Area => area;

    public Map Settings => settings;

    public Credentials Credentials { get; set; } = Credentials.None();
}

/// <summary>How a route is advertised as an external.</summary>
internal readonly record struct Export(uint Metric, uint MetricType, uint Tag)
{
    public static readonly Export PawlsDefault = new(20, 2, 0);

    /// <summary>Sets what differs from <paramref name="inherited"/>.</summary>
    public Map WriteTo(Map map, Export inherited) => map
        .Set("metric", Metric == inherited.Metric ? null : Metric)
        .Set("metric-type", MetricType == inherited.MetricType ? null : MetricType)
        .Set("tag", Tag == inherited.Tag ? null : Tag);
}

internal sealed class Policy<T>(Decision<T> decision) : Part
{
    public Decision<T> Decision => decision;
}

/// <summary>With no gateway and no device, it discards.</summary>
internal sealed class StaticRoute(Prefix prefix) : Part
{
    public Prefix Prefix => prefix;

    public List<IpAddress> Gateways { get; } = [];

    public string? Device { get; set; }

    public uint Distance { get; set; } = 1;

    public uint Tag { get; set; }

    public string? Description { get; set; }

    public bool IsInstalled { get; set; } = true;

    /// <summary>The protocols that advertise it, and how.</summary>
    public SortedDictionary<RoutingProtocol, Export> Exports { get; } = [];

    /// <summary>Pawl advertises it alike in all protocols of its family.</summary>
    public Export? Advertised => Exports.Count > 0 ? Exports.Values.First() : null;

    public bool Discards => Gateways.Count == 0 && Device is null;

    public Export? ExportIn(RoutingProtocol protocol) => Exports.TryGetValue(protocol, out var export) ? export : null;
}
