using Microsoft.Extensions.Logging;
using Pawl.Protocol.Alarms;

namespace Pawl.Grains;

/// <summary>The alarms of this process, as opposed to those of a router or an interface. Safe to call from any thread.</summary>
public sealed class SiloAlarms(TimeProvider time, ILogger<SiloAlarms> logger)
{
    private readonly Lock _lock = new();
    private readonly AlarmSet _alarms = new(logger.AlarmChanged);

    public ValueList<Alarm> Raised
    {
        get
        {
            lock (_lock)
                return _alarms.Raised;
        }
    }

    /// <inheritdoc cref="AlarmSet.Set"/>
    public void Set(AlarmKind kind, string? message, string subject = "")
    {
        lock (_lock)
            _alarms.Set(kind, message, time.GetUtcNow(), subject);
    }
}
