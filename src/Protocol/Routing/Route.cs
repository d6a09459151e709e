using System.Text.Json.Serialization;

namespace Pawl.Protocol.Routing;

/// <summary>RFC 2328 §11, in order of preference.</summary>
public enum RouteType
{
    IntraArea,
    InterArea,
    [JsonStringEnumMemberName("external-1")]
    External1,
    [JsonStringEnumMemberName("external-2")]
    External2,
}

/// <param name="Cost">For <see cref="RouteType.External2"/>, the external metric alone.</param>
/// <param name="InternalCost">For an external route, the cost to its boundary router or forwarding address.</param>
public sealed record Route(
    Prefix Prefix, RouteType Type, uint Cost, ValueList<NextHop> NextHops, AreaId? Area, uint? InternalCost, uint? Tag);
