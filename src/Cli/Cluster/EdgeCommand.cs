using System.CommandLine;
using Pawl.Cli.Running;
using Pawl.Edge;
using Pawl.Edge.Linux;
using Pawl.Edge.Uplink;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Hosting;
using Pawl.Transport.Trust;

namespace Pawl.Cli.Cluster;

/// <summary><c>pawl edge</c>.</summary>
internal static class EdgeCommand
{
    private static readonly Option<string> Name = new("--name")
    {
        Description = "The edge's name, as in its certificate and in EDGE/eth0.",
        HelpName = "NAME",
        Required = true,
    };

    private static readonly Option<string[]> Silos = new("--silo")
    {
        Description = "A silo, as HOST, HOST:PORT or [IPV6]:PORT. It repeats; the edge learns the others from any one.",
        HelpName = "HOST",
        Required = true,
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<string> Token = new("--node-token-file")
    {
        Description = "A projected Kubernetes token that proves the node NAME, in place of a certificate. --certs then needs only ca.pem.",
        HelpName = "FILE",
    };

    private static readonly Option<bool> StandsBy = new("--standby")
    {
        Description = "If another edge has the state folder, get ready and take over as that one ends. This shortens an upgrade's silence.",
    };

    public static Command Create()
    {
        var command = new Command("edge", "Run one edge of a cluster: this host's links and kernel routes.")
        {
            Name, Silos, Token, SiloCommand.Certificates, ProcessOptions.State, StandsBy,
        };
        command.Add(HttpOptions.Address);
        command.SetAction(Run);
        return command;
    }

    private static async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        using var signals = new Signals(cancellation);
        if (!EdgeName.TryParse(parsed.GetRequiredValue(Name), out var name))
            throw new CommandException("--name takes letters, digits, '-', '_' and '.', as `pawl certs --edge` did.", ExitStatus.Usage);
        var seeds = parsed.GetRequiredValue(Silos);
        Array.ForEach(seeds, CheckSeed);

        var http = HttpOptions.ReadWithoutToken(parsed);
        var standsBy = parsed.GetValue(StandsBy);
        await using var observation = await Observation.Open("pawl-edge", name.Value, http, signals, listensLater: standsBy);
        var logs = observation.Logs;
        var logger = logs.CreateLogger("Pawl");
        var certificates = parsed.GetRequiredValue(SiloCommand.Certificates);
        using var credentials = parsed.GetValue(Token) is { } token
            ? Credentials.LoadNode(certificates, name, token, logger)
            : Credentials.LoadEdge(certificates, name, logger);
        await using var network = LinuxNetwork.Open(logger);
        var state = parsed.GetRequiredValue(ProcessOptions.State);
        var standby = new Standby();
        var uplinks = new Uplinks(name, seeds, credentials, standby, logger) { StateFolder = state };
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(signals.Stopping);
        var streams = standsBy ? uplinks.Run(ending.Token) : null;
        try
        {
            using var folder = standsBy ? await EdgeStandby.Wait(state, standby, logger, signals.Stopping) : StateFolder.Open(state);
            if (folder is null)
                return;

            using var disk = ProcessOptions.OpenResumeFolder(folder);
            using var edge = new LocalEdge(network, ProcessOptions.OpenWitness(folder), TimeProvider.System, logger, disk);
            standby.End(observation.Watch(name.Value, edge));
            observation.Follow(uplinks);
            if (standsBy && http is not null)
                observation.ListenWhenFree(http);
            await (streams ?? uplinks.Run(ending.Token));
            logger.EdgeStopping(name.Value);
        }
        finally
        {
            await ending.CancelAsync();
            await (streams ?? Task.CompletedTask);
        }
    }

    private static void CheckSeed(string seed)
    {
        try
        {
            Seed.Parse(seed);
        }
        catch (FormatException failure)
        {
            throw new CommandException($"--silo: {failure.Message}", ExitStatus.Usage);
        }
    }
}
