using System.Text.Json.Serialization;

namespace Pawl.Protocol.Routing;

/// <summary>The path types of RFC 2328 §11 and RFC 3101, and the two kinds of route that a router makes for itself.</summary>
public enum RouteType
{
    IntraArea,
    InterArea,
    [JsonStringEnumMemberName("external-1")]
    External1,
    [JsonStringEnumMemberName("external-2")]
    External2,
    [JsonStringEnumMemberName("nssa-1")]
    Nssa1,
    [JsonStringEnumMemberName("nssa-2")]
    Nssa2,

    /// <summary>Drops what lies in a range that this router advertises, and in none of the range's networks.</summary>
    Discard,
    Static,
}

/// <param name="Cost">For an external of type 2, the external metric alone.</param>
/// <param name="NextHops">None if the route discards what it matches.</param>
/// <param name="InternalCost">For an external route, the cost to its boundary router or forwarding address.</param>
public sealed record Route(
    Prefix Prefix, RouteType Type, uint Cost, ValueList<NextHop> NextHops, AreaId? Area, uint? InternalCost, uint? Tag)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }

    /// <summary>The kernel forwards by it. Null if that is not known.</summary>
    public bool? Installed { get; init; }

    /// <summary>Why it is not installed, or what it displaces.</summary>
    public string? Hint { get; init; }
}
