using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Runtime.Services;
using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;

namespace Pawl.Silo.Cluster;

/// <remarks>The base class would log each change of the hash ring under this type's name, as if Pawl had said it.</remarks>
internal sealed class SiloAlarmService(GrainId id, Orleans.Runtime.Silo silo, SiloAlarms alarms, Roster roster)
    : GrainService(id, silo, NullLoggerFactory.Instance), ISiloAlarmService
{
    public Task<Alarm[]> Alarms() => Task.FromResult(alarms.Raised.ToArray());

    public Task<string[]> Routers() => Task.FromResult(roster.Routers.Keys.ToArray());
}

internal sealed class SiloAlarmClient(IServiceProvider services) : GrainServiceClient<ISiloAlarmService>(services)
{
    public ISiloAlarmService Of(SiloAddress silo) => GetGrainService(silo);
}
