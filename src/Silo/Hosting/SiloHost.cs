using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Runtime.GrainDirectory;
using Pawl.Grains;
using Pawl.Grains.Scheduling;
using Pawl.Management;
using Pawl.Silo.Cluster;
using Pawl.Silo.GrainServices;

namespace Pawl.Silo.Hosting;

/// <summary>A silo with Pawl's grains and its management socket. What differs between one process and a cluster is added to it.</summary>
public sealed class SiloHost : IAsyncDisposable
{
    /// <summary>
    /// Tables and large answers cross in parts of a few mebibytes. This leaves room for what a silo of release 0.1.0 sends and expects
    /// whole: the summary of a database takes 31 bytes for each LSA, of which there are two million at most by default.
    /// </summary>
    private const int MaxMessageBytes = 128 << 20;

    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(10);

    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly WebApplication _application;
    private readonly StateFolder _folder;

    internal SiloHost(StateFolder folder, ILoggerFactory logs, Action<WebApplicationBuilder, ISiloBuilder> add)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
            kestrel.Listen(ManagementSocket.In(folder.Path), listener => listener.CutStalledPeersAtStop()));
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = "pawl");
            silo.Configure<SiloMessagingOptions>(options => options.MaxMessageBodySize = MaxMessageBytes);
            AddServices(silo.Services.AddSingleton(logs));
            add(builder, silo);
        });
        _application = builder.Build();
        _folder = folder;
        _application.Use(async (http, next) =>
        {
            await _ready.Task.WaitAsync(http.RequestAborted);
            await RequestLimit.Apply(http, next);
        });
        _application.MapManagement();
    }

    public IServiceProvider Services => _application.Services;

    /// <summary>Gives the reason, if the cluster declares this silo dead or Orleans gives up.</summary>
    public Task<string> Failed => Services.GetRequiredService<FatalErrors>().First;

    /// <exception cref="StartException">A port is taken, or the cluster cannot be joined.</exception>
    /// <param name="first">Runs as soon as grains can be called. API requests wait for it, so none sees a router that is not there
    /// yet.</param>
    public async Task Start(Func<Task> first, CancellationToken cancellation)
    {
        var socket = Path.Combine(_folder.Path, ManagementSocket.FileName);
        try
        {
            // An old socket file can go: this process holds the folder's lock, so the one that made it has ended.
            File.Delete(socket);
            await _application.StartAsync(cancellation);
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(socket, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            await first();
            _ready.SetResult();
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested && failure.GetBaseException() is var cause
            and (IOException or SocketException or UnauthorizedAccessException or OrleansException or TimeoutException))
        {
            throw new StartException($"The silo cannot start: {cause.Message}", failure);
        }
    }

    public async ValueTask DisposeAsync()
    {
        // A silo that has been declared dead cannot leave the cluster in order, so it does not wait.
        using var timeout = new CancellationTokenSource(Failed.IsCompleted ? TimeSpan.Zero : StopTimeout);
        await _application.StopAsync(timeout.Token).WaitAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!timeout.IsCancellationRequested)
            await _application.DisposeAsync();
    }

    private static void AddServices(IServiceCollection services)
    {
        services.AddSingleton<IHostLifetime, CommandLifetime>();
        services.AddSingleton<FatalErrors>().AddSingleton<IFatalErrorHandler>(provider => provider.GetRequiredService<FatalErrors>());
        services.AddSingleton(TimeProvider.System).AddSingleton<Roster>().AddSingleton<SiloAlarms>().AddSingleton<Grains.Storage.Store>();
        services.AddSingleton<IGrainDirectoryResolver, NeighborDirectory>();
        services.AddPlacementDirector<SpreadPlacement, SpreadDirector>();
        services.AddPlacementDirector<OwnSiloPlacement, OwnSiloDirector>();
        services.AddSingleton<Silos>().AddSingleton<Caretaker>().AddHostedService(provider => provider.GetRequiredService<Caretaker>());
        services.AddGrainService<SiloAlarmService>().AddSingleton<SiloAlarmClient>().AddSingleton<ISiloSurvey, SiloSurvey>();
        services.AddManagement();
        services.AddMessages();
    }

    /// <summary>Keeps the host from handling signals. The command does, because a router must withdraw before its silo stops.</summary>
    internal sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
