using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Routers;

/// <summary>What the parts of one instance of a router share.</summary>
internal sealed class InstanceScope(RouterScope router, RoutingProtocol protocol)
{
    private readonly HashSet<string> _subjects = [];

    public RouterScope Router => router;

    public RoutingProtocol Protocol => protocol;

    /// <summary>Names its journal, and its routes at an edge.</summary>
    public string Key { get; } = protocol.Qualify(router.Key);

    public RouterTrace Trace { get; } = new();

    public IEdge Edge(EdgeName name) => router.Deployment.Edge(router.Key, name);

    /// <summary>Raises an alarm, or clears it if <paramref name="message"/> is null.</summary>
    public void Alarm(AlarmKind kind, string? message, string subject)
    {
        if (message is not null)
            _subjects.Add(subject);
        var told = message is null || protocol == RoutingProtocol.Ospfv2 ? message : $"{protocol.Name()}: {message}";
        router.Alarms.Set(kind, told, router.Time.GetUtcNow(), protocol.Qualify(subject));
    }

    public void ClearAlarms(string subject) => router.Alarms.Clear(protocol.Qualify(subject));

    public void ClearAlarms()
    {
        foreach (var subject in _subjects)
            ClearAlarms(subject);
    }
}
