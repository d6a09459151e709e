using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Pawl.Silo.Tests.Kubernetes.StandIn;

/// <summary>
/// A stand-in for the API server, for what a real one will not do on request: expire a watch, send an unreadable event, show a wrong
/// certificate, or judge a token oddly. It speaks TLS under a CA of its own, and keeps its objects while it is stopped.
/// </summary>
internal sealed class StandInServer : IAsyncDisposable
{
    private readonly X509Certificate2 _certificate;
    private WebApplication? _application;

    /// <param name="certified">The address in its certificate, if that is to be another than its own.</param>
    public StandInServer(IPAddress address, IPAddress? certified = null)
    {
        (EndPoint, Requests) = (new(address, 0), new(Objects, Tokens));

        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var root = new CertificateRequest("CN=stand-in CA", authorityKey, HashAlgorithmName.SHA256);
        root.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = root.CreateSelfSigned(from, until);
        var (leaf, names) = (new CertificateRequest("CN=stand-in", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(certified ?? address);
        leaf.CertificateExtensions.Add(names.Build());
        using var issued = leaf.Create(authority, from, until, [1]);
        (_certificate, Authority) = (issued.CopyWithPrivateKey(key), authority.ExportCertificatePem());
    }

    public ObjectStore Objects { get; } = new();

    public TokenIssuer Tokens { get; } = new();

    public ApiRequests Requests { get; }

    /// <summary>The port is chosen at the first start, and kept.</summary>
    public IPEndPoint EndPoint { get; private set; }

    /// <summary>As in a pod's ca.crt.</summary>
    public string Authority { get; }

    public async Task Start()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.Zero);
        builder.WebHost.UseKestrelCore()
            .UseSockets(sockets => sockets.CreateBoundListenSocket = _ =>
            {
                var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                socket.Bind(EndPoint);
                EndPoint = (IPEndPoint)socket.LocalEndPoint!;
                return socket;
            })
            .ConfigureKestrel(kestrel => kestrel.Listen(EndPoint, listener => listener.UseHttps(_certificate)));
        _application = builder.Build();
        _application.Run(Requests.Answer);
        await _application.StartAsync();
    }

    /// <summary>Cuts every connection, as a crash does.</summary>
    public async Task Stop()
    {
        if (Interlocked.Exchange(ref _application, null) is not { } application)
            return;
        await application.StopAsync();
        await application.DisposeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        _certificate.Dispose();
    }
}
