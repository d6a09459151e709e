using Pawl.Protocol.Routing;

namespace Pawl.Protocol.WhatIf;

/// <summary>Two routers that are neighbors, on a link or on a LAN.</summary>
public readonly record struct RouterPair(RouterId Near, RouterId Far);

/// <summary>What is supposed to happen, all at once.</summary>
public sealed record Scenario
{
    /// <summary>
    /// Every link between the two loses its carrier. On a LAN that has further routers, only the first of the two leaves.
    /// </summary>
    public ValueList<RouterPair> Cuts { get; init; }

    /// <summary>These vanish. Their neighbors' links stay up.</summary>
    public ValueList<RouterId> Down { get; init; }

    /// <summary>The first of each pair gives its links toward the second this cost.</summary>
    public ValueList<(RouterPair Link, ushort Cost)> Costs { get; init; }
}

/// <param name="Router">Null where the destination, or a forwarding address, is on the link itself.</param>
/// <param name="Address">The gateway, where the database has it. OSPFv3 tells that only to those on the link.</param>
/// <param name="Link">On this router the interface's name; on another, its address or its interface ID. Null for a stub network.</param>
public readonly record struct ForecastHop(RouterId? Router, IpAddress? Address, string? Link);

/// <param name="Cost">For an external of type 2, the external metric alone.</param>
public sealed record ForecastRoute(RouteType Type, uint Cost, ValueList<ForecastHop> NextHops);

/// <summary>A route that differs. Null is no route.</summary>
public sealed record ForecastChange(Prefix Prefix, ForecastRoute? Before, ForecastRoute? After);
