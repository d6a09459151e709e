using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary>Makes an instance of each process, with the defaults of FRR or IOS.</summary>
internal sealed class InstanceBuilder(Device device, Process process)
{
    private const uint FrrsKernelMetric = 20;
    private const uint CiscosPaths = 4;
    private const uint CiscosOspfv3Paths = 16;

    private readonly Instance _instance = process.Instance;

    public static void BuildAll(Device device)
    {
        CheckSize(device);
        StaticCommands.ListRecursive(device);
        if (device.IsCisco)
            AddImpliedProcesses(device);

        foreach (var process in device.Processes.Values.OrderBy(process => process.Instance.Protocol))
            new InstanceBuilder(device, process).Build();
        foreach (var link in device.Interfaces.Values)
        {
            device.Names.Renamed(link.Name);
            foreach (var line in link.Ospf.Where(it => !device.Processes.ContainsKey(it.Key)).SelectMany(it => it.Value.Lines).Distinct())
                line.Idle("the files have no process for this protocol, so this has no effect.");
        }

        device.Interfaces.Values.SelectMany(link => link.Addresses).FirstOrDefault()?.From.Note(
            "Pawl sets no addresses. Have the host's own network configuration set this one and the others.");
    }

    /// <summary>On IOS, an interface's <c>area</c> command starts its process.</summary>
    private static void AddImpliedProcesses(Device device)
    {
        foreach (var (protocol, ospf) in device.Interfaces.Values.Where(link => link.Vrf is null).SelectMany(link => link.Ospf))
        {
            if (ospf is { Area: { } area, ProcessId: { } id })
                device.Processes.TryAdd(protocol, new(protocol, id, area.From));
        }
    }

    private static void CheckSize(Device device)
    {
        var links = device.Interfaces.Count;
        ImportLimits.Check(links, ImportLimits.Interfaces, "interfaces");
        ImportLimits.Check(device.Interfaces.Values.Sum(link => link.Addresses.Count), ImportLimits.Interfaces * 4, "addresses");
        ImportLimits.Check(device.Router.Statics.Count, ImportLimits.StaticRoutes, "static routes");
        foreach (var process in device.Processes.Values)
        {
            var areas = process.Networks.DistinctBy(network => network.Value.Area).Count();
            ImportLimits.Check(process.Networks.Count, ImportLimits.Interfaces, "networks");
            ImportLimits.Check(Math.Max(process.Areas.Count, areas), ImportLimits.Areas, "areas");
            ImportLimits.Check(1L * links * (areas + process.Neighbors.Count), ImportLimits.Combinations,
                "pairs of link and area or neighbor");
        }
    }

    private void Build()
    {
        var links = new LinkBuilder(device, process);
        links.Build();
        var areas = _instance.AttachedAreas();
        if (areas.Count == 0)
        {
            process.Lines.ForEach(line => line.Idle("no interface runs this process, so this has no effect."));
            return;
        }

        device.Router.Instances.Add(_instance);
        Defaults(links.NeedsReference);
        ChooseRouterId();
        new ExternalBuilder(device, process).Build();
        foreach (var area in areas)
            DefaultInto(area, isBorder: areas.Count > 1);
        if (!device.IsCisco && device.OtherProtocols.Count > 0 && device.Router.Instances.Count == 1)
            _instance.Header.Note("if FRR stays for its other protocols, set `kernel: {protocol: 201}`, or zebra ignores Pawl's routes.");
    }

