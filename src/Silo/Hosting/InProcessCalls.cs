using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace Pawl.Silo.Hosting;

/// <summary>
/// Within one process no grain call is ever lost, so a late answer only means that the host is short of CPU. The time limits that suit a
/// cluster would then end <c>pawl run</c> as it starts or stops.
/// </summary>
internal static class InProcessCalls
{
    private const int Stretch = 100;

    public static void StretchCallTimeouts(this ISiloBuilder silo)
    {
        // A method's [ResponseTimeout] overrides every option. Only the clock that Orleans measures calls with reaches them all.
        silo.Services.AddKeyedSingleton<TimeProvider>("Orleans.Messaging", new SlowClock());
        silo.Configure<SiloMessagingOptions>(options =>
        {
            options.DropExpiredMessages = false;
            options.PlacementTimeout *= Stretch;
        });
        silo.Configure<GrainCollectionOptions>(options => options.ActivationTimeout *= Stretch);
    }

    private sealed class SlowClock : TimeProvider
    {
        public override long GetTimestamp() => base.GetTimestamp() / Stretch;
    }
}
