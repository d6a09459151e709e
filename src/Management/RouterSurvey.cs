using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Management;

/// <param name="View">Null where no grain runs the interface.</param>
public sealed record SurveyedInterface(PlannedInterface Planned, InterfaceView? View)
{
    public InterfaceName Name => Planned.Plan.Name;

    public RoutingProtocol Protocol => Planned.Plan.Protocol;

    public ValueList<NeighborView> Neighbors => View?.Status?.Neighbors ?? [];
}

/// <summary>One router and its interfaces, as their grains described them a moment ago.</summary>
public sealed record RouterSurvey(string Key, RouterView View, IReadOnlyList<SurveyedInterface> Interfaces)
{
    public string Name => View.Configuration.Name;

    /// <summary>Null if there is no such router.</summary>
    public static async Task<RouterSurvey?> Take(IGrainFactory grains, string key)
    {
        if (await grains.GetGrain<IRouterGrain>(key).Describe() is not { } view)
            return null;

        var interfaces = view.Interfaces
            .OrderBy(planned => planned.Plan.Protocol)
            .ThenBy(planned => planned.Plan.Name.ToString(), StringComparer.Ordinal)
            .Select(async planned => new SurveyedInterface(
                planned, planned.Plan.Spec is null ? null : await Grain(grains, key, planned.Plan).Describe()));
        return new(key, view, await Task.WhenAll(interfaces));
    }

    internal static IInterfaceGrain Grain(IGrainFactory grains, string router, InterfacePlan plan) =>
        grains.GetGrain<IInterfaceGrain>(new InterfaceKey(router, plan.Name, plan.Protocol).ToString());
}
