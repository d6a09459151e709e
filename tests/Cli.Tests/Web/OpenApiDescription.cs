using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.OpenApi;
using Pawl.Cli.Lab;
using Pawl.Management;
using Pawl.Management.Web;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Cli.Tests.Web;

/// <summary>Makes the OpenAPI document from the real routes. Pawl serves the tracked copy, so it ships without the generator.</summary>
internal static class OpenApiDescription
{
    public static async Task<string> Generate()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddManagement();

        // A handler's parameter counts as a service if its type is registered. None is ever made.
        builder.Services.AddSingleton<IRouterCatalog>(_ => throw new NotSupportedException());
        builder.Services.AddSingleton<IGrainFactory>(_ => throw new NotSupportedException()).AddSingleton(TimeProvider.System);
        builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict);
        builder.Services.AddOpenApi(options =>
        {
            options.CreateSchemaReferenceId = SchemaName;
            options.AddSchemaTransformer(Describe).AddOperationTransformer(Describe).AddDocumentTransformer(Describe);
        });

        await using var application = builder.Build();
        var lab = new LabConfiguration([], []);
        using var network = new LabNetwork(lab, NullLogger.Instance, (_, edge) => edge);
        application.MapSite();
        new LabApi(lab, network).Map(application);
        await application.StartAsync();
        var document = await application.Services.GetRequiredKeyedService<IOpenApiDocumentProvider>("v1").GetOpenApiDocumentAsync();
        var json = JsonNode.Parse(await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1))!;
        return $"{WithoutNulls(json)!.ToJsonString(new(ManagementJson.Options) { WriteIndented = true, NewLine = "\n" })}\n";
    }

    private static Type[] Addresses => [typeof(IpAddress), typeof(LinkStateId), typeof(NeighborId), typeof(VertexId)];

    /// <summary>Generated clients name their types after the schemas, so a type that is renamed keeps its released name here.</summary>
    private static string? SchemaName(JsonTypeInfo type) =>
        IsList(type.Type) ? null
        : type.Type == typeof(SelectionResult) ? "Standing"
        : Addresses.Contains(Bare(type.Type)) ? nameof(Ipv4Address)
        : OpenApiOptions.CreateDefaultSchemaReferenceId(type);

    private static bool IsList(Type type) =>
        Bare(type) is { IsGenericType: true } bare && bare.GetGenericTypeDefinition() == typeof(ValueList<>);

    private static Type Bare(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    /// <summary>The generator cannot see through a converter.</summary>
    private static async Task Describe(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        var (contract, type) = (context.JsonTypeInfo, Bare(context.JsonTypeInfo.Type));
        if (IsList(type) || contract.Kind == JsonTypeInfoKind.Enumerable)
        {
            // The generator takes a nullable list for the item of itself, and comes here again with the real item's schema.
            if (schema.Type?.HasFlag(JsonSchemaType.Array) == false)
                return;
            schema.Type = JsonSchemaType.Array;
            schema.Items ??= await context.GetOrCreateSchemaAsync(
                type.GetElementType() ?? type.GenericTypeArguments[0], null, cancellation);
        }
        else if (type.IsEnum || type.GetInterfaces().Any(face => face.Name == typeof(ITextValue<>).Name))
        {
            schema.Type = JsonSchemaType.String;
        }
        else if (contract.Kind == JsonTypeInfoKind.Object)
        {
            schema.Required = contract.Properties.Where(member => !member.IsGetNullable).Select(member => member.Name).ToHashSet();
        }
    }

    private static async Task Describe(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var (method, path) = (context.Description.HttpMethod!.ToLowerInvariant(), context.Description.RelativePath!["api/v1/".Length..]);
        operation.OperationId = $"{method}-{path.Replace('/', '-')}";
        operation.Tags = null;
        context.Document!.AddComponent(nameof(MessageBody), await context.GetOrCreateSchemaAsync(typeof(MessageBody), null, cancellation));
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "Why it cannot be done.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/json"] = new() { Schema = new OpenApiSchemaReference(nameof(MessageBody), context.Document) },
            },
        };
        if (method != "get")
            operation.Security = [new() { [new("token", context.Document)] = [] }];
    }

    private static Task Describe(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new()
        {
            Title = "Pawl",
            Version = "1",
            Description = "An operation whose summary names a command does what that command does. The others exist only under --http.",
        };
        (document.Servers, document.Tags) = (null, null);
        document.AddComponent<IOpenApiSecurityScheme>(
            "token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        return Task.CompletedTask;
    }

    /// <summary>Pawl leaves out a member that has no value, and never writes null.</summary>
    private static JsonNode? WithoutNulls(JsonNode? node) => node switch
    {
        JsonObject { Count: 1 } schema
            when schema["oneOf"] is JsonArray and [JsonObject first, var other] && $"{first["type"]}" == "null" =>
            WithoutNulls(other),
        JsonArray and [JsonValue first, JsonValue other] when $"{first}" == "null" => other.DeepClone(),
        JsonArray items => new JsonArray([.. items.OfType<JsonNode>().Select(WithoutNulls)]),
        JsonObject members => new JsonObject(members.Where(member => member.Value is not null)
            .Select(member => KeyValuePair.Create(member.Key, WithoutNulls(member.Value)))),
        _ => node?.DeepClone(),
    };
}
