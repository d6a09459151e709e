using Pawl.Import.Model;
using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary>Evaluates a process's redistribution and filters. What cannot be evaluated is not advertised.</summary>
internal sealed class ExternalBuilder(Device device, Process process)
{
    private const string Nothing = "Nothing is redistributed by this line.";

    /// <summary>The numbers under which FRR installs each protocol's routes.</summary>
    private static readonly Dictionary<string, byte> KernelProtocols = new()
    {
        ["babel"] = 42,
        ["bgp"] = 186,
        ["isis"] = 187,
        ["rip"] = 189,
        ["ripng"] = 190,
        ["nhrp"] = 191,
        ["eigrp"] = 192,
        ["openfabric"] = 197,
    };

    private readonly Instance _instance = process.Instance;
    private readonly ExternalLines _lines = process.Externals;
    private readonly Effort _effort = device.Router.Effort;
    private readonly IpFamily _family = process.Instance.Protocol.Family;

    private Match AnyRoute => Match.Of(PrefixRange.All(_family));

    public void Build()
    {
        // As seen of FRR 8.4: ospf6d redistributes OSPF's own links too, and sets no forwarding address.
        var isOspf6d = !device.IsCisco && _instance.Protocol == RoutingProtocol.Ospfv3;
        _instance.RedistributesOspfLinks = isOspf6d;
        _instance.SetsForwardingAddresses = !isOspf6d;
        if (Evaluate("connected", AnyRoute with { Tag = 0 }) is { } connected)
            _instance.Connected = new Policy<Export?>(connected).From(_lines.Redistributed["connected"].From);
        Statics();
        Kernel();
        DefaultRoute();
        Summaries();
        Install();
        foreach (var area in process.Areas.Values)
        {
            area.Area.Import = AreaFilter(area.Imports);
            area.Area.Export = AreaFilter(area.Exports);
        }
    }

    private Decision<Export?>? Evaluate(string source, Match known)
    {
        if (!_lines.Redistributed.TryGetValue(source, out var command))
            return null;
        try
        {
            if (_lines.UnreadList is { } unread)
                throw new UnreadableException("a distribute list is not understood", unread);
            var lists = _lines.Lists.Where(list => !list.IsInward && (list.Source ?? source) == source);
            var passes = lists.Aggregate(Classful(command, known), (all, list) => all.And(() => Passes(list, known, command.From)));
            var usual = command.Changes.Over(new(MetricOf(source, command), 2, known.Tag ?? 0));
            return passes.Then(so => so ? Mapped(command, known, usual) : _effort.Always<Export?>(null));
        }
        catch (UnreadableException unreadable)
        {
            unreadable.Blame(command.From, Nothing);
            return null;
        }
    }

    private uint MetricOf(string source, Redistribution command)
    {
        if (_lines.DefaultMetric is not { } given || command.Changes.Metric is not null || (device.IsCisco && source == "connected"))
            return device.IsCisco && source == "bgp" ? 1u : 20u;
        command.From.Needs(given.From);
        return given.Value;
    }

    private Decision<Export?> Mapped(Redistribution command, Match known, Export usual) => command.RouteMap is null
        ? _effort.Always<Export?>(usual)
        : device.Lists.Apply(command.RouteMap, known, _effort, command.From).Select(changes => changes?.Over(usual));

    private Decision<bool> Classful(Redistribution command, Match known)
    {
        if (command.HasSubnets || _instance.Protocol != RoutingProtocol.Ospfv2)
            return _effort.Always(true);
        command.From.Note(
            "without `subnets`, only whole class A, B and C networks pass. If this IOS implies the word, add it and import again.");
        return _effort.Test(known, Class("0.0.0.0/1", 8), Class("128.0.0.0/2", 16), Class("192.0.0.0/3", 24));

        static Match Class(string prefix, int length) => Match.Of(PrefixRange.Inside(Prefix.Parse(prefix)) with { Longest = length });
    }

    private Decision<bool> Passes(DistributeList list, Match known, Statement user)
    {
        user.Needs(list.From);
        return list.List is { } name
            ? device.Lists.Test(name, known, _effort, user)
            : device.Lists.Apply(list.RouteMap!, known, _effort, user).Select(changes => changes is not null);
    }

    /// <summary>The routes are all known, so the policy is applied now. A default route needs <c>default-information</c>.</summary>
    private void Statics()
    {
        if (!_lines.Redistributed.TryGetValue("static", out var command))
            return;

        var routes = device.Router.Statics.FindAll(route => route.Prefix.Family == _family && route.Prefix.Length > 0);
        if (routes.Count == 0)
            command.From.Idle("these files have no static route that this would advertise. If staticd.conf has some, import it too.");
        else
            _instance.From(command.From);
        foreach (var route in routes)
        {
            var link = route.Discards ? "Null0" : route.Device ?? LinkTo(route.Gateways[0]);
            var decision = Evaluate("static", new() { Prefixes = PrefixRange.Exactly(route.Prefix), Tag = route.Tag, Link = link });
            if (decision is { Rules.Count: > 1 })
                route.Origins[0].Differs("the policy tests this route's link, which the files do not show. It is not advertised.");
            else if (decision?.Only is { } export)
                route.Exports[_instance.Protocol] = export;
        }
    }

