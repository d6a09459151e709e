using Pawl.Import.Model;
using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Writing;

/// <summary>Makes one draft of the file.</summary>
/// <param name="isShort">What most links share is said once, and what Pawl does by default is not said.</param>
internal sealed class RouterWriter(ImportedRouter router, KeyWriter keys, Syntax syntax, RouterId? id, bool isShort)
{
    private static readonly Dictionary<string, string> PawlsDefaults = new()
    {
        ["rfc1583-compatibility"] = "false",
        ["graceful-restart.helper"] = "true",
        ["max-paths"] = "64",
        ["summaries"] = "true",
        ["default-cost"] = "1",
        ["translator"] = "candidate",
    };

    private readonly Dictionary<Instance, List<Area>> _areas = router.Instances.ToDictionary(it => it, it => it.AttachedAreas());

    public Map Write()
    {
        var instances = router.Instances.FindAll(instance => _areas[instance].Count > 0);
        if (instances.Count == 0)
            throw new ImportException("None of the interfaces that run OSPF can be carried over. See the lines that are listed.");
        foreach (var mention in instances.SelectMany(it => it.Areas.Values.Kept().Except(_areas[it])).SelectMany(area => area.Mentions))
            mention.Idle("no interface is in this area, so this has no effect.");

        NoteLimitsOnExternals(instances);
        keys.Start();
        var settings = Settings(instances);
        var links = new InterfaceWriter(instances, _areas, keys, syntax, settings["reference-bandwidth"] is not null, isShort);
        var filters = new FilterWriter(instances);
        var areas = new Map { IsBlock = true };

        // Pawl tries patterns in the order of the areas.
        var keepsOrder = instances.Exists(instance => instance.Links.Exists(link => Match.IsPattern(link.Name)));
        var byId = instances.SelectMany(it => _areas[it], (instance, area) => (instance, area)).GroupBy(it => it.area.Id);
        foreach (var alike in byId.OrderBy(alike => keepsOrder ? 0 : alike.Key.Value))
            areas.SetAny($"{(alike.Key.Value < 256 ? (object)alike.Key.Value : alike.Key)}", Area([.. alike], instances, links, filters));

        var root = new Map().From(instances.SelectMany(instance => instance.Origins.Append(instance.Header)));
        root.Set("router-id", settings.Remove("router-id"));
        if (router.Name is { } name)
            root.Set("name", name.Value, name.From).Set("advertise-name", false).Comments["advertise-name"] = $"as in {syntax.Title()}";
        if (instances is not [{ Protocol: RoutingProtocol.Ospfv2 }])
            root.Set("protocols", ProtocolsOf(instances));
        SharedSettings.Nest(settings, root, syntax);
        Kernel(root, instances, filters);
        root.SetAny("key-chains", keys.Chains);
        links.WriteShared(root);
        root.Set("areas", areas);
        new ExternalWriter(router.Statics, instances, filters, isShort).WriteTo(root);
        return root;
    }

    public static Sequence ProtocolsOf(IEnumerable<Instance> instances) =>
        new(instances.Select(instance => instance.Protocol).Order().Select(protocol => Node.Of(protocol.Name())));

    private static void Kernel(Map root, List<Instance> instances, FilterWriter filters)
    {
        var sources = instances.Select(it => it.SourceAddress).OfType<Given<IpAddress>>().DistinctBy(it => it.Value.Family).ToList();
        if (sources.Count > 0)
            root.Under("kernel")
                .Set("source-address", Sequence.OneOrMore(sources.ConvertAll(it => it.Value)), sources.Select(it => it.From));
        if (filters.Passing(instances.Select(instance => (instance, instance.Install)), "kernel.filter") is { } filter)
            root.Under("kernel").Set("filter", filter);
    }

    /// <summary>The two instances that route IPv4 may have the same item.</summary>
    public static Sequence Listed(IEnumerable<Map> items) => new Sequence(items.Kept().DistinctBy(it => $"{it}").Select(it => it.For(it)))
        .From(items.Kept().SelectMany(item => item.Origins));

    private void NoteLimitsOnExternals(List<Instance> instances)
    {
        var areas = instances.SelectMany(instance => _areas[instance]).ToList();
        var hasExternals = router.Statics.Exists(route => route.Advertised is not null)
            || instances.Exists(it => (it.Connected ?? it.Kernel ?? (Part?)it.DefaultRoute) is not null);
        foreach (var nssa in areas.Where(it => hasExternals && it.Settings.Text("type") == "nssa" && it.Settings["own-externals"] is null))
        {
            nssa.Settings["type"]!.Origins[0].Note("Pawl chooses the forwarding address of its type 7 LSAs by itself, a loopback's first. "
                + "To keep the old one, set the area's `forwarding-address`.");
        }

        if (!areas.TrueForAll(area => area.Settings.Text("type") == "stub"))
            return;
        router.Statics.ForEach(route => route.Exports.Clear());
        foreach (var source in instances.SelectMany(it => new Part?[] { it.Connected, it.Kernel, it.DefaultRoute }).OfType<Part>())
        {
            source.IsDropped = true;
            source.Origins.ForEach(line => line.Idle("the router has only stub areas, which carry no externals."));
        }
    }

    private Map Settings(List<Instance> instances)
    {
        if (id is { } chosen)
        {
            foreach (var instance in instances)
                instance.Settings.Set("router-id", chosen, instance.Settings["router-id"]?.Origins ?? []);
        }

        var settings = WithoutDefaults(SharedSettings.Join(instances.ConvertAll(instance => (instance, instance.Settings))));
        return settings["router-id"] is not null ? settings : throw new ImportException(
            $"The source sets no router ID, so {syntax.Title()} chose one of the host's addresses. Look it up with `"
            + (syntax == Syntax.Bird ? "birdc show status" : "show ip ospf") + "`, and give it with --router-id.");
    }

    private Map WithoutDefaults(Map settings)
    {
        foreach (var (key, _) in PawlsDefaults.Where(it => isShort && settings.Text(it.Key) == it.Value))
            settings.Remove(key);
        return settings;
    }

    private Map Area(List<(Instance Instance, Area Area)> each, List<Instance> instances, InterfaceWriter links, FilterWriter filters)
    {
        var areas = each.ConvertAll(it => it.Area);
        var map = new Map { IsBlock = true }.For(areas[0]).From(areas.SelectMany(area => area.Origins));
        SharedSettings.Nest(WithoutDefaults(SharedSettings.Join(each.ConvertAll(it => (it.Instance, it.Area.Settings)))), map, syntax);
        map.SetAny("ranges", Listed(areas.SelectMany(area => area.Ranges)));
        map.SetAny("external-ranges", Listed(areas.SelectMany(area => area.ExternalRanges)));
        map.SetAny("stub-networks", Listed(areas.SelectMany(area => area.StubNetworks)));
        map.Set("import-filter", filters.Passing(each.Select(it => (it.Instance, it.Area.Import)), "import-filter"));
        map.Set("export-filter", filters.Passing(each.Select(it => (it.Instance, it.Area.Export)), "export-filter"));

        var ofLinks = links.OfArea(each);
        if (ofLinks.IsEmpty)
            return map.IsEmpty ? map : map.Set("interfaces", new Map());
        if (each.Count < instances.Count)
            map.Set("protocols", ProtocolsOf(each.Select(it => it.Instance)));
        foreach (var (key, value) in ofLinks.Entries)
            map.Set(key, value);
        return map;
    }
}
