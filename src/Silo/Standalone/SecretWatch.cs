using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Secrets;

namespace Pawl.Silo.Standalone;

/// <summary>
/// Picks up changed secret files. It reads them again and again: no file event tells of a swapped symbolic link above them.
/// </summary>
public sealed class SecretWatch(LocalCatalog catalog, SiloAlarms alarms, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    private HashSet<string> _unreadable = [];
    private NamedSecret[] _seen = [];

    /// <summary>The secret that a file holds now, or else the one that it held in <paramref name="before"/>, with the reason.</summary>
    public static SecretContent ReadOrKeep(SecretReference reference, string path, ConfigurationSource? before, out string? trouble)
    {
        var content = LocalSecrets.Read(reference, Path.GetDirectoryName(path)!);
        trouble = content.Bytes is [] or [(byte)'\n'] or [(byte)'\r', (byte)'\n'] ? "it is empty" : content.Failure;
        return trouble is not null && before?.Secrets.FirstOrDefault(secret => secret.Reference == reference) is { } kept
            ? new(kept.Bytes, null)
            : content;
    }

    public async Task Run(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Interval, time);
        using var stopping = cancellation.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            if (catalog.Source is { } source)
                await Check(source);
        }
    }

    private static bool Same(IEnumerable<NamedSecret> these, IEnumerable<NamedSecret> those) => these
        .Select(secret => (secret.Reference, new SecretContent(secret.Bytes, null)))
        .SequenceEqual(those.Select(secret => (secret.Reference, new SecretContent(secret.Bytes, null))));

    private async Task Check(ConfigurationSource source)
    {
        Dictionary<string, string> troubles = [];
        var secrets = source.Secrets.Select(secret =>
        {
            if (secret.Reference.Origin != SecretOrigin.File)
                return secret;
            var bytes = ReadOrKeep(secret.Reference, source.Path, source, out var trouble).Bytes!;
            if (trouble is not null)
                troubles[secret.Reference.Name] =
                    $"The secret file {secret.Reference.Name} cannot be used: {trouble}. Its old secret stays in use.";
            return secret with { Bytes = bytes };
        }).ToArray();

        // A changed file is used only when two polls in a row read the same, so that a half-written one is not.
        var isSteady = Same(secrets, _seen);
        _seen = secrets;
        if (isSteady && !Same(secrets, source.Secrets) && await Apply(source with { Secrets = [.. secrets] }, source) is { } refusal)
            troubles[""] = $"The changed secret files cannot be used, so the old secrets stay in use. {refusal}";

        foreach (var name in _unreadable.Union(troubles.Keys))
            alarms.Set(AlarmKind.SecretFileUnreadable, troubles.GetValueOrDefault(name), name);
        _unreadable = [.. troubles.Keys];
    }

    private async Task<string?> Apply(ConfigurationSource next, ConfigurationSource before)
    {
        var reading = next.Read(time.GetUtcNow());
        if (reading.Value is null)
            return reading.Diagnostics.First(diagnostic => diagnostic.IsError).ToString();

        try
        {
            await catalog.ChangeSecrets(reading.Value, next, replaces: before);
            logger.SecretsChanged();
            return null;
        }
        catch (Exception failure) when (ManagementException.From(failure) is { } known)
        {
            return known.Message;
        }
    }
}
