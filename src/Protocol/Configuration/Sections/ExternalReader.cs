using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads one router's <c>static-routes</c>, <c>redistribute</c> and <c>default-route</c>.</summary>
internal static class ExternalReader
{
    public static readonly string[] Known = ["static-routes", "redistribute", "default-route"];

    private static readonly string[] MetricKeys = ["metric", "metric-type", "tag"];

    public static ExternalConfiguration Read(Section router, ValueList<AreaConfiguration> areas)
    {
        var protocols = areas.SelectMany(area => area.Interfaces).Select(rule => rule.Protocol).DefaultIfEmpty().ToHashSet();
        var sources = router["redistribute"]?.Section("connected", "kernel", "announced");
        var externals = new ExternalConfiguration
        {
            Static = ReadStatics(router["static-routes"], protocols),
            Connected = ReadSource(sources?["connected"]),
            Kernel = ReadSource(sources?["kernel"]),
            Announced = FilterReader.Read(sources?["announced"]?.Section("filter")?["filter"]),
            DefaultRoute = router["default-route"]?.Section(["always", "protocols", .. MetricKeys]) is { } section
                ? new(ReadMetric(section), section["always"]?.Boolean() ?? false)
                {
                    Protocols = Inherited.ReadProtocols(section["protocols"]),
                }
                : null,
        };
        if (externals.HasSources() && areas.Count > 0 && areas.All(area => area.Type == AreaType.Stub))
        {
            (router["redistribute"] ?? router["default-route"] ?? router["static-routes"])!.Error(
                "the router has only stub areas, and those carry no external routes. "
                + "Make one an NSSA, or advertise nothing: a static route takes `advertise: false`.");
        }

        return externals;
    }

    private static ExternalMetric ReadMetric(Section section) => new(
        section["metric"]?.Number(0, Lsa.Unreachable - 1) ?? ExternalMetric.Default.Metric,
        (int?)section["metric-type"]?.Number(1, 2) ?? ExternalMetric.Default.MetricType,
        section["tag"]?.Number(0, uint.MaxValue) ?? 0);

    private static Redistribution? ReadSource(Field? field) =>
        field?.Section(["filter", .. MetricKeys]) is { } section ? new(ReadMetric(section), FilterReader.Read(section["filter"])) : null;

    private static ValueList<StaticRoute> ReadStatics(Field? list, HashSet<RoutingProtocol> protocols)
    {
        Dictionary<Prefix, int> lines = [];
        List<StaticRoute> routes = [];
        foreach (var field in list?.Items("a static route") ?? [])
        {
            if (ReadStatic(field) is not { } route)
                continue;
            if (!field.Report.HasErrors && protocols.All(protocol => protocol.Family != route.Prefix.Family))
            {
                field.Error($"this route is of {route.Prefix.Family.Name()}, which none of the router's protocols routes. Add "
                    + $"`{(route.Prefix.Family == IpFamily.Ipv6 ? "ospfv3" : "ospfv2")}` to `protocols`, or remove it.");
            }

            if (lines.TryAdd(route.Prefix, field.At.Line))
                routes.Add(route);
            else
                field.Error($"duplicate route: its prefix is also on line {lines[route.Prefix]}. For several gateways, give `via` a list.");
        }

        return routes.ToValueList();
    }

    private static StaticRoute? ReadStatic(Field field)
    {
        var section = field.Section(["prefix", "via", "blackhole", "advertise", .. MetricKeys]);
        if (section?.Require("prefix", "192.0.2.0/24")?.Network() is not { } prefix)
            return null;
        if (!prefix.IsRoutable)
            section["prefix"]!.Reject(
                "`prefix` lies among the loopback, multicast or reserved addresses, which are not routed. Remove it.");

        var via = section["via"];
        var gateways = via?.OneOrMore("a gateway") ?? [];
        var blackhole = section["blackhole"]?.Boolean() ?? false;
        var advertise = section["advertise"]?.Boolean() ?? true;
        if (via is not null && blackhole)
            via.Error("a blackhole has no gateway. Remove `via` or `blackhole`.");
        else if (via is not null && gateways is [])
            via.Error("`via` is empty. Give it a gateway, or remove it.");
        else if (via is null && !blackhole && !advertise)
            field.Error("this route is neither installed nor advertised. Add `via` or `blackhole: true`, or remove `advertise: false`.");

        foreach (var item in gateways.Where(item => item.Gateway() is { } gateway && gateway.Family != prefix.Family))
            item.Reject($"the gateway of an {prefix.Family.Name()} route must be an {prefix.Family.Name()} address. Correct it.");

        var metric = ReadMetric(section);
        return new(
            prefix, [.. gateways.Select(item => item.Gateway()).OfType<IpAddress>().Distinct()], blackhole, advertise ? metric : null);
    }
}
