using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Pawl.Interfaces.Grains;
using Pawl.Management.WhatIf;

namespace Pawl.Management;

/// <summary>The HTTP API behind the commands.</summary>
public static class ManagementApi
{
    public const string Root = "/api/v1";

    public static void AddManagement(this IServiceCollection services)
    {
        services.AddRoutingCore().ConfigureHttpJsonOptions(json =>
            ManagementJson.Configure(json.SerializerOptions).RespectRequiredConstructorParameters = true);
        services.AddSingleton<Tables>().AddSingleton<LargeTables>().AddSingleton<AlarmTable>().AddSingleton<ReaderLimit>();
        services.AddSingleton<Commands>().AddSingleton<RoutingApi>().AddSingleton<WhatIfApi>().AddSingleton<HistoryApi>();
        services.AddSingleton<Summaries>();
    }

    /// <summary>A group under <see cref="Root"/> in which readers take turns, and a <see cref="ManagementException"/> is a reply.</summary>
    public static RouteGroupBuilder MapApi(this IEndpointRouteBuilder routes) => routes.MapGroup(Root).AddEndpointFilter(Serve);

    public static void MapManagement(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi();
        api.MapGet("neighbors", (Tables tables, string? router) => tables.Neighbors(router)).WithSummary("pawl show neighbors");
        api.MapGet("interfaces", (Tables tables, string? router) => tables.Interfaces(router)).WithSummary("pawl show interfaces");
        api.MapGet("bfd", (Tables tables, string? router) => tables.Bfd(router)).WithSummary("pawl show bfd");
        api.MapTable("routes", (Tables tables, string? router) => tables.Routes(router));
        api.MapTable("database", (Tables tables, string? router) => tables.Database(router));
        api.MapGet("keys", (Tables tables, string? router) => tables.Keys(router)).WithSummary("pawl show keys");
        api.MapGet("config", (Tables tables, string? router) => tables.Configurations(router)).WithSummary("pawl show config");
        api.MapGet("summary", (Summaries summaries, string? router) => summaries.Take(router)).WithSummary("pawl show");
        api.MapGet("alarms", (AlarmTable alarms, string? router) => alarms.List(router)).WithSummary("pawl show alarms");
        api.MapGet("cluster", async ([FromServices] ISiloSurvey silos, IRouterCatalog catalog) =>
            await silos.Describe(await catalog.List())).WithSummary("pawl show cluster");
        api.MapPost("apply", (Commands commands, ConfigurationSource source, [FromQuery(Name = "dry-run")] bool? dryRun) =>
            commands.Apply(source, dryRun == true)).WithSummary("pawl apply");

        // A route of its own: an earlier release would ignore a parameter of `apply`, and make the change for good.
        api.MapPost("apply/trial", (Commands commands, ConfigurationSource source, uint seconds) =>
            commands.Apply(source, dryRun: false, seconds)).WithSummary("As pawl apply, with --confirm-within");
        api.MapPost("confirm", (Commands commands, string? router) => commands.Confirm(router)).WithSummary("pawl confirm");
        api.MapPost("clear/replay", (Commands commands, ClearRequest request, string? router) =>
            commands.ClearReplay(router, request.Target)).WithSummary("pawl clear replay");
        api.MapPost("clear/neighbor", (Commands commands, ClearRequest request, string? router) =>
            commands.ClearNeighbor(router, request.Target)).WithSummary("pawl clear neighbor");
        api.MapPost("clear/sequence", (Commands commands, ClearRequest request, string? router) =>
            commands.ClearSequence(router, request.Target)).WithSummary("pawl clear sequence");
        RoutingApi.Map(api);
        WhatIfApi.Map(api);
        HistoryApi.Map(api);
        api.MapDelete("routers", (Commands commands, string router) => commands.Delete(router)).WithSummary("pawl delete router");
    }

    private static async ValueTask<object?> Serve(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            var http = context.HttpContext;
            if (HttpMethods.IsGet(http.Request.Method) || http.GetEndpoint()?.Metadata.OfType<ReadSize>().Any() == true)
                await http.RequestServices.GetRequiredService<ReaderLimit>().Admit(http);
            return await next(context);
        }
        catch (Exception failure) when (ManagementException.From(failure) is { } known)
        {
            return Results.Json(new MessageBody(known.Message), statusCode: (int)known.Status);
        }
    }
}
