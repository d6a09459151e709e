namespace Pawl.Protocol.Configuration;

public enum SecretOrigin
{
    File,
    Environment,
}

/// <summary>A secret that is kept outside the configuration.</summary>
/// <param name="Name">The path or the variable, as typed.</param>
public readonly record struct SecretReference(SecretOrigin Origin, string Name);

/// <summary>A secret's bytes as they are stored, or why they cannot be read.</summary>
/// <param name="Failure">A clause such as "it does not exist". It omits the reference's name, which may be a misplaced secret.</param>
public sealed record SecretContent(byte[]? Bytes, string? Failure)
{
    public bool Equals(SecretContent? other) =>
        other is not null && Failure == other.Failure && Bytes.AsSpan().SequenceEqual(other.Bytes);

    public override int GetHashCode() => HashCode.Combine(Bytes?.Length ?? 0, Failure);

    public override string ToString() => Failure ?? "(secret)";
}
