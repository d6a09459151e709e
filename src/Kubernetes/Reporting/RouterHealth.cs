using Pawl.Interfaces.Grains;
using Pawl.Kubernetes.Routers;
using Pawl.Protocol.Alarms;

namespace Pawl.Kubernetes.Reporting;

/// <summary>Why a router is not ready, from what it reports. Each method gives null for one that is.</summary>
/// <param name="reports">By the routers' names.</param>
internal sealed class RouterHealth(IReadOnlyDictionary<string, RouterReport> reports)
{
    /// <summary>The alarms that keep a router from doing its work.</summary>
    private static readonly AlarmKind[] Disabling =
        [AlarmKind.LinkMissing, AlarmKind.EdgeUnavailable, AlarmKind.NoSendKey, AlarmKind.SequenceExhausted, AlarmKind.RoutesNotInstalled];

    public int FullNeighborsOf(string router) => reports.GetValueOrDefault(router)?.FullNeighbors ?? 0;

    /// <summary>Null if the router's neighbors hear of a Service that it has been told to announce.</summary>
    public string? WhyUnheard(string router, ServiceFacts service) => reports.GetValueOrDefault(router) switch
    {
        null or { FullNeighbors: 0 } => TroubleOf(router) is { } trouble
            ? $"It is not ready ({trouble.Reason}). `kubectl get ospfrouters -o wide` or `pawl show alarms` says more."
            : "It has no interface that speaks OSPF.",
        var report when !service.Addresses.Any(address => report.Configuration.Externals.Announced.Permits(new(address, 32))) =>
            "Its filter under `redistribute: announced` refuses the address.",
        _ => null,
    };

    public Cause? TroubleOf(PlannedRouter router)
    {
        if (reports.GetValueOrDefault(router.Name) is not { } report || report.Configuration == router.Configuration)
            return TroubleOf(router.Name);
        return router.WouldSilence(report.Configuration, report.Edges) is { } mistake
            ? new(nameof(AlarmKind.LinkMissing), mistake)
            : new("NotApplied", "It has not taken this configuration yet. If that lasts, `pawl show alarms` says why.");
    }

    public Cause? TroubleOf(string router)
    {
        if (reports.GetValueOrDefault(router) is not { } report)
            return new("NotRunning", "It has not started, or its silo does not answer. If that lasts, `pawl show alarms` says why.");
        if (report.Alarms.FirstOrDefault(alarm => Disabling.Contains(alarm.Kind)) is { } disabling)
            return new($"{disabling.Kind}", disabling.Message);

        var speaks = report.Configuration.Areas.SelectMany(area => area.Interfaces).Any(rule => !rule.Settings.Passive);
        var hint = report.Hint ?? "Compare the link, the area, the timers and the key with the neighbors'.";
        return speaks && report.FullNeighbors == 0 ? new("NoNeighbor", $"No neighbor is Full. {hint}") : null;
    }
}
