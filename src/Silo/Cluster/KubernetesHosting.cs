using Microsoft.Extensions.DependencyInjection;
using Pawl.Kubernetes;
using Pawl.Silo.EdgeStreams;

namespace Pawl.Silo.Cluster;

internal static class KubernetesHosting
{
    /// <summary>Runs the controller on the oldest silo, and lets edges in on their pods' tokens.</summary>
    public static void AddKubernetes(this IServiceCollection services, KubernetesSettings settings) => services
        .AddKubernetesController(settings)
        .AddSingleton<IsLeader>(provider => () => provider.GetRequiredService<Silos>().IsOldest)
        .AddSingleton<TokenAuthenticator>();
}
