using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Pawl.Cli.Configuration;
using Pawl.Edge;
using Pawl.Edge.Linux;
using Pawl.Edge.Linux.Takeover;
using Pawl.Edge.Resuming;
using Pawl.Grains;
using Pawl.Management;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Hosting;
using Pawl.Silo.Standalone;
using Pawl.Silo.Storage;

namespace Pawl.Cli.Running;

/// <summary><c>pawl run</c>: a silo and an edge in one process.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var config = new Argument<string>("CONFIG") { Description = "A router file." };
        var takeOver = new Option<bool>("--take-over")
        {
            Description = "Wait beside the OSPF daemon that runs on this host, and go on from its graceful restart when it ends.",
        };
        var command = new Command("run", "Run one router on this host's interfaces. SIGHUP reloads the file. SIGUSR2 ends it unnoticed.")
        {
            config, takeOver, ProcessOptions.State, HttpOptions.Address, HttpOptions.TokenFile,
        };
        command.SetAction((parsed, cancellation) => Run(
            parsed.GetRequiredValue(config), parsed.GetRequiredValue(ProcessOptions.State), parsed.GetValue(takeOver),
            HttpOptions.Read(parsed), parsed.Terminal, cancellation));
        return command;
    }

    private static async Task Run(
        string path, string state, bool takesOver, HttpSettings? http, Terminal terminal, CancellationToken cancellation)
    {
        using var signals = new Signals(cancellation);
        var file = ConfigurationFile.LoadRouter(path, terminal.Error);
        await using var observation = await Observation.Open("pawl", file.Value.Name, http, signals);
        var logs = observation.Logs;
        var logger = logs.CreateLogger("Pawl");
        await using var network = LinuxNetwork.Open(logger);
        using var folder = StateFolder.Open(state);
        using var disk = ProcessOptions.OpenResumeFolder(folder);
        await using var inherited = new InheritedNetwork(network, disk, logger);
        using var edge = new LocalEdge(inherited, ProcessOptions.OpenWitness(folder), TimeProvider.System, logger, disk);
        var watched = observation.Watch(EdgeName.Default.Value, edge);
        var deployment = new Deployment((_, _) => watched, Cluster: null)
        {
            NamesRouters = false,
            History = new DiskHistory(folder.Path),
            FirstCounter = ProcessOptions.FirstCounter(),
            Recovery = new(disk, CheckpointFile.All(disk)),
        };
        await using var host = StandaloneSilo.Build(folder, deployment, logs);
        var catalog = host.Services.GetRequiredService<LocalCatalog>();
        var alarms = host.Services.GetRequiredService<SiloAlarms>();
        var takeover = new Takeover(inherited, alarms, TimeProvider.System, logger);
        await host.Start(takesOver ? () => Task.CompletedTask : StartRouter, CancellationToken.None);
        if (takesOver)
        {
            LocalCatalog.RequireOwnEdge(file.Value);
            deployment.Recovery!.Handover = await takeover.AwaitPredecessor(file.Value, signals.Stopping);
            if (signals.Stopping.IsCancellationRequested)
                return;
            await StartRouter();
        }

        observation.Follow(host);

        var following = Task.WhenAll(
            takeover.Finish(signals.Stopping),
            new SecretWatch(catalog, alarms, TimeProvider.System, logger).Run(signals.Stopping),
            new Reloader(file.Path, catalog, host.Services.GetRequiredService<Commands>(), alarms, logger).Run(signals.Hangups));
        await signals.Wait(host.Failed);
        await following;
        if (signals.IsHandingOver)
            logger.HandingOver();
        else if (await catalog.Depart(mayRestart: signals.IsTerminated))
            logger.Withdrawn();
        else
            logger.Restarting();

        // After a withdrawal, one round removes the old daemon's routes and the next their copies.
        await inherited.Settle();
        await inherited.Settle();

        Task StartRouter() => catalog.Run(file.Value, file.ToSource());
    }
}
