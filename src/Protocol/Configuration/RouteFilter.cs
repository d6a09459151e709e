using System.Text.Json.Serialization;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Configuration;

/// <summary>What a filter can see of a route.</summary>
/// <param name="Protocol">One of <see cref="RouteProtocols"/>. Null for a kernel route on an edge of release 0.1.0.</param>
public readonly record struct RouteFacts(
    Prefix Prefix, string? Protocol, ValueList<NextHop> NextHops = default, uint Tag = 0, RouteType? Type = null);

/// <summary>The first rule that matches decides. What none matches passes only a filter that has no rule to permit.</summary>
public readonly record struct RouteFilter(ValueList<FilterRule> Rules)
{
    /// <summary>Its key under <c>filters</c>; null if it is written where it is used.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Name { get; init; }

    /// <summary>Whether it asks of a kernel route more than its prefix and tag.</summary>
    public bool NeedsPaths() => Rules.Any(rule => rule.Protocols.Count + rule.Links.Count > 0);

    public FilterVerdict Judge(in RouteFacts route)
    {
        var onlyDenies = true;
        var number = 0;
        foreach (var rule in Rules)
        {
            number += rule.IsFurtherPrefix ? 0 : 1;
            if (rule.Matches(route))
                return new(rule.Permit, rule, number);
            onlyDenies &= !rule.Permit;
        }

        return new(onlyDenies, null, 0);
    }
}

/// <param name="Rule">The one that decided; null if none matched.</param>
/// <param name="Number">That rule's place in the list as it is written, from 1.</param>
public readonly record struct FilterVerdict(bool Passes, FilterRule? Rule, int Number)
{
    /// <summary>Null if the route is refused.</summary>
    public ExternalMetric? Apply(ExternalMetric metric) => !Passes ? null : Rule?.Set?.Apply(metric) ?? metric;
}
