using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Pawl.Interfaces.Grains;

namespace Pawl.Silo.Management;

/// <summary>The HTTP API behind the commands.</summary>
public static class ManagementApi
{
    public const string Root = "/api/v1";

    internal static void AddManagement(this IServiceCollection services)
    {
        services.AddRoutingCore().ConfigureHttpJsonOptions(json => ManagementJson.Configure(json.SerializerOptions));
        services.AddSingleton<RoutingApi>();
        services.AddSingleton<ClusterRows>().AddSingleton<Commands>().AddSingleton(provider => new Tables(
            provider.GetRequiredService<IRouterCatalog>(),
            provider.GetRequiredService<IGrainFactory>(),
            provider.GetRequiredService<ClusterRows>(),
            provider.GetRequiredService<TimeProvider>()));
    }

    internal static void MapManagement(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup(Root).AddEndpointFilter(ExplainFailure);
        api.MapGet("neighbors", (Tables tables, string? router) => tables.Neighbors(router));
        api.MapGet("interfaces", (Tables tables, string? router) => tables.Interfaces(router));
        api.MapGet("routes", (Tables tables, string? router) => tables.Routes(router));
        api.MapGet("database", (Tables tables, string? router) => tables.Database(router));
        api.MapGet("keys", (Tables tables, string? router) => tables.Keys(router));
        api.MapGet("alarms", (Tables tables, string? router) => tables.Alarms(router));
        api.MapGet("cluster", (Tables tables) => tables.Cluster());
        api.MapPost("apply", (Commands commands, ConfigurationSource source, [FromQuery(Name = "dry-run")] bool? dryRun) =>
            commands.Apply(source, dryRun == true));
        api.MapPost("clear/replay", (Commands commands, ClearRequest request, string? router) => commands.ClearReplay(router, request.Target));
        api.MapPost("clear/neighbor", (Commands commands, ClearRequest request, string? router) => commands.ClearNeighbor(router, request.Target));
        api.MapPost("clear/sequence", (Commands commands, ClearRequest request, string? router) => commands.ClearSequence(router, request.Target));
        RoutingApi.Map(api);
        api.MapDelete("routers", (Commands commands, string router) => commands.Delete(router));
    }

    private static async ValueTask<object?> ExplainFailure(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (Exception failure) when (ManagementException.From(failure) is { } known)
        {
            return Results.Json(new MessageBody(known.Message), statusCode: (int)known.Status);
        }
    }
}
