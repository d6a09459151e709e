namespace Pawl.Import.Sources;

/// <summary>Every statement of every file. Only this makes statements, so none escapes the report.</summary>
internal sealed class Ledger
{
    private readonly List<Statement> _statements = [];
    private readonly List<SourceFile> _files = [];
    private long _bytes;

    public IReadOnlyList<SourceFile> Files => _files;

    public void Admit(SourceFile file)
    {
        _files.Add(file);
        _bytes += file.Size;
        if (_files.Count > ImportLimits.Files || _bytes > ImportLimits.Bytes)
        {
            throw new ImportException($"With its includes, this is more than {ImportLimits.Files} files or {ImportLimits.Bytes >> 20} MiB. "
                + "Import a copy without what only other protocols use.");
        }
    }

    public Statement Add(SourceFile file, int line)
    {
        var statement = new Statement(file, line);
        _statements.Add(statement);
        return statement;
    }

    public List<Account> Accounts() => _statements.ConvertAll(it => new Account(it.File.Name, it.Line, it.LastLine, it.Fate));

    public List<Remark> Remarks() => RemarksOn(_statements);

    /// <summary>Leaves out what is only waiting to be written.</summary>
    public List<Remark> DifferencesSoFar() => RemarksOn(_statements.Where(it => it.HasDifference)).FindAll(it => it.IsDifference);

    private static List<Remark> RemarksOn(IEnumerable<Statement> statements) => [.. statements
        .GroupBy(statement => statement.File)
        .SelectMany(ofFile => ofFile.OrderBy(statement => statement.Line))
        .SelectMany(statement => statement.Remarks)
        .Distinct()];
}
