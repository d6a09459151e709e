using Pawl.Protocol.Configuration;

namespace Pawl.Interfaces.Grains;

/// <summary>
/// A router's file as its author wrote it, with the secrets that it names. This is what a cluster stores: a later release reads it
/// as it would read the file.
/// </summary>
/// <param name="Path">Where it was read, for diagnostics and for reading it again.</param>
public sealed record ConfigurationSource(string Path, string Text, ValueList<NamedSecret> Secrets)
{
    public Reading<RouterConfiguration> Read(DateTimeOffset now) => ConfigurationReader.Read(
        Path,
        Text,
        reference => Secrets.FirstOrDefault(secret => secret.Reference == reference) is { } found
            ? new(found.Bytes, null)
            : new(null, "it was not sent with the configuration"),
        now);

    /// <summary>The text may hold secrets.</summary>
    public override string ToString() => Path;
}

public sealed record NamedSecret(SecretReference Reference, byte[] Bytes);
