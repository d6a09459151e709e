using System.CommandLine;
using Pawl.Cli.Configuration;
using Pawl.Cli.Inspection.Captures;
using Pawl.Cli.Inspection.Reports;
using Pawl.Cli.Output;

namespace Pawl.Cli.Inspection;

/// <summary><c>pawl inspect</c>.</summary>
internal static class InspectCommand
{
    private const string StandardInput = "-";

    public static Command Create()
    {
        var capture = new Argument<string>("CAPTURE") { Description = "A pcap or pcapng file, plain or in gzip; - for standard input." };
        var config = new Option<string>("--config") { Description = "A configuration whose keys to try.", HelpName = "CONFIG" };
        var json = new Option<bool>("--json") { Description = "Write an array, with every packet and LSA decoded." };
        var verbose = new Option<bool>("--verbose", "-v") { Description = "Decode each packet and LSA below its row." };
        var strict = new Option<bool>("--strict-sequence") { Description = "Under AuType 2, count a repeated number as a replay." };
        var command = new Command("inspect", "Give a verdict on each OSPF packet of a capture, and explain failed digests.")
        {
            capture, config, json, verbose, strict,
        };
        command.SetAction((parsed, cancellation) =>
        {
            using var keys = LoadKeys(parsed.GetValue(config), parsed.Terminal);
            var progress = new Progress(parsed.Terminal, TimeProvider.System);
            using var output = new ReportOutput(parsed.Terminal.Out, progress.Clear);
            IReport report = parsed.GetValue(json) ? new JsonReport(output) : new TextReport(output, parsed.GetValue(verbose));
            var inspection = new CaptureInspection(new(keys, parsed.GetValue(strict)), report, progress);
            try
            {
                return Task.FromResult(Run(parsed.GetRequiredValue(capture), inspection, output, parsed.Terminal, cancellation));
            }
            finally
            {
                progress.Clear();
            }
        });
        return command;
    }

    private static KeyRing LoadKeys(string? path, Terminal terminal)
    {
        var file = path is null ? null : ConfigurationFile.LoadKeys(path, terminal.Error).Value;
        return new([.. file?.Chains ?? []]) { HasAlsoAccept = file?.HasAlsoAccept == true };
    }

    private static int Run(
        string path, CaptureInspection inspection, ReportOutput output, Terminal terminal, CancellationToken cancellation)
    {
        var name = path == StandardInput ? "standard input" : Printable.Text(path);
        try
        {
            using var input = path == StandardInput ? terminal.OpenInput() : Open(path);
            using var source = new CaptureSource(input, beforeWaiting: output.Flush);
            inspection.Run(source, cancellation);
            output.Flush();
        }
        catch (OutputClosedException)
        {
            return ExitStatus.Success;
        }
        catch (CaptureException failure)
        {
            throw new CommandException($"pawl: cannot read {name}: {failure.Message}. Give a capture such as `tcpdump -w` writes.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"pawl: cannot read {name}: {Cause(failure, path)}");
        }

        foreach (var warning in inspection.Warnings())
            terminal.Error.WriteLine($"{name}: warning: {warning}");
        return inspection.UnderstoodNothing ? ExitStatus.Failure : ExitStatus.Success;
    }

    /// <summary>Opens the file without locking out a writer, since tcpdump may still be writing it.</summary>
    private static FileStream Open(string path) => path.Length == 0
        ? throw new CommandException("pawl: CAPTURE is empty. Give a file, or - for standard input.", ExitStatus.Usage)
        : new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static string Cause(Exception failure, string path) => failure switch
    {
        FileNotFoundException or DirectoryNotFoundException => "there is no such file. Check the path.",
        UnauthorizedAccessException when Directory.Exists(path) => "it is a folder. Give one capture file.",
        UnauthorizedAccessException => "permission is denied. Make it readable for this user.",
        _ => Printable.Text(failure.Message),
    };
}
