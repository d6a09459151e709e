using Microsoft.Extensions.Logging;
using Pawl.Protocol.Failover;

namespace Pawl.Silo.Cluster.Membership;

/// <summary>Logs why a silo does not join. It waits until it reaches every active one.</summary>
internal sealed class JoinWatch(Silos silos, TimeProvider time, ILogger<JoinWatch> logger) : ILifecycleParticipant<ISiloLifecycle>
{
    public void Participate(ISiloLifecycle observer) => observer.Subscribe<JoinWatch>(
        ServiceLifecycleStage.RuntimeGrainServices,
        starting =>
        {
            _ = Watch(starting);
            return Task.CompletedTask;
        });

    private async Task Watch(CancellationToken starting)
    {
        HashSet<SiloAddress> told = [];
        while (true)
        {
            // By then a silo that is merely dead has been voted out.
            await Task.Delay(2 * TimeLimits.Verdict, time, starting);
            if (silos.Active.Contains(silos.Self))
                return;

            foreach (var silo in silos.Active.Except(told).ToList())
            {
                if (await SiloPort.Accepts(silo.Endpoint, time))
                    continue;
                logger.WaitingForSilo(Silos.NameOf(silo), silo.Endpoint.Port);
                told.Add(silo);
            }
        }
    }
}
