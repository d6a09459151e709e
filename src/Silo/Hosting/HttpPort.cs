using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Pawl.Management;
using Pawl.Management.Web;
using Pawl.Silo.Telemetry;

namespace Pawl.Silo.Hosting;

/// <summary>
/// The listener of <c>--http</c>. It is a server of its own, so that probes are answered while a silo still waits for Redis, and so
/// that an edge, which has no other, can have it.
/// </summary>
public sealed class HttpPort : IAsyncDisposable
{
    private const int MaxConnections = 256;
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(1);

    private readonly WebApplication _application;
    private readonly AccessGuard _guard;
    private readonly RequestDelegate _scrape;
    private volatile Func<string?> _whyNotReady = () => "It is starting.";
    private volatile RequestDelegate? _site;

    private HttpPort(IPEndPoint endPoint, Func<string?> token, Exporters exporters, ILoggerFactory logs)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MaxConnections;
            kestrel.Listen(endPoint);
        });
        builder.Services.AddSingleton(logs).AddSingleton<IHostLifetime, SiloHost.CommandLifetime>();
        _application = builder.Build();
        _guard = new(token, IPAddress.IsLoopback(endPoint.Address));
        _scrape = exporters.ScrapeEndpoint(_application.Services);
        _application.Run(Answer);
    }

    /// <summary>With the port that the system chose, if 0 was asked for.</summary>
    public string Url => _application.Urls.Single();

    /// <param name="token">Asked at each change, so that it can be replaced. Null allows none.</param>
    /// <exception cref="StartException">The address is taken, or is not this host's.</exception>
    public static async Task<HttpPort> Open(IPEndPoint endPoint, Func<string?> token, Exporters exporters, ILoggerFactory logs)
    {
        var port = new HttpPort(endPoint, token, exporters, logs);
        try
        {
            await port._application.StartAsync();
            return port;
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            await port._application.DisposeAsync();
            throw CannotListen(endPoint, failure);
        }
    }

    /// <summary>Far cheaper than an <see cref="Open"/> that fails.</summary>
    /// <exception cref="StartException">As for <see cref="Open"/>.</exception>
    public static void RequireFree(IPEndPoint endPoint)
    {
        try
        {
            using var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endPoint);
        }
        catch (SocketException failure)
        {
            throw CannotListen(endPoint, failure);
        }
    }

    /// <param name="whyNotReady">What <c>/readyz</c> says; null when the process is ready.</param>
    public void Follow(Func<string?> whyNotReady) => _whyNotReady = whyNotReady;

    /// <summary>Adds the API and the page of a silo that has started.</summary>
    public void Serve(SiloHost host, Action<IEndpointRouteBuilder>? more)
    {
        var site = new ApplicationBuilder(host.Services).UseRouting().UseEndpoints(routes =>
        {
            routes.MapSite();
            more?.Invoke(routes);
        });
        site.Run(NotFound);
        var answer = site.Build();
        _site = http =>
        {
            http.RequestServices = host.Services;
            return RequestLimit.Apply(http, answer);
        };
    }

    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(StopTimeout);
        await _application.StopAsync(timeout.Token);
        await _application.DisposeAsync();
    }

    private static StartException CannotListen(IPEndPoint endPoint, Exception failure) => new(
        $"Cannot listen on {endPoint}: {failure.GetBaseException().Message}. Give --http a free port on an address of this host.", failure);

    private static Task NotFound(HttpContext http) => Refuse(http, ManagementException.NotFound("There is nothing at this path."));

    private static Task Refuse(HttpContext http, ManagementException refusal)
    {
        http.Response.StatusCode = (int)refusal.Status;
        if (refusal.Status == HttpStatusCode.Unauthorized)
            http.Response.Headers.WWWAuthenticate = "Bearer";
        return http.Response.WriteAsJsonAsync(new MessageBody(refusal.Message), RowJson.Of<MessageBody>());
    }

    private static Task Probe(HttpContext http, string? trouble)
    {
        http.Response.StatusCode = trouble is null ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        http.Response.ContentType = "text/plain; charset=utf-8";
        return http.Response.WriteAsync($"{trouble ?? "ok"}\n");
    }

    private async Task Answer(HttpContext http)
    {
        var headers = http.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        try
        {
            await (http.Request.Path.Value switch
            {
                "/healthz" => Probe(http, null),
                "/readyz" => Probe(http, _whyNotReady()),
                "/metrics" => _scrape(http),
                _ when _site is { } site => _guard.Check(http.Request) is { } refusal ? Refuse(http, refusal) : site(http),
                _ => _whyNotReady() is { } reason ? Refuse(http, new(HttpStatusCode.ServiceUnavailable, reason)) : NotFound(http),
            });
        }
        catch (ObjectDisposedException) when (!http.Response.HasStarted)
        {
            // During a stop, the silo's services are disposed before this listener is.
            await Refuse(http, new(HttpStatusCode.ServiceUnavailable, "It is stopping."));
        }
    }
}
