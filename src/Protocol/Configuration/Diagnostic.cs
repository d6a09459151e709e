namespace Pawl.Protocol.Configuration;

/// <param name="Message">The cause, then the remedy. It never holds a secret.</param>
public sealed record Diagnostic(bool IsError, string File, int Line, int Column, string Message)
{
    public override string ToString()
    {
        var file = string.Concat(File.Select(c => char.IsControl(c) ? '?' : c));
        return $"{file}:{Line}:{Column}: {(IsError ? "error" : "warning")}: {Message}";
    }
}

/// <param name="Value">Null if any diagnostic is an error.</param>
/// <param name="Diagnostics">In the file's order.</param>
public sealed record Reading<T>(T? Value, ValueList<Diagnostic> Diagnostics)
    where T : class;
