using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Secrets;

namespace Pawl.Cli.Configuration;

/// <summary>A valid file, with all that it takes to read it again elsewhere.</summary>
/// <param name="Path">The full path.</param>
/// <param name="Secrets">What each file and variable that it names held.</param>
internal sealed record LoadedFile<T>(T Value, string Path, string Text, IReadOnlyDictionary<SecretReference, SecretContent> Secrets)
{
    public ConfigurationSource ToSource() =>
        new(Path, Text, [.. Secrets.Select(secret => new NamedSecret(secret.Key, secret.Value.Bytes!))]);

    /// <summary>The text may hold secrets.</summary>
    public override string ToString() => Path;
}

/// <summary>Loads a file for a command. Warnings are printed; errors end the command with status 2.</summary>
internal static class ConfigurationFile
{
    public delegate Reading<T> Reader<T>(string fileName, string text, Func<SecretReference, SecretContent> secrets, DateTimeOffset now)
        where T : class;

    public static LoadedFile<RouterConfiguration> LoadRouter(string path, TextWriter warnings) =>
        Load(path, ConfigurationText.Read(path), ConfigurationReader.Read, warnings);

    public static LoadedFile<KeyFile> LoadKeys(string path, TextWriter warnings) =>
        Load(path, ConfigurationText.Read(path), ConfigurationReader.ReadKeys, warnings);

    public static LoadedFile<LabConfiguration> LoadLab(string path, TextWriter warnings) =>
        Load(path, ConfigurationText.Read(path), LabReader.Read, warnings);

    /// <summary>For a text that is already at hand. Its secret files are looked for beside <paramref name="path"/>.</summary>
    /// <param name="fetch">Supplies the secrets. By default each is read from its file or variable.</param>
    public static LoadedFile<T> Load<T>(
        string path, string text, Reader<T> read, TextWriter warnings, Func<SecretReference, SecretContent>? fetch = null)
        where T : class
    {
        var fullPath = Path.GetFullPath(path);
        var folder = Path.GetDirectoryName(fullPath)!;
        Dictionary<SecretReference, SecretContent> secrets = [];
        var now = TimeProvider.System.GetUtcNow();
        fetch ??= reference => LocalSecrets.Read(reference, folder);
        var reading = read(path, text, reference => secrets[reference] = fetch(reference), now);
        if (reading.Value is null)
            throw new CommandException(string.Join(Environment.NewLine, reading.Diagnostics), ExitStatus.Usage);

        foreach (var warning in reading.Diagnostics)
            warnings.WriteLine(warning);
        return new(reading.Value, fullPath, text, secrets);
    }
}
