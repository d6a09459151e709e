using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Catalog;

[KeepAlive]
[GrainType("catalog")]
internal sealed class CatalogGrain(Store store) : Grain, ICatalogGrain
{
    private readonly Record<CatalogRecord> _record = new(store, "catalog", "routers");
    private CatalogEntry[] _routers = [];

    public override async Task OnActivateAsync(CancellationToken cancellationToken) => _routers = (await _record.Read())?.Routers ?? [];

    public Task<string[]> List() => Task.FromResult(Array.ConvertAll(_routers, router => router.Name));

    public async Task<string?> Apply(RouterConfiguration configuration, ConfigurationSource? source)
    {
        var (entry, before) = (CatalogEntry.Of(configuration), Array.Find(_routers, router => router.Name == configuration.Name));
        var conflict = _routers.Where(other => other != before).Select(entry.ConflictWith).FirstOrDefault(reason => reason is not null);
        if (conflict is not null || source is null)
            return conflict;

        // Listed first: a router that runs and is not listed would never be woken.
        await Put(entry.Name, entry);
        try
        {
            await Router(entry.Name).Configure(configuration, source);
            return null;
        }
        catch (IOException)
        {
            await Put(entry.Name, before);
            throw;
        }
    }

    public async Task<EdgeName[]> Delete(string router)
    {
        var untold = await Router(router).Depart(delete: true);
        await Put(router, null);
        return untold;
    }

    public async Task Audit(string[] running)
    {
        var stored = (await _record.Read())?.Routers ?? [];
        foreach (var name in running.Union(await List()).Except(stored.Select(router => router.Name)))
        {
            try
            {
                if (await Router(name).Describe() is { } view)
                    await Put(name, CatalogEntry.Of(view.Configuration));
            }
            catch (Exception failure) when (failure.IsUnreachable())
            {
                // The next audit asks again.
            }
        }
    }

    private IRouterGrain Router(string name) => GrainFactory.GetGrain<IRouterGrain>(name);

    private async Task Put(string name, CatalogEntry? entry)
    {
        while (true)
        {
            var others =
                _routers.UnionBy((await _record.Read())?.Routers ?? [], router => router.Name).Where(router => router.Name != name);
            CatalogEntry[] routers =
                [.. others.Append(entry).OfType<CatalogEntry>().OrderBy(router => router.Name, StringComparer.Ordinal)];
            if (await _record.TryWrite(new(routers)))
            {
                _routers = routers;
                return;
            }
        }
    }
}
