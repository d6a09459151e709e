using System.Text;
using Pawl.Import.Model;
using Pawl.Import.Yaml;
using Pawl.Protocol.Configuration;

namespace Pawl.Import.Writing;

/// <summary>
/// Writes a router so that Pawl accepts it. It first spells everything out, one value to a line, and has Pawl's own reader judge that. Each
/// part that is refused is dropped and listed, until nothing is. What is left counts as carried over, and is written again in short.
/// </summary>
internal sealed class CheckedWriter(ImportedRouter router, Ledger ledger, Syntax syntax, ImportOptions options)
{
    private const int Rounds = 24;
    private const int Width = 130;
    private const int RemarksInFile = 40;

    private readonly KeyWriter _keys = new(router, options.Stem);

    public ImportResult Write()
    {
        var whole = Accepted();
        var text = new YamlText(Width).Write(Draft(isShort: true));
        Carry(whole);
        var remarks = ledger.Remarks();
        text = Heading(remarks) + text;
        var reading = Read(text);
        return reading.Value is null
            ? throw new InvalidOperationException($"Shortening made the file invalid: {reading.Diagnostics.First(it => it.IsError)}")
            : new(syntax, text, _keys.Files, ledger.Accounts(), remarks, [.. reading.Diagnostics]);
    }

    private static ImportException Refusal(Diagnostic error) =>
        new($"What can be carried over makes no valid router: {error.Message}");

    private static void Carry(Node node)
    {
        foreach (var origin in node.Origins.Concat(node.StandsFor?.Origins ?? []))
            origin.Carry();
        foreach (var child in node.Children)
            Carry(child);
    }

    private Map Draft(bool isShort) => new RouterWriter(router, _keys, syntax, options.RouterId, isShort).Write();

    private Reading<RouterConfiguration> Read(string text)
    {
        var files = _keys.Files.ToDictionary(file => file.Name, file => file.Content);
        return ConfigurationReader.Read("", text, reference => new(files[reference.Name], null), options.Now);
    }

    private Map Accepted()
    {
        for (var round = 1; ; round++)
        {
            var draft = Draft(isShort: false);
            var layout = new YamlText(width: 0);
            var errors = Read(layout.Write(draft)).Diagnostics.Where(it => it.IsError).ToList();
            if (errors.Count == 0)
                return draft;

            var dropped = errors.Count(error => Drop(layout.Lines[Math.Clamp(error.Line - 1, 0, layout.Lines.Count - 1)], error));
            if (dropped == 0 || round == Rounds)
                throw Refusal(errors[0]);
        }
    }

    /// <summary>Drops the innermost part on the path. False if there is none.</summary>
    private bool Drop(Node[] path, Diagnostic error)
    {
        var parts = path.Reverse().Select(node => node.StandsFor).OfType<Part>().ToList();
        if (parts is not [var refused, ..])
            return false;

        refused.IsDropped = true;
        var origins = parts.Find(part => part.Origins.Count > 0)?.Origins ?? [router.Instances[0].Header];
        var cause = error.Message.Split(". ")[0].TrimEnd('.');
        foreach (var origin in origins)
            origin.Differs($"this is left out, because Pawl refuses it: {cause}.");
        return true;
    }

    private string Heading(List<Remark> remarks)
    {
        var files = Names.List(ledger.Files.Select(file => Path.GetFileName(file.Name)).Distinct().ToList());
        List<string> lines = [$"Imported from {syntax.Title()}: {files}"];
        var differences = remarks.FindAll(remark => remark.IsDifference);
        if (differences.Count > 0)
            lines.AddRange("", "What differs from the original:");
        lines.AddRange(differences.Take(RemarksInFile).Select(it => $"  {Path.GetFileName(it.File)}:{it.Line}: {it.Message}"));
        if (differences.Count > RemarksInFile)
            lines.Add($"  And {differences.Count - RemarksInFile} more, which `pawl import` printed.");
        return lines.Aggregate(new StringBuilder(), (text, line) => text.Append(YamlText.Comment(line)).Append('\n')).Append('\n')
            .ToString();
    }
}
