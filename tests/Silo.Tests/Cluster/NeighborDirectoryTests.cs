using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Runtime.GrainDirectory;
using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Silo.Hosting;
using Pawl.Silo.Standalone;
using Pawl.Silo.Tests.Trust;

namespace Pawl.Silo.Tests.Cluster;

public sealed class NeighborDirectoryTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pawl-");

    [Fact]
    public async Task A_neighbor_grain_is_listed_on_its_own_silo_for_as_long_as_it_runs()
    {
        using var state = StateFolder.Open(_folder.FullName);
        var deployment = new Deployment((_, _) => throw new InvalidOperationException("No router runs."), Cluster: null);
        await using var host = StandaloneSilo.Build(state, deployment, NullLoggerFactory.Instance);
        await host.Start(() => Task.CompletedTask, TestContext.Current.CancellationToken);
        var directory = host.Services.GetServices<IGrainDirectoryResolver>().OfType<NeighborDirectory>().Single();
        var identity = new InterfaceIdentity(new(1), new(EdgeName.Default, "eth0"), default, default, default, false, 2, default);
        var key = new NeighborGrainKey(Guid.NewGuid(), new(new(2), IpAddress.Parse("10.0.0.2")), new("r", identity.Name, default));
        var neighbor = host.Services.GetRequiredService<IGrainFactory>().GetGrain<INeighborGrain>($"{key}");

        await neighbor.Call(new(new NeighborContext(identity, default, default, false, 1500, 1400, default, default, default)));
        Assert.NotNull(await directory.Lookup(neighbor.GetGrainId()));

        await neighbor.SaveAndEnd();
        await Eventually.True(() => directory.Lookup(neighbor.GetGrainId()).Result is null);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
