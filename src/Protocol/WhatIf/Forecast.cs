using Pawl.Protocol.Routing;

namespace Pawl.Protocol.WhatIf;

/// <summary>
/// The network once a scenario has happened and every router has settled. It is for one thread, and takes one scenario after another.
/// </summary>
public sealed class Forecast(Baseline baseline)
{
    /// <summary>
    /// A summary crosses the backbone and then enters an area, and a translation can follow from either. Then it is quiet.
    /// </summary>
    private const int MaxRounds = 6;

    private readonly ModelNetwork _after = new(baseline.Network.Own, baseline.Lsas);
    private Scenario _scenario = new();

    /// <param name="reconfiguration">Null if this router keeps its file.</param>
    public void Suppose(Scenario scenario, Reconfiguration? reconfiguration = null)
    {
        _scenario = scenario;
        _after.UndoAll();
        _after.Own = baseline.Network.Own;
        var borders = baseline.Borders.ToDictionary();
        if (reconfiguration?.Rehearse(_after.Own, baseline.Lsas) is var (own, lsas))
        {
            _after.Own = own;
            _after.ReplaceOwn(lsas);
            borders[baseline.Self] = new(_after, own.Configuration, isGuessed: false);
        }

        new LinkChanges(baseline.Network, _after).Apply(scenario);
        for (var (round, hasChanged) = (0, true); hasChanged && round < MaxRounds; round++)
            hasChanged = borders.Values.Aggregate(false, (changed, border) => border.Readvertise(_after) | changed);
    }

    /// <summary>By prefix. A router that is down has none.</summary>
    public List<ForecastChange> ChangesOn(RouterId router) => _scenario.Down.Contains(router)
        ? []
        : Compare(new(baseline.Network, baseline.ConfigurationOf(router)), ViewFrom(router));

    internal Viewpoint ViewFrom(RouterId router) =>
        new(_after, router == baseline.Self ? _after.Own.Configuration : baseline.ConfigurationOf(router));

    internal List<ForecastChange> Compare(Viewpoint before, Viewpoint after)
    {
        // Thousands of externals share a few exits, so they are looked at only if the way to one of those has changed.
        var hasOtherRules = before.Inside.LocalTopology.IsBorder != after.Inside.LocalTopology.IsBorder
            || (before.Router == baseline.Self && _after.Own != baseline.Network.Own);
        var externals = baseline.ExternalsByExit.Where(exit =>
            hasOtherRules || before.Externals.WayTo(exit.Key) != after.Externals.WayTo(exit.Key));
        var prefixes = before.Inside.Networks.Keys.Concat(after.Inside.Networks.Keys)
            .Where(prefix => hasOtherRules || before.Inside.Networks.Find(prefix) != after.Inside.Networks.Find(prefix))
            .Concat(externals.SelectMany(exit => exit))
            .Concat(_after.ChangedExternals)
            .Concat(hasOtherRules ? baseline.Network.Own.Statics.Keys.Concat(_after.Own.Statics.Keys) : [])
            .Distinct();
        return
        [
            .. prefixes.Select(prefix => new ForecastChange(prefix, before.RouteTo(prefix), after.RouteTo(prefix)))
                .Where(change => change.Before != change.After)
                .Select(change => AsFarAsKnown(before.Router, change))
                .OfType<ForecastChange>()
                .OrderBy(change => change.Prefix),
        ];
    }

    /// <summary>Null for a border router's route that may rest on an area which the database lacks.</summary>
    private ForecastChange? AsFarAsKnown(RouterId router, ForecastChange change)
    {
        if (baseline.Borders.GetValueOrDefault(router) is not { HasOtherAreas: true } border)
            return change;

        var wasInside = change.Before?.Type == RouteType.IntraArea;
        if (border.SeesBackbone)
            return wasInside || !border.MayLearnElsewhere(change.Prefix, baseline.Network) ? change : null;

        // It follows only the backbone's summaries, which are unknown here.
        return !wasInside ? null : change.After?.Type == RouteType.IntraArea ? change : change with { After = null };
    }
}
