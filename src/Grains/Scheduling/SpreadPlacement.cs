using System.Security.Cryptography;
using System.Text;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Pawl.Grains.Scheduling;

[GenerateSerializer]
[Immutable]
[Alias("spread")]
public sealed class SpreadPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
public sealed class SpreadPlacementAttribute() : PlacementAttribute(new SpreadPlacement());

/// <summary>
/// Places a grain where it was told to go, else by rendezvous hashing: roughly even, and every silo that races to activate a grain
/// after a failure picks the same place.
/// </summary>
public sealed class SpreadDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var silos = context.GetCompatibleSilos(target);
        return Task.FromResult(IPlacementDirector.GetPlacementHint(target.RequestContextData, silos)
            ?? silos.MaxBy(
                silo => BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes($"{silo.Endpoint} {target.GrainIdentity}"))))!);
    }

    internal static void Move(IGrainBase grain, SiloAddress target)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, target);
        grain.MigrateOnIdle();
    }
}
