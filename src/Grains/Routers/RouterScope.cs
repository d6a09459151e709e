using Microsoft.Extensions.Logging;
using Pawl.Grains.History;
using Pawl.Protocol.Alarms;

namespace Pawl.Grains.Routers;

/// <summary>What the parts of one router grain share.</summary>
internal sealed record RouterScope(
    string Key, long Epoch, Deployment Deployment, IGrainFactory Grains, TimeProvider Time, AlarmSet Alarms, ILogger Logger)
{
    public required RouterHistory History { get; init; }
}
