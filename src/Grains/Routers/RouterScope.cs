using Pawl.Grains.Telemetry;
using Pawl.Protocol.Alarms;

namespace Pawl.Grains.Routers;

/// <summary>What the parts of one router grain share.</summary>
internal sealed record RouterScope(string Key, long Epoch, Deployment Deployment, IGrainFactory Grains, TimeProvider Time, AlarmSet Alarms)
{
    public RouterTrace Trace { get; } = new();

    /// <summary>Raises an alarm, or clears it if <paramref name="message"/> is null.</summary>
    public void Alarm(AlarmKind kind, string? message, string subject) => Alarms.Set(kind, message, Time.GetUtcNow(), subject);
}
