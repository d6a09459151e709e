using System.CommandLine;
using System.Security.Cryptography;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Pawl.Cli.Configuration;
using Pawl.Cli.Running;
using Pawl.Cli.Showing;
using Pawl.Grains;
using Pawl.Management;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Hosting;
using Pawl.Silo.Standalone;

namespace Pawl.Cli.Lab;

/// <summary><c>pawl lab</c>: the grains and the store of <c>pawl run</c>, with edges on in-memory links.</summary>
internal static class LabCommand
{
    private const string BuiltIn = "lab.yaml";

    private static readonly Argument<string?> File = new("FILE")
    {
        Description = "A lab file. Without it, the built-in example.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<bool> Serve = new("--serve") { Description = "Keep running, for `pawl show` and `pawl apply`." };

    private static readonly Option<string> State = new("--state")
    {
        Description = "Where the store and the management socket go. By default a temporary folder.",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var command = new Command("lab", "Run several routers in this process, over in-memory links. It needs no root.")
        {
            File, Serve, State, HttpOptions.Address, HttpOptions.TokenFile, Invocation.Wide,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var http = HttpOptions.Read(parsed);
            if (http is not null && !parsed.GetValue(Serve))
                throw new CommandException("--http needs --serve: without it the lab ends as soon as it has converged.", ExitStatus.Usage);
            var lab = Load(parsed.GetValue(File), parsed.Terminal.Error);
            var temporary = parsed.GetValue(State) is null ? Directory.CreateTempSubdirectory("pawl-lab-") : null;
            try
            {
                using var signals = new Signals(cancellation);
                using var folder = StateFolder.Open(temporary?.FullName ?? parsed.GetRequiredValue(State));
                return await Run(lab, folder, parsed.GetValue(Serve), http, parsed.Terminal, signals);
            }
            finally
            {
                temporary?.Delete(recursive: true);
            }
        });
        return command;
    }

    private static LoadedFile<LabConfiguration> Load(string? path, TextWriter warnings)
    {
        if (path is not null)
            return ConfigurationFile.LoadLab(path, warnings);
        using var text = new StreamReader(typeof(LabCommand).Assembly.GetManifestResourceStream(BuiltIn)!);
        return ConfigurationFile.Load(BuiltIn, text.ReadToEnd(), LabReader.Read, warnings);
    }

    private static async Task<int> Run(
        LoadedFile<LabConfiguration> file, StateFolder folder, bool serve, HttpSettings? http, Terminal terminal, Signals signals)
    {
        var lab = file.Value;

        // Without a token the page could change nothing, so the lab generates one. Only a generated token may be printed.
        var ownToken = http is { Token: null } ? RandomNumberGenerator.GetHexString(32, lowercase: true) : null;
        http = ownToken is null ? http : http! with { Token = () => ownToken };
        await using var observation = await Observation.Open("pawl-lab", "lab", http, signals, usual: LogLevel.Error);
        var logs = observation.Logs;
        using var network = new LabNetwork(lab, logs.CreateLogger("Pawl"), observation.Watch);
        await using var host = StandaloneSilo.Build(folder, new Deployment((router, _) => network.EdgeOf(router), Cluster: null), logs);
        var catalog = host.Services.GetRequiredService<LocalCatalog>();
        catalog.LabFile = file.ToSource();
        var tables = host.Services.GetRequiredService<Tables>();
        await terminal.Out.WriteLineAsync($"Starting {lab.Routers.Count} routers on {lab.Links.Count} in-memory links.");
        await host.Start(() => Task.WhenAll(lab.Routers.Select(router => catalog.Run(router.Configuration, null))), CancellationToken.None);
        observation.Follow(host, new LabApi(lab, network).Map);
        var page = observation.Url is { } url ? $"The page is at {url}/{(ownToken is null ? "" : $"#token={ownToken}")}" : null;

        // A lab that does not converge needs the page most. The address is repeated below the tables.
        if (page is not null)
            await terminal.Out.WriteLineAsync(page);
        try
        {
            var converged = await Present(lab, network, tables, terminal, signals.Stopping);
            if (!serve)
                return converged ? ExitStatus.Success : ExitStatus.Failure;
            await terminal.Out.WriteLineAsync($"\nThe lab is running. Try: pawl show --state {folder.Path}");
            if (page is not null)
                await terminal.Out.WriteLineAsync(page);
            await signals.Wait(host.Failed);
            return ExitStatus.Success;
        }
        catch (OperationCanceledException) when (signals.Stopping.IsCancellationRequested)
        {
            return serve ? ExitStatus.Success : ExitStatus.Failure;
        }
    }

    private static async Task<bool> Present(
        LabConfiguration lab, LabNetwork network, Tables tables, Terminal terminal, CancellationToken stopping)
    {
        var output = terminal.Out;
        var (took, missing) = await new Convergence(lab, tables, TimeProvider.System).Wait(stopping);
        await output.WriteLineAsync(took is null ? "" : FormattableString.Invariant($"Converged in {took.Value.TotalSeconds:0.0} s.\n"));
        RowTables.Neighbors.Write(output, await tables.Neighbors(null));
        await output.WriteLineAsync();
        if (took is null)
        {
            RowTables.Interfaces.Write(output, await tables.Interfaces(null));
            await terminal.Error.WriteLineAsync($"The lab did not converge: {missing}. {Logs.LevelVariable}=info shows each event.");
            return false;
        }

        await RowTables.Routes.WriteAsync(output, tables.Routes(null));
        await output.WriteLineAsync();
        await ReplayDemonstration.Run(network, tables, output, stopping);
        return true;
    }
}
