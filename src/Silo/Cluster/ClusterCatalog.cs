using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.Cluster;

internal sealed class ClusterCatalog(IGrainFactory grains, Roster roster, Silos silos, UpgradeReadiness readiness) : IRouterCatalog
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

    public async Task ApplyOnTrial(RouterConfiguration configuration, ConfigurationSource source, uint seconds)
    {
        await RequireTrials();
        var obstacle = await readiness.Obstacle(configuration, source) ?? await Grain.ApplyOnTrial(configuration, source, seconds);
        if (obstacle is not null)
            throw ManagementException.Invalid(obstacle);
    }

    public async Task<ShownConfiguration?> Show(string key)
    {
        var router = grains.GetGrain<IRouterGrain>(key);
        return await router.Describe() is { HasPages: false }
            ? throw new IOException($"Router {key} runs on a silo of release 0.1.0, which cannot show its configuration. Upgrade that.")
            : await router.ShowConfiguration();
    }

    public async Task<Confirmation> Confirm(string key)
    {
        var router = grains.GetGrain<IRouterGrain>(key);
        if (await router.Describe() is { HasPages: false })
            return new(IsConfirmed: false, "It runs on a silo of release 0.1.0, which undoes any change that is pending.");
        return await router.Confirm();
    }

    public Task<EdgeName[]> Delete(string name) => Grain.Delete(name);

    private async Task RequireTrials()
    {
        var old = (await silos.Survey()).Where(silo => silo.View?.Version == "0.1.0").Select(silo => $"silo {Silos.NameOf(silo.Silo)}");
        if (old.ToList() is [_, ..] named)
            throw ManagementException.Invalid($"Release 0.1.0 lacks --confirm-within. Upgrade {Names.List(named)} first, or leave it out.");
    }
}
