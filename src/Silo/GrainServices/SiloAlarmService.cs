using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Runtime.Services;
using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;

namespace Pawl.Silo.GrainServices;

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
