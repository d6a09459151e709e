using System.Text.Json.Serialization;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routing;

/// <summary>Whether a candidate route was chosen, or else the rule by which it lost or was unusable.</summary>
public enum SelectionResult
{
    Chosen,
    WorseType,
    HigherMetric,
    FartherExit,
    HigherCost,
    LowerArea,
    OriginatedHere,
    InfiniteMetric,
    RouterUnreachable,
    ForwardingAddressUnreachable,
    OwnForwardingAddress,
    NotFromBackbone,
    OwnRange,
    OtherBordersDefault,
    NotInTransitArea,
    SameAsAnother,
}

/// <summary>Why a router has the route that it has.</summary>
/// <param name="Prefix">The prefix asked for, if any LSA names it; else the longest prefix that contains it and has a route.</param>
/// <param name="Route">Null if there is none.</param>
/// <param name="IsFiltered">The route is kept out of the kernel, by a filter or because its prefix is never routed.</param>
/// <param name="IsOriginated">This router advertises the prefix as an external of its own.</param>
/// <param name="Candidates">Every candidate that was compared, the chosen ones first.</param>
public sealed record RouteExplanation(
    Prefix Prefix, Route? Route, bool IsFiltered, bool IsOriginated, ValueList<ExplainedCandidate> Candidates)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }

    /// <summary>What this router's own settings do to the prefix.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<PolicyNote> Policy { get; init; }

    /// <summary>How this router itself advertises the prefix.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<Advertisement> Advertised { get; init; }
}

/// <param name="Area">Null for an external route.</param>
public sealed record Advertisement(AreaId? Area, string Message);

public enum PolicyEffect
{
    Passed,
    Changed,
    Refused,
}

/// <param name="Setting">Its path in the configuration, as in <c>redistribute.kernel.filter</c>.</param>
/// <param name="Rule">The place of the filter's rule that has decided, from 1.</param>
public sealed record PolicyNote(string Setting, int? Rule, PolicyEffect Effect, string Message);

/// <param name="Advertiser">The router that names the prefix.</param>
/// <param name="Route">The route that this candidate alone would give; null if it cannot be used.</param>
/// <param name="Reason"><paramref name="Result"/> as a sentence.</param>
/// <param name="Paths">One for each next hop. Where paths part later on at equal cost, it follows one of them.</param>
/// <param name="Lsas">The LSAs of other routers that the path depends on, from this router outwards.</param>
public sealed record ExplainedCandidate(
    RouterId Advertiser,
    Route? Route,
    [property: JsonPropertyName("Standing")] SelectionResult Result,
    string Reason,
    ValueList<ExplainedPath> Paths,
    ValueList<LsaInstance> Lsas)
{
    /// <summary>Where an external's LSA sends the traffic, if not to its advertiser.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IpAddress? ForwardingAddress { get; init; }
}

/// <param name="Steps">Up to the prefix's router or network, or to the border router beyond which this router sees no topology.</param>
public sealed record ExplainedPath(NextHop NextHop, AreaId Area, ValueList<PathStep> Steps)
{
    /// <summary>They add up to the route's cost, except that the metric of a type 2 external is that cost by itself.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<CostPart> Costs { get; init; }
}

public enum CostKind
{
    /// <summary>The links of the path's steps.</summary>
    Links,

    /// <summary>From a router to a network of its own.</summary>
    Network,

    /// <summary>What a border router says that the rest of the way inside the AS costs.</summary>
    Summary,

    /// <summary>The metric in the external's LSA.</summary>
    External,
}

/// <param name="Router">Where the links end, or whose network or summary it is.</param>
public sealed record CostPart(CostKind Kind, uint Cost, RouterId? Router);

/// <summary>A router or a transit network. A network of OSPFv3 may have no prefix.</summary>
/// <param name="Cost">The cost from this router to that router or network.</param>
public sealed record PathStep(RouterId? Router, Prefix? Network, uint Cost)
{
    /// <summary>True if a virtual link leads here; else null.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool? Virtual { get; init; }

    /// <summary>A virtual link of this router is given as its steps through this area. Another router's is one step.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public AreaId? Transit { get; init; }
}

/// <param name="Area">Null for an LSA of the whole AS.</param>
public sealed record LsaInstance(AreaId? Area, LsaKey Key, LsaSequence Sequence);
