using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Grpc.AspNetCore.Server.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Pawl.Silo.Hosting;
using Pawl.Transport.Trust;
using Pawl.Transport.Wire;

namespace Pawl.Silo.EdgeStreams;

/// <summary>Marks a connection as one of the edge listener's.</summary>
internal sealed record EdgePeer(IPEndPoint Remote);

/// <summary>Puts the port that edges dial into a web host.</summary>
public static class EdgeListener
{
    public const int DefaultPort = EdgeProtocol.DefaultPort;

    /// <summary>
    /// Adds <see cref="EdgeConnections"/> and maps the service. The edge listener gets a pipeline of its own, ahead of the
    /// application's: no other listener serves the stream, and an edge reaches nothing else that the host serves.
    /// </summary>
    public static IServiceCollection AddEdgeStreams(this IServiceCollection services, Credentials credentials)
    {
        services.TryAddSingleton(credentials);
        services.TryAddSingleton<EdgeConnections>();
        services.AddSingleton<UplinkService>();
        services.AddSingleton<IServiceMethodProvider<UplinkService>, UplinkMethod>();
        services.AddSingleton<IStartupFilter, OwnPipeline>();
        services.AddGrpc().AddServiceOptions<UplinkService>(options =>
        {
            options.MaxReceiveMessageSize = EdgeProtocol.MaxMessageSize;
            options.MaxSendMessageSize = EdgeProtocol.MaxMessageSize;
        });

        // No compression, since a few bytes could unpack to any size. No exception log, since Pawl logs each broken stream itself.
        services.PostConfigure<Grpc.AspNetCore.Server.GrpcServiceOptions>(options => options.CompressionProviders.Clear());
        return services.AddLogging(logging => logging.AddFilter("Grpc", LogLevel.None));
    }

    /// <summary>HTTP/2 with mutual TLS. Kestrel has one keep-alive setting, so other HTTP/2 listeners ping their clients too.</summary>
    public static void ListenForEdges(this KestrelServerOptions kestrel, IPEndPoint endPoint)
    {
        var credentials = kestrel.ApplicationServices.GetRequiredService<Credentials>();
        var takesTokens = kestrel.ApplicationServices.GetService<TokenAuthenticator>() is not null;
        kestrel.Limits.Http2.KeepAlivePingDelay = EdgeProtocol.PingDelay;
        kestrel.Limits.Http2.KeepAlivePingTimeout = EdgeProtocol.PingTimeout;
        kestrel.Listen(endPoint, listener =>
        {
            listener.Protocols = HttpProtocols.Http2;
            listener.CutStalledPeersAtStop();
            listener.Use(next => connection => Mark(connection, next));
            listener.UseHttps(new TlsHandshakeCallbackOptions
            {
                OnConnection = context => new(Tls(credentials, context.Connection.Features.GetRequiredFeature<EdgePeer>(), takesTokens)),
            });
        });
    }

    private static Task Mark(ConnectionContext connection, ConnectionDelegate next)
    {
        connection.Features.Set(new EdgePeer((IPEndPoint)connection.RemoteEndPoint!));
        return next(connection);
    }

    private static SslServerAuthenticationOptions Tls(Credentials credentials, EdgePeer peer, bool takesTokens) => new()
    {
        ServerCertificateContext = credentials.CertificateContext,
        CertificateChainPolicy = credentials.ChainPolicy(),
        ClientCertificateRequired = true,
        ApplicationProtocols = [SslApplicationProtocol.Http2],

        // A resumed session would carry over a certificate that has been replaced since.
        AllowTlsResume = false,
        RemoteCertificateValidationCallback = (_, certificate, _, _) =>
            (certificate is null && takesTokens) || credentials.Admit(certificate as X509Certificate2, Role.Edge, peer.Remote) is not null,
    };

    private sealed class UplinkMethod : IServiceMethodProvider<UplinkService>
    {
        public void OnServiceMethodDiscovery(ServiceMethodProviderContext<UplinkService> context) => context.AddDuplexStreamingMethod(
            EdgeProtocol.Open, [], (service, reader, writer, call) => service.Open(reader, writer, call));
    }

    private sealed class OwnPipeline : IStartupFilter
    {
        public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => application => next(application.MapWhen(
            http => http.Features.Get<EdgePeer>() is not null,
            edges => edges.UseRouting().UseEndpoints(endpoints => endpoints.MapGrpcService<UplinkService>())));
    }
}
