using System.CommandLine;
using Pawl.Cli.Output;
using Pawl.Import;

namespace Pawl.Cli.Importing;

/// <summary><c>pawl import</c>.</summary>
internal static class ImportCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "One router's files: FRR's frr.conf or those of its daemons, bird.conf, or a saved `show running-config`.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "The router file to write. Its secrets go into new files beside it. Nothing is overwritten.",
            HelpName = "FILE",
            Required = true,
        };
        var from = new Option<Syntax?>("--from") { Description = "The syntax, if the text does not show it.", HelpName = "frr|bird|cisco" };
        var id = new Option<string>("--router-id") { Description = "The router ID, in place of the source's.", HelpName = "ID" };
        var links = new Option<string[]>("--link")
        {
            Description = "What an interface is called on Pawl's host, as in Gi0/1=eth1. Give it once for each.",
            HelpName = "OLD=NEW",
        };
        var command =
            new Command("import", "Turn a configuration of FRR, BIRD 2 or Cisco IOS into Pawl's.") { files, output, from, id, links };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(files), parsed.GetRequiredValue(output), parsed.Terminal, new()
        {
            From = parsed.GetValue(from),
            RouterId = parsed.GetValue(id) is { } text ? ParseId(text) : null,
            Links = [.. (parsed.GetValue(links) ?? []).Select(ParseLink)],
        }));
        return command;
    }

    private static RouterId ParseId(string text) => RouterId.TryParse(text, out var id) && id != default
        ? id
        : throw new CommandException("--router-id takes four octets, as in 10.255.0.1, and not 0.0.0.0.", ExitStatus.Usage);

    private static (string, string) ParseLink(string text) => text.Split('=') is [[_, ..] old, var name]
        ? (old, name)
        : throw new CommandException("--link takes OLD=NEW, as in GigabitEthernet0/1=eth1.", ExitStatus.Usage);

    private static int Run(string[] paths, string output, Terminal terminal, ImportOptions options)
    {
        NewFiles.CheckFree(output);
        var result = Import(paths, terminal, options with
        {
            Stem = Path.GetFileNameWithoutExtension(output),
            Zone = TimeZoneInfo.Local,
            Now = TimeProvider.System.GetUtcNow(),
            Include = SourceFiles.Include,
        });
        NewFiles.Write(output, result.Text, result.Secrets);

        foreach (var line in result.Remarks.Select(it => $"{it}").Concat(result.Warnings.Select(it => $"{it with { File = output }}")))
            terminal.Error.WriteLine(Printable.Text(line));
        var secrets = result.Secrets.Count == 0 ? "" : $", and beside it {Names.List([.. result.Secrets.Select(secret => secret.Name)])}";
        terminal.Out.WriteLine(Printable.Text($"Wrote {output}{secrets}."));
        terminal.Out.WriteLine(Summary(result));
        return result.IsComplete ? ExitStatus.Success : ExitStatus.Failure;
    }

    private static ImportResult Import(string[] paths, Terminal terminal, ImportOptions options)
    {
        try
        {
            var distinct = paths.DistinctBy(path => path == "" ? "" : Path.GetFullPath(path));
            return Importer.Import([.. distinct.Select(SourceFiles.Read)], options);
        }
        catch (ImportException failure)
        {
            foreach (var remark in failure.Remarks)
                terminal.Error.WriteLine(Printable.Text($"{remark}"));
            throw new CommandException($"{Printable.Text(failure.Message)} Nothing was written.", ExitStatus.Usage);
        }
    }

    /// <summary>A line with several statements counts once, for the one that fared worst.</summary>
    private static string Summary(ImportResult result)
    {
        Fate[] worstFirst = [Fate.Differs, Fate.Carried, Fate.Idle, Fate.Other];
        var lines = result.Accounts
            .SelectMany(it => Enumerable.Range(it.Line, it.LastLine - it.Line + 1), (it, line) => (Place: (it.File, line), it.Fate))
            .GroupBy(it => it.Place, it => it.Fate)
            .CountBy(fates => worstFirst.First(fates.Contains))
            .ToDictionary();
        return $"Lines of {result.Syntax.Title()}: {lines.GetValueOrDefault(Fate.Carried)} carried over, "
            + $"{lines.GetValueOrDefault(Fate.Differs)} with a difference, {lines.GetValueOrDefault(Fate.Idle)} without effect, "
            + $"{lines.GetValueOrDefault(Fate.Other)} not about OSPF.";
    }
}
