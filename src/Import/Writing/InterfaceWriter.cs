using Pawl.Import.Model;
using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Writing;

/// <summary>
/// Writes <c>interfaces</c>, <c>networks</c> and <c>virtual-links</c>, and moves what most links share to <c>defaults</c>.
/// </summary>
internal sealed class InterfaceWriter
{
    private static readonly string[] NeverShared =
        ["description", "ignore", "unnumbered", "address", "bandwidth", "poll-interval", "broadcast", "neighbors"];

    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["type"] = "point-to-point on a tunnel, else broadcast",
        ["loopback"] = "`lo` advertises its subnets",
        ["host-cost"] = "a /32 or a /128 costs nothing",
    };

    private readonly List<Instance> _instances;
    private readonly Dictionary<Instance, List<Area>> _areas;
    private readonly KeyWriter _keys;
    private readonly Syntax _syntax;
    private readonly bool _isShort;
    private readonly Dictionary<LinkEntry, LinkSettings> _wanted = [];
    private readonly Dictionary<Instance, LinkSettings> _pawls = [];
    private readonly Dictionary<Instance, LinkSettings> _shared = [];

    public InterfaceWriter(
        List<Instance> instances, Dictionary<Instance, List<Area>> areas, KeyWriter keys, Syntax syntax, bool hasReference, bool isShort)
    {
        _instances = instances;
        _areas = areas;
        _keys = keys;
        _syntax = syntax;
        _isShort = isShort;
        foreach (var instance in instances)
        {
            _pawls[instance] = LinkSettings.PawlsDefaults(instance.Protocol, hasReference);
            List<LinkEntry> links = [.. WithNetworks(instance).Select(area => area.OfNetworks!), .. Named(instance)];
            foreach (var link in links)
                _wanted[link] = Wanted(link, instance);
            _shared[instance] = isShort ? Shared(links, instance) : new(instance.Protocol);
        }
    }

    /// <summary>The top level's <c>authentication</c>, <c>defaults</c> and <c>interfaces</c>.</summary>
    public void WriteShared(Map root)
    {
        var defaults = LinkSettings.Write(_instances.ConvertAll(it => (_shared[it], _pawls[it])), new() { IsBlock = true }, _isShort);
        root.Set("authentication", defaults.Remove("authentication"));
        foreach (var name in _instances.Select(instance => instance.Protocol.Name()))
        {
            if (defaults[name] is not Map own || own.Remove("authentication") is not { } block)
                continue;
            root.Under(name).Set("authentication", block);
            if (own.IsEmpty)
                defaults.Remove(name);
        }

        foreach (var (key, meaning) in Meanings.Where(it => defaults[it.Key] is { Origins.Count: 0 } && _syntax != Syntax.Cisco))
            defaults.Comments[key] = $"as in {_syntax.Title()}: {meaning}";
        root.SetAny("defaults", defaults);

        var interfaces = new Map { IsBlock = true };
        foreach (var instance in _instances.Where(instance => WithNetworks(instance).Any()))
        {
            // The link may be in any of these areas. So it inherits only what they all agree on.
            var ofAreas = WithNetworks(instance).Select(area => InArea(instance, area)).ToList();
            var agreed = ofAreas[0].With(LinkSettings.Order.Where(key => ofAreas.Exists(it => it.Text(key) != ofAreas[0].Text(key)))
                .Select(key => (key, Node.Of("?"))));
            foreach (var link in Named(instance).Where(link => link.Area is null))
            {
                var entry = LinkSettings.Write([(_wanted[link], agreed)], new Map().For(link), _isShort);
                if (!entry.IsEmpty || !_isShort)
                    interfaces.Set(link.Name, entry);
            }
        }

        if (!interfaces.IsEmpty)
            root.Set("interfaces", interfaces).Comments["interfaces"] = "for the links that `networks` chooses";
    }

    public Map OfArea(List<(Instance Instance, Area Area)> each)
    {
        var map = new Map();
        foreach (var (instance, area) in each.Where(it => it.Area.Networks.Kept().Any()))
        {
            var networks = new Sequence(area.Networks.Kept().Select(network => network.For(network)));
            (each.Count == 1 ? map : map.Under(instance.Protocol.Name())).Set("networks", networks);
        }

        var defaults = each.ConvertAll(it => (OfNetworks(it.Instance, it.Area), AtTop(it.Instance)));
        map.SetAny("defaults", LinkSettings.Write(defaults, new(), _isShort));
        map.SetAny("interfaces", Entries(each, it => Named(it.Instance).Where(link => link.Area == it.Area.Id),
            (it, link) => (_wanted[link], InArea(it.Instance, it.Area))));
        map.SetAny("virtual-links", Entries(each, it => it.Area.VirtualLinks.Kept().Where(CanAuthenticate),
            (it, link) => (OfVirtual(link, it.Instance), _pawls[it.Instance])));
        return map;
    }

    private static bool CanAuthenticate(LinkEntry link)
    {
        foreach (var origin in link.Credentials.IsUsable ? [] : link.Origins)
            origin.Differs("this virtual link has no key that Pawl can use, so it is left out.");
        return link.Credentials.IsUsable;
    }

    private IEnumerable<Area> WithNetworks(Instance instance) => _areas[instance].Where(area => area.Networks.Kept().Any());

    private static IEnumerable<LinkEntry> Named(Instance instance) =>
        instance.Links.Kept().Where(link => link.Area is not { } id || !instance.Areas[id].IsDropped);

    private LinkSettings AtTop(Instance instance) => _shared[instance].Over(_pawls[instance], _isShort);

    private LinkSettings OfNetworks(Instance instance, Area area) =>
        area.Networks.Kept().Any() ? _wanted[area.OfNetworks!] : new(instance.Protocol);

    private LinkSettings InArea(Instance instance, Area area) => OfNetworks(instance, area).Over(AtTop(instance), _isShort);

    private Map Entries(
        List<(Instance Instance, Area Area)> each, Func<(Instance Instance, Area Area), IEnumerable<LinkEntry>> linksOf,
        Func<(Instance Instance, Area Area), LinkEntry, (LinkSettings, LinkSettings)> settingsOf)
    {
        var entries = new Map { IsBlock = true };
        var byName = each.SelectMany(linksOf, (of, link) => (Of: of, Link: link)).GroupBy(it => it.Link.Name).ToList();
        foreach (var alike in byName)
        {
            var entry = new Map().For(alike.First().Link).From(alike.SelectMany(it => it.Link.Origins));
            if (alike.Count() < each.Count)
                entry.Set("protocols", RouterWriter.ProtocolsOf(alike.Select(it => it.Of.Instance)));
            entries.Set(alike.Key, LinkSettings.Write([.. alike.Select(it => settingsOf(it.Of, it.Link))], entry, _isShort));
        }

        foreach (var of in each.Skip(1))
            CheckOrder([.. linksOf(of).Where(link => Match.IsPattern(link.Name))], [.. byName.Select(it => it.Key).Where(Match.IsPattern)]);
        return entries;
    }

    /// <summary>The protocols share one list of patterns, in the order of the first.</summary>
    private static void CheckOrder(List<LinkEntry> own, List<string> written)
    {
        var places = written.Index().ToDictionary(it => it.Item, it => it.Index);
        foreach (var (index, link) in own.Index())
        {
            if (own.Skip(index + 1).Any(later => places[later.Name] < places[link.Name] && Match.LinksMayOverlap(later.Name, link.Name)))
                link.Origins.ForEach(it => it.Differs("the protocols have their patterns in different orders, and a later one wins here."));
        }
    }

    private LinkSettings OfVirtual(LinkEntry link, Instance instance) => new LinkSettings(instance.Protocol)
        .With(link.Settings.Entries.Select(it => (it.Key, it.Value.For(it.Value))))
        .With([("authentication", _keys.Block(link.Credentials))]);

    private LinkSettings Wanted(LinkEntry link, Instance instance)
    {
        if (link.Settings["ignore"] is { } ignore)
            return new(instance.Protocol) { ["ignore"] = ignore };

        var wanted = _pawls[instance].With(link.Settings.Entries.Select(it => (it.Key, it.Value.For(it.Value))));
        wanted.TryAdd(LinkSettings.Dead, Node.Of(wanted.UsualDead()));
        if (wanted.Text("passive") != "true" && !link.Credentials.IsUsable)
        {
            wanted["passive"] = Node.Of(true);
            foreach (var origin in link.Origins)
                origin.Differs("this authenticates with no key that Pawl can use. It is written as passive, and forms no adjacency.");
        }

        if (wanted.Text("passive") != "true")
            wanted["authentication"] = _keys.Block(link.Credentials);
        else if (_isShort && !wanted.ContainsKey("unnumbered"))
            wanted.Keys.Except(LinkSettings.OfPassive).ToList().ForEach(key => wanted.Remove(key));

        foreach (var origin in link.Credentials.Keys.SelectMany(key => key.Origins).Concat(link.Credentials.Origins))
            origin.Idle("only passive interfaces have this authentication, and they send no packets.");
        return wanted;
    }

    /// <summary>An area's networks stand for any number of links, so they outvote the named ones.</summary>
    private static List<LinkEntry> Voters(List<LinkEntry> links) => links.FindAll(link => link.Name == "") is [_, ..] wide ? wide : links;

    private bool Speaks(LinkEntry link) => _wanted[link].ContainsKey("authentication");

    /// <summary>For each key that every link has an opinion on, the value that most have.</summary>
    private LinkSettings Shared(List<LinkEntry> links, Instance instance)
    {
        var shared = new LinkSettings(instance.Protocol);
        foreach (var key in LinkSettings.Order.Except(NeverShared))
        {
            var caring = links.FindAll(link => Speaks(link) || (LinkSettings.OfPassive.Contains(key) && link.Settings["ignore"] is null));
            if (caring.Count == 0 || !caring.TrueForAll(link => _wanted[link].ContainsKey(key)))
                continue;
            var common = Voters(caring).GroupBy(link => _wanted[link].Text(key)).MaxBy(alike => alike.Count())!;
            var node = _wanted[common.First()][key];
            var isWide = common.Count() > 1 || common.First().Name == "" || node.Origins.Count == 0 || key == "authentication";
            if (isWide && (key != "passive" || common.Any(link => link.Name == "")))
                shared[key] = node;
        }

        // A dead interval suits only its own Hellos.
        var timers = Voters(links.FindAll(Speaks))
            .GroupBy(link => (_wanted[link].Text(LinkSettings.Hello), _wanted[link].Text(LinkSettings.Dead)))
            .MaxBy(alike => alike.Count());
        foreach (var key in new[] { LinkSettings.Hello, LinkSettings.Dead })
        {
            shared.Remove(key);
            if (timers?.Count() > 1 || timers?.First().Name == "")
                shared[key] = _wanted[timers.First()][key];
        }

        return shared;
    }
}
