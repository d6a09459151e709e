using Pawl.Import.Yaml;

namespace Pawl.Import.Writing;

/// <summary>The interface keys that one level wants or passes down, for one protocol.</summary>
internal sealed class LinkSettings(RoutingProtocol protocol) : Dictionary<string, Node>
{
    public const string Dead = "dead-interval";
    public const string Hello = "hello-interval";

    /// <summary>The keys, in the order in which they are written.</summary>
    public static readonly string[] Order =
    [
        "description", "ignore", "passive", "type", "unnumbered", "address", "loopback", "cost", "host-cost", "bandwidth", "priority",
        Hello, Dead, "retransmit-interval", "transmit-delay", "poll-interval", "instance-id", "mtu-ignore", "ttl-security", "bfd",
        "broadcast", "neighbors", "authentication",
    ];

    /// <summary>The keys that matter on a link that sends no packets.</summary>
    public static readonly string[] OfPassive =
        ["description", "ignore", "passive", "address", "loopback", "cost", "host-cost", "bandwidth"];

    public RoutingProtocol Protocol => protocol;

    /// <summary>What Pawl does where nothing is written.</summary>
    public static LinkSettings PawlsDefaults(RoutingProtocol protocol, bool costFollowsBandwidth)
    {
        var defaults = new Map().Set("type", "broadcast").Set("passive", false).Set("priority", 1).Set(Hello, 10)
            .Set("retransmit-interval", 5).Set("transmit-delay", 1).Set("mtu-ignore", false).Set("ttl-security", false).Set("bfd", false)
            .Set("instance-id", protocol == RoutingProtocol.Ospfv3Ipv4 ? 64 : 0).Set("cost", costFollowsBandwidth ? null : 10);
        return new LinkSettings(protocol).With(defaults.Entries);
    }

    /// <summary>Writes what each protocol wants and does not inherit: once if all agree, and else in the protocols' own maps.</summary>
    public static Map Write(IReadOnlyList<(LinkSettings Wanted, LinkSettings Inherited)> each, Map map, bool isShort)
    {
        List<(string Key, LinkSettings Wanted)> specific = [];
        foreach (var key in Order)
        {
            var lacking = each.Where(it => it.Wanted.Adds(key, it.Inherited, isShort)).Select(it => it.Wanted).ToList();
            if (lacking is not [var first, ..])
                continue;
            if (key == "description")
                map.Set(key, first[key]).From(lacking.SelectMany(wanted => wanted[key].Origins));
            else if (each.Count == 1 || (isShort && each.All(it => it.Wanted.Text(key) == first.Text(key))))
                map.Set(key, first[key]);
            else
                specific.AddRange(lacking.Select(wanted => (key, wanted)));
        }

        foreach (var (key, wanted) in specific.OrderBy(it => it.Wanted.Protocol))
            map.Under(wanted.Protocol.Name()).Set(key, wanted[key]);
        return map;
    }

    public string? Text(string key) => TryGetValue(key, out var node) ? node.ToString() : null;

    /// <summary>The dead interval that follows from the Hellos: four of them, or a second.</summary>
    public string UsualDead() => uint.TryParse(Text(Hello) ?? "10", out var seconds) ? $"{4L * seconds}" : "1";

    public LinkSettings With(IEnumerable<(string Key, Node Value)> entries)
    {
        var both = new LinkSettings(protocol);
        foreach (var (key, value) in this.Select(entry => (entry.Key, entry.Value)).Concat(entries))
            both[key] = value;
        return both;
    }

    /// <summary>What the next level inherits, once this one has said what it wants.</summary>
    public LinkSettings Over(LinkSettings inherited, bool isShort) =>
        inherited.With(this.Where(entry => Adds(entry.Key, inherited, isShort)).Select(entry => (entry.Key, entry.Value)));

    private bool Adds(string key, LinkSettings inherited, bool isShort) => TryGetValue(key, out var node)
        && ((!isShort && node.Origins.Count > 0) || $"{node}" != (inherited.Text(key) ?? (key == Dead ? UsualDead() : null)));
}
