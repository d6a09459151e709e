using Pawl.Protocol.Configuration.Sections;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration;

/// <summary>Turns the text of a router file into its model, or into everything that is wrong with it.</summary>
public static class ConfigurationReader
{
    /// <param name="fileName">What diagnostics call the file.</param>
    /// <param name="secrets">Asked once for each file and variable that the text names.</param>
    /// <param name="now">Decides warnings only: a file that is valid stays valid.</param>
    public static Reading<RouterConfiguration> Read(
        string fileName, string text, Func<SecretReference, SecretContent> secrets, DateTimeOffset now)
    {
        var report = new Report(fileName);
        var root = DocumentParser.Parse(text, report);
        if (LabReader.IsLab(root))
            root!.Error("this is a lab file, since it has `routers`. Run it with `pawl lab`, or give the file of one router.");
        else if (root?.Section(["name", .. RouterReader.Known]) is { } section)
            return report.Conclude(new RouterReader(new(secrets), now, [], null).Read(section, ReadName(section["name"])));
        return report.Conclude<RouterConfiguration>(null);
    }

    /// <summary>
    /// Reads only the keys and passwords of a router file, a lab file or a file with nothing but <c>key-chains</c>.
    /// Lifetimes are not judged, at <paramref name="now"/> or otherwise: these keys explain packets of any date.
    /// </summary>
    public static Reading<KeyFile> ReadKeys(string fileName, string text, Func<SecretReference, SecretContent> secrets, DateTimeOffset now)
    {
        var report = new Report(fileName);
        var root = DocumentParser.Parse(text, report);
        return report.Conclude(root is null ? null : new KeyFinder(report, new(secrets)).Find(root));
    }

    private static string? ReadName(Field? field)
    {
        var name = field?.Text();
        if (name is not null && !Spelling.IsName(name))
            field!.Reject($"this is no valid name for a router. {Spelling.NameRule}");
        return name;
    }
}
