using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads one router's <c>static-routes</c>.</summary>
/// <param name="usual">What a route is advertised with, unless it says otherwise.</param>
internal sealed class StaticRouteReader(ValueList<AreaConfiguration> areas, ExternalMetric usual)
{
    private static readonly string[] Known =
        ["prefix", "via", "device", "blackhole", "distance", "advertise", "description", "forwarding-address", .. FilterReader.MetricKeys];

    private readonly List<InterfaceRule> _rules = [.. areas.SelectMany(area => area.Interfaces)];

    public ValueList<StaticRoute> Read(Field? list)
    {
        var families = _rules.Select(rule => rule.Protocol).DefaultIfEmpty().Select(protocol => protocol.Family).ToHashSet();
        Dictionary<(Prefix, byte), int> lines = [];
        List<StaticRoute> routes = [];
        foreach (var field in list?.Items("a static route") ?? [])
        {
            if (ReadOne(field) is not { } route)
                continue;
            if (!field.Report.HasErrors && !families.Contains(route.Prefix.Family))
            {
                field.Error($"this route is of {route.Prefix.Family.Name()}, which none of the router's protocols routes. Add "
                    + $"`{(route.Prefix.Family == IpFamily.Ipv6 ? "ospfv3" : "ospfv2")}` to `protocols`, or remove it.");
            }

            if (route.IsFloating() && _rules.Select(rule => rule.Protocol).Distinct().Count(it => it.Family == route.Prefix.Family) > 1)
                field.Warn("ospfv2 and ospfv3-ipv4 each decide alone, so this route gives way only to what ospfv2 has learned.");

            var key = (route.Prefix, route.Distance ?? 1);
            if (lines.TryAdd(key, field.At.Line))
            {
                routes.Add(route);
                continue;
            }

            field.Error($"duplicate route: its prefix is also on line {lines[key]}. For several gateways, give `via` a list; "
                + "for a fall-back, give it a higher `distance`.");
        }

        return routes.ToValueList();
    }

    private static ValueList<IpAddress> ReadGateways(Field? via, Prefix prefix, bool hasDevice)
    {
        var items = via?.OneOrMore("a gateway") ?? [];
        if (via is not null && items is [])
            via.Error("`via` is empty. Give it a gateway, or remove it.");

        List<IpAddress> gateways = [];
        foreach (var item in items)
        {
            var isLinkLocal =
                item.Node is ScalarNode scalar && IpAddress.TryParse(scalar.Text.Trim(), out var given) && given.IsIpv6LinkLocal;
            if (isLinkLocal && !hasDevice)
                item.Reject("a gateway in fe80::/10 may be on any link. Add `device`.");
            else if ((isLinkLocal ? item.HostAddress() : item.Gateway()) is not { } gateway)
                continue;
            else if (gateway.Family != prefix.Family)
                item.Reject($"the gateway of an {prefix.Family.Name()} route must be an {prefix.Family.Name()} address. Correct it.");
            else
                gateways.Add(gateway);
        }

        return [.. gateways.Distinct()];
    }

    private StaticRoute? ReadOne(Field field)
    {
        var section = field.Section(Known);
        if (section?.Require("prefix", "192.0.2.0/24")?.Network() is not { } prefix)
            return null;
        section["prefix"]!.RequireRoutable(prefix);

        var way = section["via"] ?? section["device"];
        var blackhole = section["blackhole"]?.Boolean() ?? false;
        var advertise = section["advertise"]?.Boolean() ?? true;
        if (way is not null && blackhole)
            way.Error($"a blackhole has no gateway and no device. Remove {way.Label} or `blackhole`.");
        else if (way is null && !blackhole && !advertise)
            field.Error("this route is neither installed nor advertised. Add `via` or `blackhole: true`, or remove `advertise: false`.");

        var metric = FilterReader.ReadChange(section).Apply(usual);
        return new(prefix, ReadGateways(section["via"], prefix, section["device"] is not null), blackhole, advertise ? metric : null)
        {
            Device = ReadDevice(section["device"]),
            Distance = (byte?)section["distance"]?.Number(1, byte.MaxValue),
            HidesGateway = section["forwarding-address"]?.Boolean() == false,
            Description = section["description"]?.Description(),
        };
    }

    /// <summary>A router that has one edge need not name it.</summary>
    private InterfaceName? ReadDevice(Field? field)
    {
        var device = field?.Parse<InterfaceName>(
            text => InterfaceName.TryParse(text, out var name) && InterfaceReader.IsDevice(name.Link) && !name.IsPattern ? name : null,
            $"is no device. Write one as in `eth0` or `EDGE/eth0`, and no pattern. {InterfaceReader.DeviceRule}");
        var edges = _rules.Select(rule => rule.Pattern.Edge).Distinct().ToList();
        if (device is not { } named || edges is [] || edges.Contains(named.Edge))
            return device;
        if (named.Edge == EdgeName.Default && edges is [var only])
            return named with { Edge = only };
        field!.Reject($"`device` is on none of the edges that have the router's interfaces. Write it as in `{edges[0]}/eth0`.");
        return null;
    }
}
