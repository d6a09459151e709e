using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Storage;
using Pawl.Grains;
using Pawl.Management;
using Pawl.Silo.Hosting;
using Pawl.Silo.Storage;

namespace Pawl.Silo.Standalone;

/// <summary>The silo of <c>pawl run</c> and <c>pawl lab</c>: alone, on SQLite, with no TCP port.</summary>
public static class StandaloneSilo
{
    /// <exception cref="StartException">The store is damaged, or cannot be written.</exception>
    public static SiloHost Build(StateFolder folder, Deployment deployment, ILoggerFactory logs)
    {
        var file = OpenStore(folder);
        if (file.IsNew)
            logs.CreateLogger(typeof(StandaloneSilo)).NewStore(folder.Path);

        return new(folder, logs, (_, silo) =>
        {
            silo.UseDevelopmentClustering(new IPEndPoint(IPAddress.Loopback, EndpointOptions.DEFAULT_SILO_PORT));
            silo.ConfigureEndpoints(IPAddress.Loopback, EndpointOptions.DEFAULT_SILO_PORT, gatewayPort: 0);
            silo.StretchCallTimeouts();
            NoListener.ReplaceOrleansListeners(silo.Services);
            silo.Services.AddSingleton(deployment).AddSingleton<IGrainStorage>(_ => new SqliteStorage(file));
            silo.Services.AddSingleton<LocalCatalog>()
                .AddSingleton<IRouterCatalog>(provider => provider.GetRequiredService<LocalCatalog>());
        });
    }

    private static SqliteFile OpenStore(StateFolder folder)
    {
        try
        {
            return new(Path.Combine(folder.Path, "pawl.db"));
        }
        catch (IOException failure)
        {
            throw new StartException(failure.Message, failure);
        }
    }
}
