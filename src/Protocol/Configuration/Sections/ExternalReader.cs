using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads what one router brings into OSPF: <c>static-routes</c>, <c>redistribute</c> and <c>default-route</c>.</summary>
internal static class ExternalReader
{
    public static readonly string[] Known = ["static-routes", "redistribute", "default-route"];

    private static readonly string[] SourceKeys = ["filter", .. FilterReader.MetricKeys];

    private static readonly string[] DefaultKeys = ["always", "protocols", "forwarding-address", .. FilterReader.MetricKeys];

    public static ExternalConfiguration Read(Section router, ValueList<AreaConfiguration> areas, FilterReader filters)
    {
        var sources = router["redistribute"]?.Section("connected", "kernel", "static", "announced", "summaries");
        var statics = ReadSource(sources?["static"]?.Section(SourceKeys), filters);
        var externals = new ExternalConfiguration
        {
            Static = new StaticRouteReader(areas, statics?.Metric ?? ExternalMetric.Default).Read(router["static-routes"]),
            StaticFilter = statics?.Filter ?? default,
            Connected = ReadSource(sources?["connected"]?.Section([.. SourceKeys, "ospf-links"]), filters),
            Kernel = ReadSource(sources?["kernel"]?.Section([.. SourceKeys, "forwarding-address"]), filters),
            Announced = filters.Read(sources?["announced"]?.Section("filter")?["filter"], FilterUse.Redistribution),
            Summaries = ReadSummaries(sources?["summaries"]),
            DefaultRoute = router["default-route"]?.Section(DefaultKeys) is { } section
                ? new(ReadMetric(section), section["always"]?.Boolean() ?? false)
                {
                    Protocols = Inherited.ReadProtocols(section["protocols"]),
                    Forwarding = ReadSwitch(section["forwarding-address"]),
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

    private static ExternalMetric ReadMetric(Section section) => FilterReader.ReadChange(section).Apply(ExternalMetric.Default);

    private static Redistribution? ReadSource(Section? section, FilterReader filters) => section is null
        ? null
        : new(ReadMetric(section), filters.Read(section["filter"], FilterUse.Redistribution))
        {
            Forwarding = ReadSwitch(section["forwarding-address"]),
            OspfLinks = ReadSwitch(section["ospf-links"]),
        };

    /// <summary>The protocols that a setting is on for: <c>true</c>, <c>false</c> or a list.</summary>
    private static ValueList<RoutingProtocol> ReadSwitch(Field? field) =>
        field?.Node is ListNode ? Inherited.ReadProtocols(field) ?? [] : field?.Boolean() == true ? [.. RoutingProtocols.All] : [];

    private static ValueList<ExternalSummary> ReadSummaries(Field? list) =>
    [
        .. list.ByPrefix("summary", ["prefix", "advertise", "discard", .. FilterReader.MetricKeys]).Select(item =>
        {
            var (prefix, section) = item;
            if (prefix.Length == 0 || !prefix.IsRoutable)
                section["prefix"]!.Reject("a summary needs a unicast prefix that is longer than 0. For a default, use `default-route`.");
            return new ExternalSummary(
                prefix, section["advertise"]?.Boolean() ?? true, section["discard"]?.Boolean() ?? true, FilterReader.ReadChange(section));
        }),
    ];
}
