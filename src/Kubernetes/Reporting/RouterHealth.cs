using Pawl.Interfaces.Grains;
using Pawl.Kubernetes.Announcing;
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

    /// <summary>Null if the router's neighbors hear of a Service that its nodes can serve.</summary>
    public Cause? WhyUnheard(string router, ServiceFamily service)
    {
        const string Reason = "NotAnnounced";
        var report = reports.GetValueOrDefault(router);
        if (report?.Configuration.Protocols().Exists(protocol => protocol.Family == service.Family) == false)
        {
            var usual = RoutingProtocols.All.First(protocol => protocol.Family == service.Family);
            return new("NoProtocol", $"It runs no protocol that carries {service.Family.Name()}. Add {usual.Name()} to its `protocols`.");
        }

        if (report is null || !report.FullProtocols.Any(protocol => protocol.Family == service.Family))
        {
            return new(Reason, TroubleOf(router) is { } trouble
                ? $"It is not ready ({trouble.Reason}). `kubectl get ospfrouters -o wide` or `pawl show alarms` says more."
                : $"It has no interface that speaks OSPF for {service.Family.Name()}.");
        }

        var tag = service.Facts.Metric?.Tag ?? 0;
        return service.Facts.Addresses.Select(Prefix.Host).Any(host => report.Configuration.Externals.MayAnnounce(host, tag))
            ? null
            : new(Reason, "Its filter under `redistribute: announced` refuses the address.");
    }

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

        var spoken = report.Configuration.Areas.SelectMany(area => area.Interfaces)
            .Where(rule => !rule.Settings.Passive)
            .Select(rule => rule.Protocol);
        if (spoken.Except(report.FullProtocols).ToList() is not [var lonely, ..])
            return null;

        var under = report.FullNeighbors == 0 ? "" : $" under {lonely.Name()}";
        var hint = report.Hint ?? "Compare the link, the area, the timers and the key with the neighbors'.";
        return new("NoNeighbor", $"No neighbor is Full{under}. {hint}");
    }
}
