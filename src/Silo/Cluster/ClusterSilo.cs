using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.Storage;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Kubernetes;
using Pawl.Management;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Cluster.Membership;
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

    /// <summary>The edge on this silo's host, whose interfaces and routers it runs whenever it can.</summary>
    public EdgeName? BesideEdge { get; init; }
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
        if (new SiloRole(settings.BesideEdge, settings.Kubernetes?.IsFollower == true).ToName() is { } name)
            silo.Configure<SiloOptions>(options => options.SiloName = name);
        silo.UseTls(tls => RequireSilos(tls, settings.Credentials));
        silo.UseGuardedMembership(redis, settings.Lease);
        StoreRecordsIn(silo, redis);

        // The default directory drops the activations that a dead silo kept the entries of, wherever they run.
#pragma warning disable ORLEANSEXP003
        silo.AddDistributedGrainDirectory();
#pragma warning restore ORLEANSEXP003

        var means = new ClusterMeans(new(settings.SealingKey), new RedisJournals(redis.Journal), settings.Lease);
        silo.Services.AddSingleton<ClusterEdges>().AddSingleton<UpgradeReadiness>().AddSingleton<IRouterCatalog, ClusterCatalog>();
        silo.Services.AddSingleton(provider => new Deployment((_, edge) => provider.GetRequiredService<ClusterEdges>().Find(edge), means)
        {
            FirstCounter = settings.FirstCounter,
            History = redis.History,
        });
        silo.Services.AddSingleton<Balancer>().AddHostedService(provider => provider.GetRequiredService<Balancer>());
        silo.Services.AddSingleton<FailoverWatch>().AddHostedService(provider => provider.GetRequiredService<FailoverWatch>());
        LargeAnswerFilter.AddTo(silo.Services);
        if (settings.Kubernetes is { } kubernetes)
            silo.Services.AddKubernetes(kubernetes);
    }

    private static void StoreRecordsIn(ISiloBuilder silo, RedisConnections redis)
    {
        silo.AddRedisGrainStorage("records", options =>
        {
            options.ConfigurationOptions = redis.Options;
            options.CreateMultiplexer = _ => Task.FromResult((redis.Records, IsShared: true));
            options.GrainStorageSerializer = RecordSerializer.Instance;
            options.GetStorageKey = (_, grain) => $"pawl/record/{grain}";
        });
        silo.Services.AddSingleton<IGrainStorage>(provider => new RedisRecords(provider.GetRequiredKeyedService<IGrainStorage>("records")));
        silo.Services.AddSingleton(redis.Replicas).AddSingleton<IReplicatedStore>(redis.Replicas);
    }

    private static void RequireSilos(TlsOptions tls, Credentials credentials)
    {
        tls.LocalServerCertificateSelector = (_, _) => credentials.Certificate;

        // This turns off only Orleans's own checks, which cannot follow a renewed certificate or count refusals. IsSilo checks instead.
        tls.ClientCertificateMode = RemoteCertificateMode.NoCertificate;
        tls.RemoteCertificateMode = RemoteCertificateMode.NoCertificate;
        tls.OnAuthenticateAsServer = (connection, settings) =>
        {
            var options = (SslServerAuthenticationOptions)settings.SslServerAuthenticationOptions;
            options.CertificateChainPolicy = credentials.ChainPolicy();
            options.AllowTlsResume = false;
            options.ClientCertificateRequired = true;
            options.RemoteCertificateValidationCallback = IsSilo(connection.RemoteEndPoint);
        };
        tls.OnAuthenticateAsClient = (connection, settings) =>
        {
            var options = (SslClientAuthenticationOptions)settings.SslClientAuthenticationOptions;
            options.TargetHost = "silo";
            options.CertificateChainPolicy = credentials.ChainPolicy();
            options.AllowTlsResume = false;
            options.ClientCertificates = [credentials.Certificate];
            options.RemoteCertificateValidationCallback = IsSilo(connection.RemoteEndPoint);
        };

        RemoteCertificateValidationCallback IsSilo(EndPoint? peer) =>
            (_, certificate, _, _) => credentials.Admit(certificate as X509Certificate2, Role.Silo, peer) is not null;
    }
}
