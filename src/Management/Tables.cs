using System.Runtime.CompilerServices;
using System.Text.Json;
using Pawl.Interfaces.Grains;

namespace Pawl.Management;

/// <summary>What <c>pawl show</c> shows. Each method takes a router's name, or null for all.</summary>
public sealed class Tables(IRouterCatalog catalog, IGrainFactory grains, LargeTables large, TimeProvider time)
{
    public Task<NeighborRow[]> Neighbors(string? router) => FromSurveys(router, RouterRows.Neighbors);

    public Task<InterfaceRow[]> Interfaces(string? router) => FromSurveys(router, RouterRows.Interfaces);

    public Task<BfdRow[]> Bfd(string? router) => FromSurveys(router, RouterRows.Bfd);

    public Task<KeyRow[]> Keys(string? router) => FromSurveys(router, survey => KeyRows.Of(survey, time.GetUtcNow()));

    public IAsyncEnumerable<RouteRow> Routes(string? router) =>
        Stream(router, (name, grain, view) => large.Routes(grain, view).Select(route => RouterRows.Of(name, route)));

    public IAsyncEnumerable<DatabaseRow> Database(string? router) => Stream(router, (name, grain, view) =>
    {
        var hostNames = view.HostNames.ToDictionary(named => named.Id, named => named.Name);
        return large.Database(grain, view).Select(held => RouterRows.Of(name, held, hostNames.GetValueOrDefault(held.Lsa.Key.Advertiser)));
    });

    public async Task<ConfigRow[]> Configurations(string? router)
    {
        var all = await Task.WhenAll((await Choose(router)).Select(async chosen => (chosen.Name, Shown: await catalog.Show(chosen.Key))));
        return
        [
            .. from each in all
               where each.Shown is not null
               select new ConfigRow(each.Name, each.Shown.Path, each.Shown.Yaml, JsonElement.Parse(each.Shown.Json)),
        ];
    }

    /// <param name="router">A name, or else a router ID.</param>
    /// <exception cref="ManagementException">There is no such router.</exception>
    internal static async Task<IReadOnlyList<CatalogedRouter>> Choose(
        IReadOnlyList<CatalogedRouter> all, string? router, IGrainFactory grains)
    {
        if (router is null)
            return all;
        List<CatalogedRouter> chosen = [.. all.Where(known => known.Name == router)];
        if (chosen.Count == 0 && RouterId.TryParse(router, out var id))
        {
            var views = await Task.WhenAll(all.Select(known => grains.GetGrain<IRouterGrain>(known.Key).Describe()));
            chosen = [.. all.Where((_, index) => views[index]?.Configuration.RouterId == id)];
        }

        return chosen.Count > 0
            ? chosen
            : throw ManagementException.NotFound(
                $"There is no router {router}. " + (all.Count == 0 ? "There is none at all." : $"The routers are: {Names(all)}."));
    }

    internal static string Names(IReadOnlyList<CatalogedRouter> routers) =>
        string.Join(", ", routers.Take(20).Select(router => router.Name)) + (routers.Count > 20 ? ", ..." : "");

    /// <exception cref="ManagementException">There is no router of that name.</exception>
    internal async Task<IReadOnlyList<CatalogedRouter>> Choose(string? router) =>
        router is not null && catalog.FindLocal(router) is { } local ? [local] : await Choose(await catalog.List(), router, grains);

    /// <exception cref="ManagementException">There is no such router, or the name is needed to tell which.</exception>
    internal async Task<RouterSurvey> One(string? router) => await Choose(router) switch
    {
        [var only] => await RouterSurvey.Take(grains, only.Key),
        [] => null,
        var several => throw ManagementException.Invalid($"Name a router with --router: {Names(several)}."),
    } ?? throw ManagementException.NotFound("No router is running.");

    /// <summary>The rows of one running router after another.</summary>
    /// <param name="rows">Takes a router's name, its grain, and its description.</param>
    internal async IAsyncEnumerable<TRow> Stream<TRow>(
        string? router,
        Func<string, IRouterGrain, RouterView, IAsyncEnumerable<TRow>> rows,
        [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        foreach (var (name, key) in await Choose(router))
        {
            var grain = grains.GetGrain<IRouterGrain>(key);
            if (await grain.Describe() is not { } view)
                continue;
            await foreach (var row in rows(name, grain, view).WithCancellation(cancellation))
                yield return row;
        }
    }

    private async Task<TRow[]> FromSurveys<TRow>(string? router, Func<RouterSurvey, IEnumerable<TRow>> rows)
    {
        var surveys = await Task.WhenAll((await Choose(router)).Select(chosen => RouterSurvey.Take(grains, chosen.Key)));
        return [.. surveys.OfType<RouterSurvey>().SelectMany(rows)];
    }
}
