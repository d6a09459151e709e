using Pawl.Import.Bird;
using Pawl.Import.Commands;
using Pawl.Import.Model;
using Pawl.Import.Writing;

namespace Pawl.Import;

/// <summary>
/// Turns another router's configuration into Pawl's. A reader for the syntax fills an <see cref="ImportedRouter"/>, and
/// <see cref="CheckedWriter"/> writes that. It touches no file.
/// </summary>
public static class Importer
{
    /// <exception cref="ImportException">The files describe no router that Pawl could be.</exception>
    public static ImportResult Import(IReadOnlyList<SourceFile> files, ImportOptions options)
    {
        var ledger = new Ledger();
        foreach (var file in files)
            ledger.Admit(file);

        if (files.All(file => string.IsNullOrWhiteSpace(file.Text)))
            throw new ImportException("The input is empty. Check the path, or the command that was to write it.");

        var syntax = options.From ?? SyntaxGuess.Of(files);
        var names = new LinkNames(options.Links, syntax == Syntax.Cisco ? CiscoInterface.Canonical : name => name);
        try
        {
            var router = syntax == Syntax.Bird
                ? BirdReader.Read(files, ledger, names, options)
                : CommandReader.Read(files, ledger, names, options, syntax);
            Require(router, syntax);
            names.CheckAllUsed();
            return new CheckedWriter(router, ledger, syntax, options).Write();
        }
        catch (ImportException failure)
        {
            throw new ImportException(failure.Message) { Remarks = ledger.DifferencesSoFar() };
        }
    }

    public static string Title(this Syntax syntax) => syntax switch
    {
        Syntax.Frr => "FRR",
        Syntax.Bird => "BIRD",
        _ => "Cisco IOS",
    };

    private static void Require(ImportedRouter router, Syntax syntax)
    {
        if (router.Instances.Count == 0)
        {
            throw new ImportException($"Read as {syntax.Title()}, this runs no OSPF on any interface of the default VRF. "
                + "Give all of the router's files, or name the syntax with --from.");
        }

        ImportLimits.Check(router.Instances.Max(instance => instance.Areas.Count), ImportLimits.Areas, "areas");
        ImportLimits.Check(router.Statics.Count, ImportLimits.StaticRoutes, "static routes");
    }
}
