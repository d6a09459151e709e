using Pawl.Import.Model;
using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Bird;

/// <summary>A route of <c>protocol static</c>, and the commands in its braces.</summary>
internal sealed record ParsedRoute(StaticRoute Route, string Destination, Step Commands)
{
    /// <summary>What Pawl could not do if it had to install the route.</summary>
    public string? Obstacle { get; init; }

    public static ParsedRoute Read(OptionReader option, Symbols symbols)
    {
        option.Expect("route");
        var route = new StaticRoute(option.Network()).From(option.Line);
        var destination = option.TakeAny("blackhole", "drop") ? "RTD_BLACKHOLE"
            : option.TakeAny("unreachable", "reject") ? "RTD_UNREACHABLE"
            : option.Take("prohibit") ? "RTD_PROHIBIT"
            : "RTD_UNICAST";
        var obstacle = destination is "RTD_UNREACHABLE" or "RTD_PROHIBIT"
            ? "Pawl discards what takes this route, without an ICMP error."
            : null;
        if (destination == "RTD_UNICAST" && option.TextAt(0) != "via")
            throw new UnreadableException("Pawl's static routes have a gateway on a link, a device, or discard. This one does not");
        while (option.Take("via"))
        {
            ReadNextHop(option, route, symbols.Names);
            while (!option.AtEnd && option.TextAt(0) is not ("via" or "{"))
            {
                if (option.Next().Text != "onlink" || route.Device is null)
                    obstacle = "Pawl's static routes have no weight, BFD or label, and `onlink` only with a device. It is written without.";
            }
        }

        var commands = option.Last(option.AtEnd ? new Steps([]) : new FilterParser(option).Step());
        return new(route, destination, commands) { Obstacle = obstacle };
    }

    public RouteFacts Facts(string protocol) => new(
        new() { Prefixes = PrefixRange.Exactly(Route.Prefix), Link = Route.Discards ? "" : Route.Device },
        "RTS_STATIC", protocol, Destination);

    private static void ReadNextHop(OptionReader option, StaticRoute route, LinkNames names)
    {
        var hop = option.Value();
        var zone = option.Take("%") ? option.Next() : null;
        var device = hop as string ?? zone?.Value as string ?? zone?.Text ?? (option.Take("dev") ? option.Text() : null);
        device = device is null ? null : names.Of(device);
        if (!route.Discards && device != route.Device)
            throw new UnreadableException("a static route in Pawl has one device");
        route.Device = device;
        if (hop is IpAddress gateway)
            route.Gateways.Add(gateway);
        else if (device is null)
            throw new UnreadableException("a gateway is missing");
    }
}
