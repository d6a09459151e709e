using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;

namespace Pawl.Silo.Cluster;

/// <summary>The silos of the cluster, as this one knows them now.</summary>
internal sealed class Silos(IClusterMembershipService membership, ILocalSiloDetails local, IGrainFactory grains)
{
    public SiloAddress Self => local.SiloAddress;

    /// <summary>Set once this silo has begun to hand its grains over.</summary>
    public bool IsDraining { get; set; }

    public IEnumerable<ClusterMember> Members => membership.CurrentSnapshot.Members.Values;

    public IEnumerable<SiloAddress> Active =>
        Members.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress);

    /// <summary>Chores that one silo is enough for fall to the oldest. Two that both think so do no harm.</summary>
    public bool IsOldest => Self.Equals(Active.Min());

    public static string NameOf(SiloAddress silo) => silo.Endpoint.Address.ToString();

    public SiloRole RoleOf(SiloAddress silo) => SiloRole.Parse(membership.CurrentSnapshot.Members.GetValueOrDefault(silo)?.Name);

    public ISiloGrain Grain(SiloAddress silo) => grains.GetGrain<ISiloGrain>(silo.ToParsableString());

    /// <summary>Each active silo's view of itself; null for one that does not answer.</summary>
    public Task<(SiloAddress Silo, SiloView? View)[]> Survey() => Task.WhenAll(Active.Order().Select(async silo =>
    {
        try
        {
            return (silo, await Grain(silo).Describe());
        }
        catch (Exception failure) when (failure.IsUnreachable())
        {
            return (silo, (SiloView?)null);
        }
    }));
}
