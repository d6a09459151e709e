using Pawl.Protocol.Configuration;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>For <c>pawl show route</c>: asks each filter again about one prefix, and names the rules that have a say in it.</summary>
internal sealed class PolicyExplainer(RoutingTable table, InternalRoutes inside, ExternalSources sources)
{
    private RouterConfiguration Configuration => inside.LocalTopology.Configuration;

    /// <summary>Whether the router has a route to the prefix from outside OSPF, advertised or not.</summary>
    public bool HasSource(Prefix prefix) => sources.Judge(prefix).Any();

    public IEnumerable<PolicyNote> Explain(Prefix prefix) =>
        Statics(prefix).Concat(Redistribution(prefix)).Concat(Installation(prefix)).Concat(AreaFilters(prefix));

    /// <summary>Nothing if the filter is empty.</summary>
    /// <param name="subject">What the sentence calls the route.</param>
    private static IEnumerable<PolicyNote> Of(string setting, RouteFilter filter, FilterVerdict verdict, string subject)
    {
        if (filter.Rules.Count == 0)
            yield break;

        var place = filter.Name is { } name ? $"filter {name} (`{setting}`)" : $"`{setting}`";
        if (verdict.Rule is not { } rule)
        {
            yield return verdict.Passes
                ? new(setting, null, PolicyEffect.Passed, $"No rule of {place} matches {subject}, and none permits, so it passes.")
                : new(setting, null, PolicyEffect.Refused, $"No rule of {place} permits {subject}, so it is refused.");
            yield break;
        }

        var named = $"Rule {verdict.Number} of {place}{Quoted(rule.Description)}";
        yield return !rule.Permit ? new(setting, verdict.Number, PolicyEffect.Refused, $"{named} refuses {subject}.")
            : rule.Set is { } set ? new(setting, verdict.Number, PolicyEffect.Changed, $"{named} permits {subject}, and sets {set}.")
            : new(setting, verdict.Number, PolicyEffect.Passed, $"{named} permits {subject}.");
    }

    private static string Quoted(string? description) => description is null ? "" : $" (\"{description}\")";

    private IEnumerable<PolicyNote> Statics(Prefix prefix)
    {
        var usable = sources.StaticFor(prefix);
        foreach (var route in Configuration.Externals.Static.Where(route => route.Prefix == prefix))
        {
            var distance = route.Distance ?? 1;
            var named = $"The static route{Quoted(route.Description)} with distance {distance}";
            var why = distance < (usable is null ? int.MaxValue : usable.Configured.Distance ?? 1)
                ? $"{named} is not used: {(route.Device is { } link ? $"{link} is not up" : "no link that is up leads to its gateway")}."
                : route != usable!.Configured ? $"{named} stands by, behind one with a lower distance."
                : route.IsFloating() && table.Best(prefix) is { Type: not RouteType.Static }
                    ? $"{named} stands by, behind OSPF's route with distance {StaticRoute.OspfDistance}."
                : null;
            if (why is not null)
                yield return new("static-routes", null, PolicyEffect.Refused, why);
        }
    }

    private IEnumerable<PolicyNote> Redistribution(Prefix prefix)
    {
        foreach (var (kind, filter, verdict, _) in sources.Judge(prefix))
        {
            foreach (var note in Of($"redistribute.{kind}.filter", filter, verdict, $"the {kind} route"))
                yield return note;
            if (verdict.Passes)
                break;
        }

        if (ExternalSummaries.Around(prefix, Configuration.Externals.Summaries) is not { } summary)
            yield break;

        const string Setting = "redistribute.summaries";
        if (summary.Prefix == prefix && table.IsOriginated(prefix))
            yield return new(Setting, null, PolicyEffect.Changed, $"It is one of `{Setting}`, and stands for the externals inside it.");
        else if (sources.Find(prefix) is not null && summary.Advertise)
            yield return new(Setting, null, PolicyEffect.Changed, $"{summary.Prefix} of `{Setting}` is advertised in its place.");
        else if (sources.Find(prefix) is not null)
            yield return new(Setting, null, PolicyEffect.Refused, $"{summary.Prefix} of `{Setting}` hides it.");
    }

    private IEnumerable<PolicyNote> Installation(Prefix prefix)
    {
        if (table.Learned(prefix) is not { Type: not RouteType.Discard, Paths.IsConnected: false } learned)
            yield break;

        var best = table.Best(prefix);
        var kept = best is { Type: not RouteType.Static } chosen ? chosen : learned;
        var (all, limit) = (learned.Paths.NextHops.Count, kept.Paths.NextHops.Count);
        if (limit < all)
            yield return new("max-paths", null, PolicyEffect.Changed, $"`max-paths` keeps the lowest {limit} of its {all} next hops.");
        foreach (var note in Of("kernel.filter", Configuration.InstallFilter, table.JudgeInstallation(prefix, kept), "OSPF's route"))
            yield return note;
    }

    private IEnumerable<PolicyNote> AreaFilters(Prefix prefix) => (
        from target in inside.Areas.Values.Select(area => area.Root.Settings)
        where inside.LocalTopology.IsBorder
        from summary in Summaries.Judge(inside, target, prefix)
        let leaving = Of($"areas.{summary.From.Id}.export-filter", summary.From.ExportFilter, summary.Out, "its summary")
        let entering = Of($"areas.{target.Id}.import-filter", target.ImportFilter, summary.In, "its summary")
        from note in summary.Out.Passes ? leaving.Concat(entering) : leaving
        select note).Distinct();
}
