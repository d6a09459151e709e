using Pawl.Protocol.Configuration;

namespace Pawl.Import;

public enum Fate
{
    /// <summary>The written file says it, or Pawl does it anyway.</summary>
    Carried,

    /// <summary>It is not carried over, or not whole. A remark says what will differ.</summary>
    Differs,

    /// <summary>It concerns OSPF, and changes no route in the source either. A remark says why.</summary>
    Idle,

    /// <summary>It belongs to another protocol, or to the system.</summary>
    Other,
}

/// <summary>What became of one statement of the source.</summary>
public sealed record Account(string File, int Line, int LastLine, Fate Fate);

/// <param name="IsDifference">False for a note: an assumption, or something to do on the host.</param>
/// <param name="Message">It quotes nothing of the line, which might hold a secret.</param>
public sealed record Remark(string File, int Line, bool IsDifference, string Message)
{
    public override string ToString() => $"{File}:{Line}: {(IsDifference ? "differs" : "note")}: {Message}";
}

/// <param name="Name">A bare file name, made of letters, digits, <c>-</c>, <c>_</c> and <c>.</c>.</param>
public sealed record SecretFile(string Name, byte[] Content);

/// <param name="Text">A valid router file, if the secrets lie beside it.</param>
/// <param name="Warnings">What <c>pawl check</c> says of it.</param>
public sealed record ImportResult(
    Syntax Syntax, string Text, IReadOnlyList<SecretFile> Secrets, IReadOnlyList<Account> Accounts, IReadOnlyList<Remark> Remarks,
    IReadOnlyList<Diagnostic> Warnings)
{
    public bool IsComplete => !Remarks.Any(remark => remark.IsDifference);
}

/// <summary>No router can be made of the input. The message names the cause and the remedy.</summary>
public sealed class ImportException(string message) : Exception(message)
{
    /// <summary>What had been found by then.</summary>
    public IReadOnlyList<Remark> Remarks { get; init; } = [];
}
