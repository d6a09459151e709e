using Pawl.Interfaces.Grains;
using Pawl.Protocol.Routing;
using Pawl.Protocol.WhatIf;

namespace Pawl.Management.WhatIf;

// Scripts depend on these names, as on those in Rows.cs.

/// <summary>Routers go by their IDs or their names.</summary>
/// <param name="Cut">Each as <c>ROUTER,ROUTER</c>.</param>
/// <param name="Cost">Each as <c>ROUTER,ROUTER=COST</c>.</param>
/// <param name="Config">A file for this router.</param>
/// <param name="SinglePoints">Try every link and every router in turn, in place of all the rest.</param>
public sealed record WhatIfRequest(
    IReadOnlyList<string>? Cut = null,
    IReadOnlyList<string>? Down = null,
    IReadOnlyList<string>? Cost = null,
    ConfigurationSource? Config = null,
    bool SinglePoints = false);

/// <summary>The reply is an array of these, each sent as soon as it is ready.</summary>
/// <param name="Done">How many of <paramref name="Total"/> steps have been made, with this one.</param>
/// <param name="Notes">What was assumed, and where knowledge ends.</param>
public sealed record WhatIfPart(
    int Done, int Total, IReadOnlyList<WhatIfRow> Changes, IReadOnlyList<SinglePointRow> SinglePoints, IReadOnlyList<string> Notes);

public enum RouteFate
{
    Lost,
    New,
    Changed,
}

public sealed record WhatIfRow(
    RouterId RouterId, Prefix Prefix, RouteFate Change, WhatIfRoute? Before, WhatIfRoute? After, RoutingProtocol Protocol, string? HostName)
{
    internal static WhatIfRow Of(RouterId router, ForecastChange change, RoutingProtocol protocol, RouterNames names) => new(
        router,
        change.Prefix,
        change.After is null ? RouteFate.Lost : change.Before is null ? RouteFate.New : RouteFate.Changed,
        WhatIfRoute.Of(change.Before, names),
        WhatIfRoute.Of(change.After, names),
        protocol,
        names.Of(router));
}

/// <param name="NextHops">None if it discards what it matches.</param>
public sealed record WhatIfRoute(RouteType Type, uint Cost, IReadOnlyList<WhatIfHop> NextHops)
{
    internal static WhatIfRoute? Of(ForecastRoute? route, RouterNames names) => route is null ? null : new(
        route.Type,
        route.Cost,
        [.. route.NextHops.Select(hop => new WhatIfHop(hop.Router, hop.Router is { } id ? names.Of(id) : null, hop.Address, hop.Link))]);
}

/// <inheritdoc cref="ForecastHop"/>
public sealed record WhatIfHop(RouterId? RouterId, string? HostName, IpAddress? Address, string? Link);

/// <param name="Cut">The two ends, if it is a link.</param>
/// <param name="Down">The router, if it is one.</param>
/// <param name="Routers">Those that are cut off.</param>
/// <param name="Prefixes">Those that are lost, beside the link's or the router's own.</param>
/// <param name="Message">The link or the router, by name.</param>
public sealed record SinglePointRow(
    IReadOnlyList<RouterId>? Cut,
    RouterId? Down,
    IReadOnlyList<RouterId> Routers,
    IReadOnlyList<Prefix> Prefixes,
    RoutingProtocol Protocol,
    string Message);
