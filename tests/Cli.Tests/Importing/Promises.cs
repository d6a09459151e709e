using System.Text;
using Pawl.Import;
using Pawl.Import.Sources;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Tests.Importing;

/// <summary>What holds for any input whatever. The fuzz targets and the mutation test share it.</summary>
internal static class Promises
{
    /// <summary>Seeds have secrets that begin with this, and it stands nowhere else in them.</summary>
    private const string Planted = "sesame-";

    private const string FileName = "input.conf";

    /// <summary>Null if the input is refused in the documented way.</summary>
    public static ImportResult? Check(byte[] input, Syntax syntax)
    {
        // An include names the input itself, or nothing.
        var options = new ImportOptions
        {
            From = syntax,
            Include = (_, path) => path == "self" ? new([new("self", input)]) : new([], "it does not exist"),
        };
        ImportResult result;
        try
        {
            result = Importer.Import([new SourceFile(FileName, input)], options);
        }
        catch (ImportException refusal)
        {
            Assert.DoesNotContain(Planted, refusal.Message + string.Concat(refusal.Remarks));
            return null;
        }

        Assert.NotNull(Read(result).Value);
        Assert.All(result.Secrets, secret => Assert.Matches(@"\Apawl-[\w.-]+\.key\z", secret.Name));
        Assert.Distinct(result.Secrets.Select(secret => secret.Name));
        Assert.DoesNotContain(Planted, string.Concat(result.Remarks.Where(remark => !remark.Message.Contains("--link"))));
        CheckAccounts(result, input, syntax);
        return result;
    }

    public static Reading<RouterConfiguration> Read(ImportResult result)
    {
        var secrets = result.Secrets.ToDictionary(secret => secret.Name, secret => secret.Content);
        return ConfigurationReader.Read("router.yaml", result.Text, name => new(secrets[name.Name], null), default);
    }

    /// <summary>Whatever is neither carried over nor another protocol's has a remark, and no line that says something is missing.</summary>
    private static void CheckAccounts(ImportResult result, byte[] input, Syntax syntax)
    {
        var remarks = result.Remarks.Select(remark => (remark.File, remark.Line, remark.IsDifference)).ToHashSet();
        foreach (var account in result.Accounts.Where(account => account.Fate is Fate.Differs or Fate.Idle))
            Assert.Contains((account.File, account.Line, account.Fate == Fate.Differs), remarks);
        Assert.Equal(result.IsComplete, result.Accounts.All(account => account.Fate != Fate.Differs));

        // Which lines say something is judged here only where that needs no parser.
        var text = Encoding.Latin1.GetString(input);
        if (text.Any(c => c is (< ' ' or > '~') and not ('\n' or '\t')) || text.Contains("/*") || text.Contains("--More--"))
            return;
        var covered = result.Accounts.Where(account => account.File == FileName)
            .SelectMany(account => Enumerable.Range(account.Line, account.LastLine - account.Line + 1)).ToHashSet();
        foreach (var (index, line) in text.Split('\n').Index())
        {
            if (line.TrimStart() is [var first, ..] && char.IsAsciiLetterOrDigit(first))
                Assert.True(covered.Contains(index + 1), $"Line {index + 1} of {syntax} is not accounted for.");
        }
    }
}
