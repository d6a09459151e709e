using System.Collections.Immutable;
using Pawl.Import.Model;
using Pawl.Import.Policies;

namespace Pawl.Import.Bird;

/// <summary>What is known of the routes that a filter is evaluated for.</summary>
/// <param name="Source">As in <c>RTS_STATIC</c>.</param>
/// <param name="Protocol">The name of the protocol that they come from.</param>
/// <param name="Destination">As in <c>RTD_BLACKHOLE</c>; null if it varies.</param>
internal sealed record RouteFacts(Match Known, string Source, string Protocol, string? Destination = null)
{
    public PrefixRange Prefixes => Known.Prefixes!.Value;
}

/// <summary>One of BIRD's own constants, such as <c>RTS_STATIC</c>.</summary>
internal sealed record Keyword(string Name);

/// <summary>A property of a route that is known only when Pawl runs, such as <c>net</c>.</summary>
internal sealed record Unknown(string Attribute);

/// <summary>Its members are values, prefix ranges and ranges of numbers.</summary>
internal sealed class ValueSet(List<object> members)
{
    public List<object> Members => members;
}

internal enum Flow
{
    Running,
    Returned,
    Accepted,
    Rejected,
}

/// <summary>Where a filter has got to with some routes, and what it has set on them.</summary>
internal sealed record RouteState
{
    /// <summary>BIRD's metric for an external on which no filter sets one.</summary>
    private const uint DefaultMetric = 10_000;

    public static readonly RouteState Rejected = new() { Flow = Flow.Rejected };

    public Flow Flow { get; init; }

    /// <summary>Of the last expression.</summary>
    public object? Value { get; init; }

    public ImmutableDictionary<string, object> Variables { get; init; } = ImmutableDictionary<string, object>.Empty;

    public uint? Metric1 { get; init; }

    public uint? Metric2 { get; init; }

    public uint? Tag { get; init; }

    public uint? KernelMetric { get; init; }

    public IpAddress? SourceAddress { get; init; }

    /// <summary>Type 1 only if that metric alone is set.</summary>
    public Export? Exported => Flow != Flow.Accepted ? null
        : Metric1 is { } metric && Metric2 is null ? new(metric, 1, Tag ?? 0)
        : new(Metric2 ?? DefaultMetric, 2, Tag ?? 0);
}