    /// <summary>Null if the files do not show it.</summary>
    private string? LinkTo(IpAddress gateway)
    {
        var link = device.Interfaces.Values.FirstOrDefault(it => it.Addresses.Exists(own => own.Value.Network.Contains(gateway)));
        return link is null ? null : device.Names.Renamed(link.Name) ?? (device.IsCisco ? CiscoInterface.ShortName(link.Name) : link.Name);
    }

    /// <summary>To Pawl, the routes of FRR's other daemons are kernel routes too, so each needs a rule.</summary>
    private void Kernel()
    {
        var known = AnyRoute with { Tag = 0 };
        var none = _effort.Always<Export?>(null);
        var decision = Evaluate("kernel", known) ?? none;
        List<Statement> origins = [];
        foreach (var (source, command) in _lines.Redistributed.Where(it => it.Key is not ("connected" or "static")))
        {
            origins.Add(command.From);
            if (source != "kernel")
            {
                command.From.Note(
                    $"Pawl takes these from the kernel's routes of protocol {source}, so a daemon on this host must install them.");
            }
        }

        try
        {
            foreach (var (source, number) in KernelProtocols.Where(it => device.OtherProtocols.Contains(it.Key)
                || _lines.Redistributed.ContainsKey(it.Key)))
            {
                var own = Evaluate(source, known) ?? none;
                var rest = decision;
                decision = _effort.Test(known, new Match { Protocol = number }).Then(so => so ? own : rest);
            }

            _instance.Kernel = origins.Count == 0 ? null : new Policy<Export?>(decision).From(origins);
        }
        catch (UnreadableException unreadable)
        {
            origins.ForEach(origin => unreadable.Blame(origin, Nothing));
        }
    }

    private void DefaultRoute()
    {
        if (_lines.Default is not { } command)
            return;
        try
        {
            // IOS tags it with the process's number, and uses a route map as a condition on other routes.
            if (device.IsCisco && command.RouteMap is not null)
                throw new UnreadableException("Pawl cannot make the default route depend on other routes");
            var tag = device.IsCisco && uint.TryParse(process.Id, out var id) ? id : 0;
            var usual = command.Changes.Over(new(device.IsCisco || command.IsAlways ? 1u : 10u, 2, tag));
            if (Mapped(command, new() { Prefixes = PrefixRange.Exactly(Prefix.Default(_family)), Tag = 0 }, usual).Only is { } export)
                _instance.DefaultRoute = export.WriteTo(new Map().Set("always", command.IsAlways ? true : null), Export.PawlsDefault)
                    .From(command.From);
            else
                _instance.From(command.From);
        }
        catch (UnreadableException unreadable)
        {
            unreadable.Blame(command.From, "No default route is advertised.");
        }
    }

    private void Summaries()
    {
        _instance.Summaries.AddRange(_lines.Summaries);
        var areas = _instance.AttachedAreas();
        foreach (var summary in _lines.Summaries)
        {
            if (!device.IsCisco)
            {
                if (summary["advertise"] is null)
                    summary.Default("metric", _lines.DefaultMetric?.Value ?? 20).Default("metric-type", 2).Set("discard", false);
                continue;
            }

            // On IOS it also covers what a border router translates.
            foreach (var nssa in areas.Where(area => areas.Count > 1 && area.Settings.Text("type") == "nssa"))
            {
                nssa.ExternalRanges.Add(new Map().From(summary.Origins)
                    .Set("prefix", summary.Text("prefix")).Set("advertise", summary.Text("advertise")).Set("tag", summary.Text("tag")));
            }

            if (summary["advertise"] is null)
                summary.Origins[0].Note("IOS gives a summary the lowest metric of its routes. Set `metric` if Pawl's is to be the same.");
        }
    }

    /// <summary>A router that installed nothing would be cut off, so a filter that cannot be read passes all.</summary>
    private void Install()
    {
        var lists = _lines.Lists.FindAll(list => list.IsInward);
        var map = device.InstallMaps.GetValueOrDefault(_family);
        List<Statement> origins = [.. lists.Select(list => list.From), .. map is null ? [] : new[] { map.From }];
        try
        {
            var passes = lists.Aggregate(_effort.Always(true), (all, list) => all.And(() => Passes(list, AnyRoute, list.From)));
            if (map is not null)
            {
                var mapped = device.Lists.Apply(map.Value, AnyRoute, _effort, map.From);
                passes = mapped.Select(changes => changes is not null);
                var sources = mapped.Values.OfType<RouteChanges>().Select(changes => changes.Source).Distinct().ToList();
                if (sources is [{ } only] && only.Family == _family)
                    _instance.SourceAddress = new(only, map.From);
                else if (sources.Exists(source => source is not null))
                    map.From.Differs(
                        "Pawl has one `kernel.source-address` for all routes, and this sets several or only some. None is set.");
            }

            _instance.Install = origins.Count == 0 ? null : new Policy<bool>(passes).From(origins);
        }
        catch (UnreadableException unreadable)
        {
            origins.ForEach(origin => unreadable.Blame(origin, "Every route is installed."));
        }
    }

    private Policy<bool>? AreaFilter(List<Given<ListName>> lists)
    {
        var passes = _effort.Always(true);
        foreach (var (name, line) in lists)
        {
            try
            {
                passes = passes.And(() => device.Lists.Test(name, AnyRoute, _effort, line));
            }
            catch (UnreadableException unreadable)
            {
                unreadable.Blame(line, "No summary passes here.");
                passes = _effort.Always(false);
            }
        }

        return lists.Count == 0 ? null : new Policy<bool>(passes).From(lists.Select(list => list.From));
    }
}
