using System.Net;
using System.Net.Http.Headers;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using k8s;
using k8s.Authentication;
using k8s.Autorest;
using Pawl.Interfaces;
using Pawl.Transport.Trust;

namespace Pawl.Kubernetes.Api;

/// <summary>The one API server that the settings name. No kubeconfig and no variable is consulted.</summary>
internal sealed class ApiServer(KubernetesSettings settings) : IDisposable
{
    // Loading the library is slow, and a silo must be able to take over interfaces before that.
    private readonly Lazy<k8s.Kubernetes> _client = new(() => Connect(settings));

    public IKubernetes Client => _client.Value;

    public static HttpStatusCode? StatusOf(Exception failure) =>
        (failure as HttpOperationException)?.Response.StatusCode ?? (HttpStatusCode?)(failure as KubernetesException)?.Status?.Code;

    /// <summary>
    /// Why a request failed, as a clause. The library's own message is not used: it quotes the reply, which may be a Secret.
    /// </summary>
    public static string Explain(Exception failure) => (StatusOf(failure), failure) switch
    {
        (HttpStatusCode.Unauthorized, _) => "the API server does not accept this silo's token",
        (HttpStatusCode.Forbidden, _) => "the silos' service account lacks the permission; apply this release's chart or overlay",
        (HttpStatusCode.NotFound, _) => "the API server does not know that kind; run `kubectl apply -f k8s/chart/crds`",
        ({ } status, _) => $"the API server answers with status {(int)status}",
        (_, CredentialsException) => failure.Message.TrimEnd('.'),
        (_, { InnerException: AuthenticationException }) => "the API server's certificate is not from ca.crt, or not for its address",
        (_, OperationCanceledException) => "the API server does not answer in time",
        (_, HttpRequestException or IOException) => "the API server cannot be reached",
        (_, JsonException) => "the API server's reply cannot be read",
        _ => $"the API server's reply cannot be used ({failure.GetType().Name})",
    };

    public void Dispose()
    {
        if (_client.IsValueCreated)
            _client.Value.Dispose();
    }

    private static k8s.Kubernetes Connect(KubernetesSettings settings) => new(new KubernetesClientConfiguration
    {
        Host = settings.Server.AbsoluteUri,
        SslCaCerts = settings.Account.Authorities,
        TokenProvider = new RotatingToken(settings.Account.TokenFile),
        UserAgent = $"pawl/{Release.Version}",
        HttpClientTimeout = TimeSpan.FromSeconds(30),
        FirstMessageHandlerSetup = handler =>
        {
            handler.UseProxy = false;
            handler.AllowAutoRedirect = false;
            handler.ActivityHeadersPropagator = null;
            handler.ConnectTimeout = TimeSpan.FromSeconds(5);

            // A watch is silent most of the time. Only pings tell that from a server that has vanished.
            handler.KeepAlivePingDelay = TimeSpan.FromSeconds(10);
            handler.KeepAlivePingTimeout = TimeSpan.FromSeconds(10);

            // With a chain policy .NET validates the certificate itself. The library's callback overlooks a wrong host name if the root is
            // also unknown.
            handler.SslOptions.CertificateChainPolicy = new()
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            };
            handler.SslOptions.CertificateChainPolicy.CustomTrustStore.AddRange(settings.Account.Authorities);
        },
    });

    /// <summary>The kubelet replaces the file well before its token expires.</summary>
    private sealed class RotatingToken(string file) : ITokenProvider
    {
        public Task<AuthenticationHeaderValue> GetAuthenticationHeaderAsync(CancellationToken cancellationToken) =>
            Task.FromResult(new AuthenticationHeaderValue("Bearer", AccountToken.Read(file).Reveal()));
    }
}
