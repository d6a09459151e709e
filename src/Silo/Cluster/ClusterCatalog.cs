using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.Cluster;

internal sealed class ClusterCatalog(IGrainFactory grains, Roster roster, UpgradeReadiness readiness) : IRouterCatalog
{
    public ICatalogGrain Grain => grains.GetGrain<ICatalogGrain>(0);

    public async Task<IReadOnlyList<CatalogedRouter>> List() =>
        Array.ConvertAll(await Grain.List(), name => new CatalogedRouter(name, name));

    public CatalogedRouter? FindLocal(string name) => roster.Routers.Keys.Contains(name) ? new(name, name) : null;

    public string KeyOf(string name) => name;

    public async Task Apply(RouterConfiguration configuration, ConfigurationSource source, bool dryRun)
    {
        var obstacle = await readiness.Obstacle(configuration, source) ?? await Grain.Apply(configuration, dryRun ? null : source);
        if (obstacle is not null)
            throw ManagementException.Invalid(obstacle);
    }

    public Task<EdgeName[]> Delete(string name) => Grain.Delete(name);
}
