using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>Keeps the externals of this router that lie in each of <c>redistribute.summaries</c>.</summary>
internal sealed class ExternalSummaries
{
    private readonly Dictionary<Prefix, Dictionary<Prefix, ExternalMetric>> _members = [];
    private ValueList<ExternalSummary> _configured;

    /// <summary>The narrowest summary that holds a prefix.</summary>
    public static ExternalSummary? Around(Prefix prefix, ValueList<ExternalSummary> summaries) => summaries.Count == 0 ? null : summaries
        .Where(summary => summary.Prefix.Length <= prefix.Length && summary.Prefix.Contains(prefix.Address))
        .MaxBy(summary => summary.Prefix.Length);

    /// <summary>The caller must then offer every external again.</summary>
    /// <param name="affected">Gets the summaries that had members.</param>
    public void Configure(ValueList<ExternalSummary> summaries, HashSet<Prefix> affected)
    {
        affected.UnionWith(_members.Keys);
        _members.Clear();
        _configured = summaries;
    }

    /// <summary>Notes what a prefix has now. Returns the summary that stands for it, if there is one.</summary>
    public Prefix? Absorb(Prefix prefix, ExternalSource? source)
    {
        if (Around(prefix, _configured)?.Prefix is not { } around)
            return null;

        _members.TryAdd(around, []);
        if (source is { } member)
            _members[around][prefix] = member.Metric;
        else
            _members[around].Remove(prefix);
        return around;
    }

    /// <summary>What to advertise for a summary, with the discard route to install. Null while it is empty, or if it hides.</summary>
    public (ExternalSource Source, CandidateRoute? Discard)? Find(Prefix prefix)
    {
        if (_members.GetValueOrDefault(prefix) is not { Count: > 0 } members
            || Around(prefix, _configured) is not { Advertise: true } summary)
            return null;

        var metric = summary.Set.Apply(members.Values.MinBy(member => (member.MetricType, member.Metric))! with { Tag = 0 });

        // A member that is as wide as the summary has a route of its own, which the discard route could displace.
        var discards = summary.Discard && !members.ContainsKey(prefix);
        return (new(metric), discards ? new(RouteType.Discard, metric.Metric, Paths.Nowhere) : null);
    }
}
