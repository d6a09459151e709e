using Pawl.Interfaces.Grains;

namespace Pawl.Silo.Management;

/// <summary>What <c>pawl show</c> shows. Each method takes a router's name, or null for all.</summary>
public sealed class Tables
{
    private readonly IRouterCatalog _catalog;
    private readonly IGrainFactory _grains;
    private readonly ClusterRows _cluster;
    private readonly TimeProvider _time;

    internal Tables(IRouterCatalog catalog, IGrainFactory grains, ClusterRows cluster, TimeProvider time) =>
        (_catalog, _grains, _cluster, _time) = (catalog, grains, cluster, time);

    public Task<NeighborRow[]> Neighbors(string? router) => FromSurveys(router, RouterRows.Neighbors);

    public Task<InterfaceRow[]> Interfaces(string? router) => FromSurveys(router, RouterRows.Interfaces);

    public Task<KeyRow[]> Keys(string? router) => FromSurveys(router, survey => RouterRows.Keys(survey, _time.GetUtcNow()));

    public Task<RouteRow[]> Routes(string? router) => FromEach(router, async chosen =>
        (await _grains.GetGrain<IRouterGrain>(chosen.Key).Routes()).Select(route => RouterRows.Of(chosen.Name, route)));

    public Task<DatabaseRow[]> Database(string? router) => FromEach(router, async chosen =>
        RouterRows.Database(chosen.Name, await _grains.GetGrain<IRouterGrain>(chosen.Key).Database()));

    /// <summary>A router that cannot be asked is an alarm too, so that the others still show.</summary>
    public async Task<AlarmRow[]> Alarms(string? router)
    {
        var ofRouters = await FromEach(router, async chosen =>
        {
            try
            {
                return await RouterSurvey.Take(_grains, chosen.Key) is { } survey ? RouterRows.Alarms(survey) : [];
            }
            catch (Exception failure) when (ManagementException.From(failure) is { } known)
            {
                return [new(Protocol.Alarms.AlarmKind.RouterUnavailable, _time.GetUtcNow().UtcDateTime, known.Message, chosen.Name, null)];
            }
        });
        return [.. ofRouters.Concat(await _cluster.Alarms()).OrderBy(alarm => alarm.Since)];
    }

    public async Task<ClusterRow[]> Cluster() => await _cluster.Describe(await _catalog.List());

    /// <exception cref="ManagementException">There is no router of that name.</exception>
    internal async Task<IReadOnlyList<CatalogedRouter>> Choose(string? router)
    {
        var all = await _catalog.List();
        if (router is null)
            return all;
        return all.FirstOrDefault(known => known.Name == router) is { } chosen
            ? [chosen]
            : throw ManagementException.NotFound(
                $"There is no router {router}. " + (all.Count == 0 ? "There is none at all." : $"The routers are: {Names(all)}."));
    }

    internal static string Names(IReadOnlyList<CatalogedRouter> routers) =>
        string.Join(", ", routers.Take(20).Select(router => router.Name)) + (routers.Count > 20 ? ", ..." : "");

    private Task<T[]> FromSurveys<T>(string? router, Func<RouterSurvey, IEnumerable<T>> rows) =>
        FromEach(router, async chosen => await RouterSurvey.Take(_grains, chosen.Key) is { } survey ? rows(survey) : []);

    private async Task<T[]> FromEach<T>(string? router, Func<CatalogedRouter, Task<IEnumerable<T>>> rows) =>
        [.. (await Task.WhenAll((await Choose(router)).Select(rows))).SelectMany(each => each)];
}