    private void Defaults(bool needsReference)
    {
        var settings = _instance.Settings;
        var megabits = process.ReferenceMegabits?.Value ?? (device.IsCisco ? 100u : 100_000u);
        if (needsReference)
            settings.Set("reference-bandwidth", LinkBuilder.Bandwidth(megabits * 1000L), process.ReferenceMegabits?.From);
        else
            _instance.From(process.ReferenceMegabits?.From);

        if (!device.IsCisco)
        {
            settings.Default("kernel.metric", FrrsKernelMetric).Default("graceful-restart.helper", false);
            return;
        }

        var isFirst = device.Router.Instances.Count == 1;
        var inherited = isFirst ? null : device.Router.Instances[0].Settings["max-paths"];
        if (!isFirst && inherited is { Origins: [] } && settings["max-paths"] is null)
            _instance.Header.Note($"IOS uses up to {CiscosOspfv3Paths} equal paths in OSPFv3. Pawl has one limit for all protocols.");
        var usual = _instance.Protocol == RoutingProtocol.Ospfv2 ? CiscosPaths : CiscosOspfv3Paths;
        settings.Default("max-paths", inherited is { Origins: [] } ? $"{inherited}" : usual);
        if (_instance.Protocol != RoutingProtocol.Ospfv2
            || settings.Default("rfc1583-compatibility", true).Text("rfc1583-compatibility") != "true")
            return;
        foreach (var range in _instance.Areas.Values.SelectMany(area => area.Ranges)
            .Where(it => it["cost"] is null && it["advertise"] is null))
            range.Origins[0].Differs("IOS gives a range the lowest cost in it, and Pawl the highest. Set its `cost` to keep the old one.");
    }

    /// <summary>
    /// Both routers take the highest address of a loopback, and else of any interface. FRR's files may not show them all.
    /// </summary>
    private void ChooseRouterId()
    {
        if (_instance.Settings["router-id"] is not null)
            return;
        if (device.RouterId is { } zebras)
        {
            _instance.Settings.Set("router-id", zebras.Value, zebras.From);
            return;
        }

        var highest = device.Interfaces.Values
            .Where(link => link is { Shutdown: null, Vrf: null } && (link.IsLoopback || device.IsCisco))
            .SelectMany(link => link.Ipv4.Take(device.IsCisco ? 1 : int.MaxValue), (link, address) => (link.IsLoopback, address.Local))
            .Where(it => !it.Local.IsLoopback && !it.Local.IsUnspecified)
            .OrderDescending().Select(it => (IpAddress?)it.Local).FirstOrDefault();
        if (device.Options.RouterId is not null)
            return;
        if (highest is not null)
        {
            _instance.Settings.Set("router-id", highest);
            _instance.Header.Note(
                $"no router ID is set, so the router would choose {highest} from these addresses. If it has another, use --router-id.");
        }
        else if (device.Router.Instances.Count > 1)
        {
            _instance.Header.Note("this process sets no router ID. It gets that of the other.");
        }
    }

    /// <summary>The default route that a border router gives a stub area or an NSSA.</summary>
    private void DefaultInto(Area area, bool isBorder)
    {
        var settings = area.Settings;
        var type = settings.Text("type");
        var asked = process.Areas.GetValueOrDefault(area.Id)?.NssaDefault;
        if (type is null && settings.Remove("default-cost") is { } unused)
            unused.Origins.ForEach(line => line.Idle("only a stub area or an NSSA has a default route."));
        if (type == "nssa" && !isBorder && asked is not null)
            _instance.DefaultRoute ??= asked.Value.WriteTo(new Map(), Export.PawlsDefault).From(asked.From);
        if (type is null || !isBorder)
            return;

        // As seen of FRR 8.4: ospf6d takes the metric of `default-information`, and only ospfd gives every NSSA a summary default.
        var isOspf6d = !device.IsCisco && _instance.Protocol == RoutingProtocol.Ospfv3;
        if (isOspf6d && process.Externals.Default is { } command && (type == "stub" || settings["summaries"] is not null))
            settings.Default("default-cost", command.Changes.Metric ?? (command.IsAlways ? 1u : 10u));
        if (type == "nssa" && asked is not null && settings["summaries"] is null)
            settings.Set("default-type", $"nssa-{asked.Value.MetricType}", asked.From).Set("default-cost", asked.Value.Metric, asked.From);
        else if (type == "nssa" && settings["summaries"] is null)
            settings.Set("default-type", device.IsCisco || isOspf6d ? "none" : "summary");
        else if (asked is not null)
            asked.From.Differs("Pawl gives this area only the summary default route, and none of type 7.");
        if (settings.Text("default-type") != "none")
            settings.Default("default-cost", 1);
    }
}
