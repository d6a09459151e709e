using Microsoft.Extensions.Logging;
using Pawl.Grains.Telemetry;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;

namespace Pawl.Grains.Interfaces;

/// <summary>What the parts of one interface grain share.</summary>
/// <param name="Label">What log lines and alarms call the interface.</param>
internal sealed record InterfaceScope(
    InterfaceKey Key, string Label, Deployment Deployment, IGrainFactory Grains, TimeProvider Time, ILogger Logger)
{
    public IEdge Edge { get; } = Deployment.Edge(Key.Router, Key.Name.Edge);

    public IRouterGrain Router { get; } = Grains.GetGrain<IRouterGrain>(Key.Router);

    public AlarmSet Alarms { get; } = new(Logger.AlarmChanged);

    public InterfaceTrace Trace { get; } = new(Deployment.NamesRouters ? Key.Router : null, Key.Name);

    public string MementoPurpose { get; } = $"memento {Key}";

    /// <summary>Raises an alarm about this interface, or clears it if <paramref name="message"/> is null.</summary>
    public void Alarm(AlarmKind kind, string? message) =>
        Alarms.Set(kind, message is null ? null : $"{Label}: {message}", Time.GetUtcNow());
}
