using System.Text.Json.Serialization;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Configuration;

/// <summary>
/// Matches the routes inside <paramref name="Prefix"/> whose length lies between the two bounds, and that have one value of each list
/// that is not empty.
/// </summary>
public sealed record FilterRule(bool Permit, Prefix Prefix, int MinLength, int MaxLength)
{
    /// <summary>In the file it is a part of the rule before it, which lists several prefixes or says <c>any</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsFurtherPrefix { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<string> Protocols { get; init; }

    /// <summary>Names and patterns. One that names no edge stands for that link on every edge.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<InterfaceName> Links { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<uint> Tags { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<RouteType> RouteTypes { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public MetricChange? Set { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Description { get; init; }

    public bool Matches(in RouteFacts route) =>
        route.Prefix.Length >= MinLength && route.Prefix.Length <= MaxLength && Prefix.Contains(route.Prefix.Address)
        && (Protocols.Count == 0 || Protocols.Span.Contains(route.Protocol!))
        && (Tags.Count == 0 || Tags.Span.Contains(route.Tag))
        && (RouteTypes.Count == 0 || (route.Type is { } type && RouteTypes.Span.Contains(type)))
        && (Links.Count == 0 || LeavesByLink(route.NextHops));

    private bool LeavesByLink(ValueList<NextHop> hops) => Links.Any(link =>
        hops.Any(hop => hop.Interface.Matches(link.Edge == EdgeName.Default ? link with { Edge = hop.Interface.Edge } : link)));
}

/// <summary>The values that replace a route's own. What is null stays.</summary>
public sealed record MetricChange(uint? Metric = null, int? MetricType = null, uint? Tag = null)
{
    public ExternalMetric Apply(ExternalMetric before) => new(Metric ?? before.Metric, MetricType ?? before.MetricType, Tag ?? before.Tag);

    public override string ToString() => string.Join(", ",
        new[] { ("metric", Metric), ("metric-type", (uint?)MetricType), ("tag", Tag) }
            .Where(part => part.Item2 is not null).Select(part => $"{part.Item1} {part.Item2}"));
}
