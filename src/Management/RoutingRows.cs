using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Management;

// Scripts depend on these names, as on those in Rows.cs.

/// <param name="Hint">Why it is not advertised, if it is not.</param>
public sealed record AnnouncementRow(string Router, Prefix Prefix, string Source, uint Metric, int MetricType, uint Tag, string? Hint);

/// <summary>The body of <c>announce</c>, and with prefixes alone of <c>withdraw</c>.</summary>
public sealed record AnnounceRequest(IReadOnlyList<string> Prefixes, uint? Metric = null, int? MetricType = null, uint? Tag = null);

public sealed record DrainRequest(bool Drained);

/// <summary>A <see cref="RouteExplanation"/>.</summary>
public sealed record ExplanationRow(
    string Router, Prefix Prefix, RouteRow? Route, bool Filtered, bool Originated, IReadOnlyList<CandidateRow> Candidates,
    IReadOnlyList<PolicyNote>? Policy = null, IReadOnlyList<Advertisement>? Advertised = null)
{
    /// <summary>The time that was asked for. Null for the present.</summary>
    public DateTime? At { get; init; }

    /// <summary>With <see cref="At"/>: the last event that had changed the route.</summary>
    public EventRow? Event { get; init; }

    /// <summary>With <see cref="At"/>: why the history may be wrong about that time.</summary>
    public string? Hint { get; init; }

    internal static ExplanationRow Of(string router, RouteExplanation explained) => new(
        router,
        explained.Prefix,
        explained.Route is { } best ? RouterRows.Of(router, best) : null,
        explained.IsFiltered,
        explained.IsOriginated,
        [.. explained.Candidates.Select(way => new CandidateRow(
            way.Advertiser,
            way.Route?.Type,
            way.Route?.Cost,
            way.Result,
            way.Reason,
            [.. way.Paths.Select(path => new PathRow(RouterRows.Of(path.NextHop), path.Area, path.Steps, path.Costs))],
            [.. way.Lsas.Select(lsa => new LsaName(lsa.Area, lsa.Key.Type, lsa.Key.Id, lsa.Key.Advertiser, lsa.Sequence.ToString()))],
            way.ForwardingAddress))],
        explained.Policy,
        explained.Advertised);
}

/// <param name="Type">Null, like the cost, for a candidate route that cannot be used.</param>
public sealed record CandidateRow(
    RouterId Advertiser, RouteType? Type, uint? Cost, SelectionResult Standing, string Reason, IReadOnlyList<PathRow> Paths,
    IReadOnlyList<LsaName> Lsas, IpAddress? ForwardingAddress = null);

public sealed record PathRow(NextHopRow NextHop, AreaId Area, IReadOnlyList<PathStep> Steps, IReadOnlyList<CostPart>? Costs = null);

public sealed record LsaName(AreaId? Area, LsaType Type, LinkStateId Id, RouterId Advertiser, string Sequence);
