using Microsoft.Extensions.DependencyInjection;
using Pawl.Interfaces.Grains;
using Pawl.Kubernetes.Announcing;
using Pawl.Kubernetes.Reporting;
using Pawl.Kubernetes.Routers;
using Pawl.Transport.Trust;

namespace Pawl.Kubernetes;

/// <summary>What the controller must know of the silos. The process that hosts it provides this.</summary>
public interface ISiloCluster
{
    /// <summary>This silo's, which no other has had.</summary>
    string Name { get; }

    /// <summary>Whether this silo is the one that makes the routers now. Two that both think so for a moment do no harm.</summary>
    bool IsLeader { get; }

    /// <summary>Asks every active silo. An answer may fail, or never come.</summary>
    IEnumerable<Task<RouterReport[]>> AskForReports();
}

/// <summary>
/// The controller has three parts. The oldest silo makes the routers, which needs Redis. Every silo announces Services' addresses for the
/// routers that it runs. The holder of a Kubernetes Lease gives out addresses and writes status. The last two parts need only the API
/// server, so they go on when Redis's node is lost.
/// </summary>
public static class KubernetesServices
{
    /// <summary>Nothing here waits for the API server: the silo starts, and routes, without it.</summary>
    /// <remarks>The host must also register an <see cref="ISiloCluster"/>.</remarks>
    public static IServiceCollection AddKubernetesController(this IServiceCollection services, KubernetesSettings settings)
    {
        services.AddSingleton(settings).AddSingleton<ApiServer>().AddSingleton<ITokenReviewer, TokenReviewer>();
        services.AddSingleton<LedgerCopy>().AddHostedService(provider => provider.GetRequiredService<LedgerCopy>());
        services.AddHostedService<Leadership>().AddHostedService<AnnouncingService>();
        return settings.UsesResources ? services.AddHostedService<LeaseHolder>() : services;
    }
}
