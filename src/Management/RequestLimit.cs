using System.Diagnostics.Metrics;
using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using static Pawl.Telemetry.Instruments;

namespace Pawl.Management;

/// <summary>Bounds the body of a request to the API, explains what the framework refuses without a word, and counts refusals.</summary>
public static class RequestLimit
{
    /// <summary>Room for the largest configuration with every character escaped.</summary>
    private const int MaxMebibytes = 32;

    public static Counter<long> Refusals { get; } = NewMeter().CreateCounter<long>(
        "pawl.api.refusals", null, "Requests to the API that were wrong or beyond a limit.");

    public static async Task Apply(HttpContext http, RequestDelegate next)
    {
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MaxMebibytes << 20;
        await next(http);
        if (http.Response.StatusCode is not (>= 400 and < 500 and var status))
            return;

        Refusals.Add(1, Label("status", status.ToString(CultureInfo.InvariantCulture)));
        if (http.Response.HasStarted)
            return;
        var message = status == StatusCodes.Status413PayloadTooLarge
            ? $"The body is larger than {MaxMebibytes} MiB."
            : $"The path, the method or the body does not fit {ManagementApi.Root}/openapi.json.";
        await http.Response.WriteAsJsonAsync(new MessageBody(message), ManagementJson.Options);
    }
}
