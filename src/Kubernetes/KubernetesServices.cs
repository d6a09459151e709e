using Microsoft.Extensions.DependencyInjection;
using Pawl.Transport.Trust;

namespace Pawl.Kubernetes;

/// <summary>Whether this silo is the one that runs the controller now. Two that both think so for a moment do no harm.</summary>
public delegate bool IsLeader();

public static class KubernetesServices
{
    /// <summary>Nothing here waits for the API server: the silo starts, and routes, without it.</summary>
    /// <remarks>The host must also register an <see cref="IsLeader"/>.</remarks>
    public static IServiceCollection AddKubernetesController(this IServiceCollection services, KubernetesSettings settings) => services
        .AddSingleton(settings)
        .AddSingleton<ApiServer>()
        .AddSingleton<ITokenReviewer, TokenReviewer>()
        .AddHostedService<Leadership>();
}
