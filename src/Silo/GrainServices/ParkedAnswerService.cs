using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Runtime.Services;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Flooding;
using Pawl.Silo.LargeAnswers;

namespace Pawl.Silo.GrainServices;

internal sealed class ParkedAnswerService(GrainId id, Orleans.Runtime.Silo silo, ParkedAnswers parked)
    : GrainService(id, silo, NullLoggerFactory.Instance), IParkedAnswerService
{
    public Task<DatabaseAnswer?> NextPart(Guid ticket) => Task.FromResult(parked.NextPart(ticket));
}

internal sealed class ParkedAnswerClient(IServiceProvider services) : GrainServiceClient<IParkedAnswerService>(services)
{
    public IParkedAnswerService Of(SiloAddress silo) => GetGrainService(silo);
}
