using System.Security.Cryptography;
using System.Text;
using Orleans.Placement;
using Orleans.Runtime.Placement;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Scheduling;

[GenerateSerializer]
[Immutable]
[Alias("spread")]
public sealed class SpreadPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
public sealed class SpreadPlacementAttribute() : PlacementAttribute(new SpreadPlacement());

/// <summary>
/// Places a grain where it was told to go, else beside its edge, else by rendezvous hashing: roughly even, and every silo that races to
/// activate a grain after a failure picks the same place.
/// </summary>
public sealed class SpreadDirector(IClusterMembershipService membership) : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var silos = context.GetCompatibleSilos(target);
        return Task.FromResult(IPlacementDirector.GetPlacementHint(target.RequestContextData, silos)
            ?? Beside(EdgeOf(target.GrainIdentity), silos)
            ?? silos.MaxBy(
                silo => BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes($"{silo.Endpoint} {target.GrainIdentity}"))))!);
    }

    internal static void Move(IGrainBase grain, SiloAddress target)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, target);
        grain.MigrateOnIdle();
    }

    /// <summary>
    /// A router's key does not name its edges, but a node's router is usually named after it. The balancer moves the rest.
    /// </summary>
    private static EdgeName? EdgeOf(GrainId grain) => grain.Type.ToString() switch
    {
        "interface" => InterfaceKey.Parse(grain.Key.ToString()).Name.Edge,
        "router" => new(grain.Key.ToString()),
        _ => null,
    };

    /// <summary>The newest, since a silo that is being replaced runs beside its successor for a while.</summary>
    private SiloAddress? Beside(EdgeName? edge, SiloAddress[] silos)
    {
        var members = membership.CurrentSnapshot.Members;
        return edge is null ? null : silos.Where(silo => SiloRole.Parse(members.GetValueOrDefault(silo)?.Name).Edge == edge).Max();
    }
}
