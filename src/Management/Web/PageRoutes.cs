using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Routers;

namespace Pawl.Management.Web;

/// <param name="RouterId">Null, as is the silo, while the router does not answer.</param>
public sealed record RouterRow(string Name, RouterId? RouterId, string? Silo);

/// <param name="Id">It changes when the process is started again.</param>
/// <param name="Time">On the process's clock.</param>
public sealed record ProcessRow(Guid Id, DateTime Time);

/// <summary>What <c>--http</c> serves: the API of the management socket, the little more that the page needs, and the page.</summary>
public static class PageRoutes
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>About 40,000 routers with six links each. The graph is built in memory, where it takes some twenty times as much.</summary>
    private const int MaxTopologyMebibytes = 4;

    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(2);

    private static readonly Guid ProcessId = Guid.NewGuid();

    public static void MapSite(this IEndpointRouteBuilder routes)
    {
        routes.MapManagement();
        var api = routes.MapApi();
        api.MapGet("routers", Routers).WithSummary("The routers that this process manages.");
        api.MapGet("topology", TopologyOf).WithMetadata(ReadSize.Graph)
            .WithSummary("The routers, networks and links in one router's database.");
        api.MapGet("process", (TimeProvider time) => new ProcessRow(ProcessId, time.GetUtcNow().UtcDateTime))
            .WithSummary("A sign of life, which waits for no router.");
        TableSearch.Map(api);
        routes.MapGet($"{ManagementApi.Root}/openapi.json", (HttpContext http) => File(http, "openapi.json")).ExcludeFromDescription();
        routes.MapGet("/", (HttpContext http) => File(http, "index.html")).ExcludeFromDescription();
        routes.MapGet("/page/{**name}", File).ExcludeFromDescription();

        // A browser asks for this whenever it shows an answer that names no icon: JSON, metrics, or the 503 of a process that is starting.
        routes.MapGet("/favicon.ico", (HttpContext http) => File(http, "icon.svg")).ExcludeFromDescription();
    }

    private static async Task<RouterRow[]> Routers(IRouterCatalog catalog, IGrainFactory grains, TimeProvider time) =>
        await Task.WhenAll((await catalog.List()).Select(async router =>
        {
            var asking = grains.GetGrain<IRouterGrain>(router.Key).Describe().WaitAsync(AnswerTimeout, time);
            await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var view = asking.IsCompletedSuccessfully ? await asking : null;
            return new RouterRow(router.Name, view?.Configuration.RouterId, view?.Silo);
        }));

    private static async Task<Topology> TopologyOf(
        Tables tables, LargeTables large, IGrainFactory grains, HistoryApi history, string? router, string? protocol, string? at,
        CancellationToken cancellation)
    {
        var grain = await tables.Choose(router) switch
        {
            [var only] => grains.GetGrain<IRouterGrain>(only.Key),
            [] => null,
            var several => throw ManagementException.Invalid($"Name a router: {Tables.Names(several)}."),
        };
        if (grain is null || await grain.Describe() is not { } view)
            throw ManagementException.NotFound("No router is running.");

        var running = view.Configuration.Protocols();
        if (running.FindAll(known => protocol is null || known.Name() == protocol) is not [var chosen, ..])
            throw ManagementException.NotFound($"The router runs only {Names.List(running.ConvertAll(Names.Name))}.");

        if (at is not null && await history.Graph(grain, view, chosen, at) is var past)
            return Topology.Of(past.Root!.Value, past.Lsas, past.Names) with { Protocol = chosen, Protocols = running };

        List<ScopedLsa> lsas = [];
        var bytes = 0;
        await foreach (var held in large.Topology(grain, view).Where(it => it.Lsa.Protocol == chosen).WithCancellation(cancellation))
        {
            lsas.Add(held);
            bytes += held.Lsa.Length;
            if (bytes > MaxTopologyMebibytes << 20)
            {
                throw new ManagementException(
                    HttpStatusCode.UnprocessableContent,
                    $"The LSAs of the graph exceed {MaxTopologyMebibytes} MiB, which is too much to draw. "
                    + "`pawl show database` lists them.");
            }
        }

        return Topology.Of(view.Configuration.RouterId, lsas, view.HostNames) with { Protocol = chosen, Protocols = running };
    }

    private static IResult File(HttpContext http, string name)
    {
        if (typeof(PageRoutes).Assembly.GetManifestResourceStream($"page/{name}") is not { } content)
            return Results.NotFound(new MessageBody("The page has no such file."));

        http.Response.Headers.ContentSecurityPolicy = Policy;
        return Results.Stream(content, Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".json" => "application/json",
            ".svg" => "image/svg+xml",
            _ => "text/plain; charset=utf-8",
        });
    }
}
