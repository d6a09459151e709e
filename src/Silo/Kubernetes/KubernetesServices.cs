using Microsoft.Extensions.DependencyInjection;
using Pawl.Silo.EdgeStreams;

namespace Pawl.Silo.Kubernetes;

internal static class KubernetesServices
{
    /// <summary>Nothing here waits for the API server: the silo starts, and routes, without it.</summary>
    public static void AddKubernetes(this IServiceCollection services, KubernetesSettings settings) => services
        .AddSingleton(settings)
        .AddSingleton<ApiServer>()
        .AddSingleton<ITokenReviewer, TokenReviewer>()
        .AddSingleton<TokenGate>()
        .AddHostedService<Leadership>();
}
