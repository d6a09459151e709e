using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.Storage;
using Pawl.Grains;
using Pawl.Grains.Storage;
using Pawl.Kubernetes;
using Pawl.Management;
using Pawl.Silo.EdgeStreams;
using Pawl.Silo.Hosting;
using Pawl.Silo.LargeAnswers;
using Pawl.Silo.Redis;
using Pawl.Silo.Storage;
using Pawl.Transport.Trust;

namespace Pawl.Silo.Cluster;

/// <param name="SealingKey">The same on every silo.</param>
/// <param name="Lease">How long an edge keeps saying Hello for a silent interface.</param>
public sealed record SiloSettings(IPAddress Address, Credentials Credentials, byte[] SealingKey, TimeSpan Lease, uint FirstCounter)
{
    /// <summary>Null outside Kubernetes.</summary>
    public KubernetesSettings? Kubernetes { get; init; }
}

/// <summary>The silo of <c>pawl silo</c>: one of several, on Redis, with remote edges.</summary>
public static class ClusterSilo
{
    public const int SiloPort = EndpointOptions.DEFAULT_SILO_PORT;

    public static SiloHost Build(StateFolder folder, SiloSettings settings, RedisConnections redis, ILoggerFactory logs) =>
        new(folder, logs, (web, silo) => Configure(web, silo, settings, redis));

    /// <summary>Hands the silo's interfaces and routers over to the others.</summary>
    public static Task Drain(this SiloHost host) => host.Services.GetRequiredService<Balancer>().Drain();

    private static void Configure(WebApplicationBuilder web, ISiloBuilder silo, SiloSettings settings, RedisConnections redis)
    {
        web.Services.AddEdgeStreams(settings.Credentials);
        web.WebHost.UseSockets(sockets => sockets.UnsafePreferInlineScheduling = true);
        web.WebHost.ConfigureKestrel(kestrel => kestrel.ListenForEdges(new(settings.Address, EdgeListener.DefaultPort)));
        silo.ConfigureEndpoints(settings.Address, SiloPort, gatewayPort: 0);
        silo.UseTls(tls => RequireSilos(tls, settings.Credentials));
        UseRedis(silo, redis);
        DetectFailureFast(silo);

        // The default directory drops the activations that a dead silo kept the entries of, wherever they run.
#pragma warning disable ORLEANSEXP003
        silo.AddDistributedGrainDirectory();
#pragma warning restore ORLEANSEXP003

        var means = new ClusterMeans(new(settings.SealingKey), new RedisJournals(redis.Journal), settings.Lease);
        silo.Services.AddSingleton<ClusterEdges>().AddSingleton<IRouterCatalog, ClusterCatalog>();
        silo.Services.AddSingleton(provider => new Deployment((_, edge) => provider.GetRequiredService<ClusterEdges>().Find(edge), means)
        {
            FirstCounter = settings.FirstCounter,
        });
        silo.Services.AddSingleton<Balancer>().AddHostedService(provider => provider.GetRequiredService<Balancer>());
        silo.Services.AddHostedService<Rehearsal>();
        LargeAnswerFilter.AddTo(silo.Services);
        if (settings.Kubernetes is { } kubernetes)
            silo.Services.AddKubernetes(kubernetes);
    }

    private static void UseRedis(ISiloBuilder silo, RedisConnections redis)
    {
        silo.UseRedisClustering(options =>
        {
            options.ConfigurationOptions = redis.Options;
            options.CreateMultiplexer = _ => Task.FromResult((redis.Records, IsShared: true));
        });
        silo.AddRedisGrainStorage("records", options =>
        {
            options.ConfigurationOptions = redis.Options;
            options.CreateMultiplexer = _ => Task.FromResult((redis.Records, IsShared: true));
            options.GrainStorageSerializer = RecordSerializer.Instance;
            options.GetStorageKey = (_, grain) => $"pawl/record/{grain}";
        });
        silo.Services.AddSingleton(provider => provider.GetRequiredKeyedService<IGrainStorage>("records"));
        silo.Services.AddSingleton<IReplicatedStore>(redis.Replicas);
    }

    /// <summary>
    /// A silo is declared dead in about two seconds. A wrong verdict costs a restart of that silo, which no neighbor notices.
    /// </summary>
    internal static void DetectFailureFast(ISiloBuilder silo)
    {
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            options.ProbeTimeout = options.MinProbeTimeout = options.MaxProbeTimeout = TimeSpan.FromSeconds(1);
            options.NumMissedProbesLimit = 2;
            options.ExtendProbeTimeoutDuringDegradation = false;
            options.TableRefreshTimeout = TimeSpan.FromSeconds(2);
            options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(3);
            options.DeathVoteExpirationTimeout = TimeSpan.FromSeconds(20);
        });

        // Orleans would wait half a minute, lest a grain run twice. The edge's fence and the store's epochs make that harmless.
        silo.Configure<GrainDirectoryOptions>(options => options.RangeLeaseDuration = TimeSpan.Zero);
        silo.Configure<SiloMessagingOptions>(options =>
        {
            options.ResponseTimeout = TimeSpan.FromSeconds(5);

            // The directory stays locked until a call of its recovery is answered or repeated. Half a minute would outlast the leases.
            options.SystemResponseTimeout = options.PlacementTimeout = TimeSpan.FromSeconds(8);
        });
        silo.Configure<ConnectionOptions>(options =>
            (options.OpenConnectionTimeout, options.ConnectionRetryDelay) = (TimeSpan.FromSeconds(3), TimeSpan.FromMilliseconds(200)));
    }

    private static void RequireSilos(TlsOptions tls, Credentials credentials)
    {
        tls.LocalServerCertificateSelector = (_, _) => credentials.Certificate;

        // This only takes Orleans's own checks out of the way: they want one certificate for life, and refuse without counting.
        tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.NoCertificate;
        tls.OnAuthenticateAsServer = (connection, settings) =>
        {
            var options = (SslServerAuthenticationOptions)settings.SslServerAuthenticationOptions;
            (options.CertificateChainPolicy, options.AllowTlsResume) = (credentials.ChainPolicy(), false);
            (options.ClientCertificateRequired, options.RemoteCertificateValidationCallback) = (true, IsSilo(connection.RemoteEndPoint));
        };
        tls.OnAuthenticateAsClient = (connection, settings) =>
        {
            var options = (SslClientAuthenticationOptions)settings.SslClientAuthenticationOptions;
            (options.TargetHost, options.CertificateChainPolicy, options.AllowTlsResume) = ("silo", credentials.ChainPolicy(), false);
            (options.ClientCertificates, options.RemoteCertificateValidationCallback) =
                ([credentials.Certificate], IsSilo(connection.RemoteEndPoint));
        };

        RemoteCertificateValidationCallback IsSilo(EndPoint? peer) =>
            (_, certificate, _, _) => credentials.Admit(certificate as X509Certificate2, Role.Silo, peer) is not null;
    }
}
