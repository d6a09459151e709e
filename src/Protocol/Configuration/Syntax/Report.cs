namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>
/// Collects one file's diagnostics. A secret can be typed in any place, so a message quotes no value:
/// it points at it, and names only what has been recognized.
/// </summary>
internal sealed class Report(string file)
{
    // A set, because a value that is inherited or aliased is read once for each use, and would be reported as often.
    private readonly HashSet<Diagnostic> _found = [];
    private int _errors;
    private int _warnings;

    public bool HasErrors => _errors > 0;

    public void Error(Position at, string message) => Add(new(true, file, at.Line, at.Column, message), ref _errors);

    public void Warn(Position at, string message) => Add(new(false, file, at.Line, at.Column, message), ref _warnings);

    public Reading<T> Conclude<T>(T? value)
        where T : class =>
        new(HasErrors ? null : value, _found.OrderBy(found => (found.Line, found.Column)).ToValueList());

    private void Add(Diagnostic diagnostic, ref int count)
    {
        if (count > ConfigurationLimits.Diagnostics || _found.Contains(diagnostic))
            return;
        count++;
        if (count > ConfigurationLimits.Diagnostics)
            diagnostic = diagnostic with { Message = $"only {ConfigurationLimits.Diagnostics} are listed. Mend those to see the rest." };
        _found.Add(diagnostic);
    }
}
