using Microsoft.Extensions.DependencyInjection;
using Pawl.Interfaces.Grains;
using Pawl.Kubernetes;
using Pawl.Silo.EdgeStreams;
using Pawl.Silo.GrainServices;

namespace Pawl.Silo.Cluster;

internal static class KubernetesHosting
{
    /// <summary>Runs the controller, and lets edges in on their pods' tokens.</summary>
    public static void AddKubernetes(this IServiceCollection services, KubernetesSettings settings) => services
        .AddKubernetesController(settings)
        .AddGrainService<RouterReportService>()
        .AddSingleton<RouterReportClient>()
        .AddSingleton<ISiloCluster, SiloCluster>()
        .AddSingleton<TokenAuthenticator>();

    private sealed class SiloCluster(Silos silos, RouterReportClient reports) : ISiloCluster
    {
        public string Name => silos.Self.ToParsableString();

        public bool IsLeader => silos.Self.Equals(silos.Active.Where(silo => !silos.RoleOf(silo).IsFollower).Min());

        public IEnumerable<Task<RouterReport[]>> AskForReports() => silos.Active.Select(async silo => await reports.Of(silo).Reports());
    }
}
