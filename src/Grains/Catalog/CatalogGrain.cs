using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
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

    public Task<string?> Apply(RouterConfiguration configuration, ConfigurationSource? source) =>
        Change(configuration, isTrial: false, source is null ? null : router => router.Configure(configuration, source));

    public Task<string?> ApplyOnTrial(RouterConfiguration configuration, ConfigurationSource source, uint seconds) =>
        Change(configuration, isTrial: true, router => router.ConfigureOnTrial(configuration, source, seconds));

    public async Task<EdgeName[]> Delete(string router)
    {
        var untold = await Router(router).Depart(delete: true);
        await Put(router, null);
        return untold;
    }

    public async Task Audit(string[] running)
    {
        await SettleTrials();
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

    /// <param name="configure">Null only checks.</param>
    private async Task<string?> Change(RouterConfiguration configuration, bool isTrial, Func<IRouterGrain, Task>? configure)
    {
        await SettleTrials();
        var entry = CatalogEntry.Of(configuration);
        var before = Array.Find(_routers, router => router.Name == configuration.Name);
        var conflict = _routers.Where(other => other != before).Select(entry.ConflictWith).FirstOrDefault(reason => reason is not null);
        if (conflict is not null || configure is null)
            return conflict;

        if (isTrial)
            entry = entry with { Former = before is null ? [] : before.Former ?? [new(before.Table, before.Edges, before.Links)] };

        // Listed first: a router that runs and is not listed would never be woken.
        await Put(entry.Name, entry);
        try
        {
            await configure(Router(entry.Name));
            return null;
        }
        catch (IOException)
        {
            await Put(entry.Name, before);
            throw;
        }
    }

    /// <summary>A router ends its trial without a word to the catalog, which may be out of reach then.</summary>
    private async Task SettleTrials()
    {
        foreach (var entry in Array.FindAll(_routers, router => router.Former is not null))
        {
            try
            {
                var view = await Router(entry.Name).Describe();
                if (view is null ? entry.Former is [] : view.Alarms.All(alarm => alarm.Kind != AlarmKind.ChangePending))
                    await Put(entry.Name, view is null ? null : CatalogEntry.Of(view.Configuration));
            }
            catch (Exception failure) when (failure.IsTransient())
            {
                // The next audit asks again.
            }
        }
    }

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
