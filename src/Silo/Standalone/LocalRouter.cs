using Pawl.Grains;
using Pawl.Grains.Formats;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Secrets;

namespace Pawl.Silo.Standalone;

/// <summary>What one router of this process is configured from, and its change on trial. Call its methods one at a time.</summary>
/// <param name="record">Null in a lab, which nothing resumes.</param>
internal sealed class LocalRouter(string key, IRouterGrain grain, LocalTrialRecord? record, SiloAlarms alarms, TimeProvider time)
{
    private RouterConfiguration? _configuration;
    private LocalTrial? _trial;
    private bool _isStored;
    private (long Began, TimeSpan Length) _clock;

    /// <summary>While a change is pending, what ran before it.</summary>
    private (RouterConfiguration Configuration, ConfigurationSource? Source)? _former;

    /// <summary>The file on the command line, as it was last seen.</summary>
    private FileText? _file;

    public string Name => _configuration!.Name;

    public ConfigurationSource? Source { get; private set; }

    public bool IsPending => _former is not null;

    public bool IsDue => IsPending && time.GetElapsedTime(_clock.Began) >= _clock.Length;

    /// <summary>Runs the file on the command line, unless the last process has left a trial that says otherwise.</summary>
    public async Task Start(RouterConfiguration configuration, ConfigurationSource? source)
    {
        _file = source is null ? null : TextOf(source);
        var (terms, trial) = record is not null && source is not null ? await record.Read(source.Text) : default;
        _isStored = terms is not null;
        var left = trial?.Terms is { UndoneAt: null } pending ? pending.Left(time.GetUtcNow()) : TimeSpan.Zero;
        var isUnconfirmed = trial?.Unconfirmed.Contains(LocalTrial.DigestOf(source!.Text)) == true;
        string? problem = null;
        if (trial is not null && (left > TimeSpan.Zero || isUnconfirmed) && Read(trial.Former, out problem) is { } former)
        {
            await Resume(trial, former, left);
            return;
        }

        await Configure(configuration, source);
        if (terms is null)
            return;
        if (problem is null)
            await Store(null);

        var runs = $"The router runs {source!.Path}.";
        Alarm(AlarmKind.ChangeUndone, (trial, problem) switch
        {
            (_, not null) when isUnconfirmed =>
                $"The change from {terms.Path} was never confirmed, and cannot be undone. {problem} {runs}",
            _ when terms.UndoneAt is not null => null,
            (null, _) => $"The change from {terms.Path} was pending, and the file on the command line has been edited since. {runs}",
            _ => $"The change from {terms.Path} was not confirmed before the last process ended. {runs}",
        });
    }

    /// <summary>A change for good, which ends any trial.</summary>
    public async Task Apply(RouterConfiguration configuration, ConfigurationSource source)
    {
        await Change(configuration, source, trial: null);
        _former = null;
        Show(null);
    }

    /// <summary>After a change that is still pending, the way back stays the configuration from before that one.</summary>
    public async Task Try(RouterConfiguration configuration, ConfigurationSource source, uint seconds)
    {
        var former = _former ?? (_configuration!, Source);
        var formerText = former.Source is { } known ? TextOf(known) : new("", "");
        var formerDigest = LocalTrial.DigestOf(formerText.Text);
        string[] unconfirmed = [.. (_trial?.Unconfirmed ?? []).Union([LocalTrial.DigestOf(source.Text)]).Except([formerDigest])];
        string[] confirmed = [formerDigest, LocalTrial.DigestOf((_file ?? formerText).Text)];
        var trial = new LocalTrial(new Trial(source.Path, time.GetUtcNow(), seconds), formerText, TextOf(source), unconfirmed, confirmed);

        await Change(configuration, source, trial);
        _former = former;
        _clock = (time.GetTimestamp(), TimeSpan.FromSeconds(seconds));
        Show(trial);
    }

    public async Task<Confirmation> Confirm()
    {
        if (!IsPending)
            return new(IsConfirmed: false, _trial?.Terms.OnceUndone());

        await Store(null);
        _former = null;
        Show(null);
        return new(IsConfirmed: true, _file is null || _file.Path == Source!.Path
            ? null
            : $"The next start or SIGHUP reads {_file.Path}. To keep the change, put it there.");
    }

    public async Task Undo()
    {
        var (configuration, source) = _former!.Value;
        await Configure(configuration, source);
        _former = null;
        await NoteUndone(_trial!);
    }

    public async Task Configure(RouterConfiguration configuration, ConfigurationSource? source)
    {
        await grain.Configure(configuration, null);
        _configuration = configuration;
        Source = source;
    }

    private static FileText TextOf(ConfigurationSource source) => new(source.Path, source.Text);

    /// <summary>The trial is stored first, so that no crash leaves a change in force that nothing would undo.</summary>
    private async Task Change(RouterConfiguration configuration, ConfigurationSource source, LocalTrial? trial)
    {
        var mustStore = trial is not null || _isStored;
        if (mustStore)
            await Store(trial);
        try
        {
            await Configure(configuration, source);
        }
        catch (IOException) when (mustStore)
        {
            await Store(_trial);
            throw;
        }

        if (source.Path == _file?.Path)
            _file = TextOf(source);
    }

    private async Task Resume(LocalTrial trial, (RouterConfiguration Configuration, ConfigurationSource? Source) former, TimeSpan left)
    {
        if (left > TimeSpan.Zero && Read(trial.Tried, out _) is var (configuration, source))
        {
            await Configure(configuration, source);
            _former = former;
            _clock = (time.GetTimestamp(), left);
            Show(trial);
            return;
        }

        await Configure(former.Configuration, former.Source);
        await NoteUndone(trial);
    }

    private async Task NoteUndone(LocalTrial trial)
    {
        Show(trial with { Terms = trial.Terms with { UndoneAt = trial.Terms.UndoneAt ?? time.GetUtcNow() } });
        try
        {
            await Store(_trial);
        }
        catch (IOException)
        {
            // The store has raised its own alarm. The next start finds that the deadline has passed.
        }
    }

    /// <summary>Secret files and variables are read again, since the state folder has no copy of them.</summary>
    private (RouterConfiguration Configuration, ConfigurationSource? Source)? Read(FileText file, out string? problem)
    {
        Dictionary<SecretReference, SecretContent> secrets = [];
        var folder = Path.GetDirectoryName(file.Path) ?? "";
        var reading = ConfigurationReader.Read(
            file.Path, file.Text, reference => secrets[reference] = LocalSecrets.Read(reference, folder), time.GetUtcNow());
        problem = reading.Diagnostics.FirstOrDefault(diagnostic => diagnostic.IsError)?.ToString();
        return reading.Value is { } configuration
            ? (configuration, new(file.Path, file.Text, [.. secrets.Select(secret => new NamedSecret(secret.Key, secret.Value.Bytes!))]))
            : null;
    }

    private async Task Store(LocalTrial? trial)
    {
        _isStored = true;
        await (record?.Write(trial) ?? Task.CompletedTask);
        _isStored = trial is not null;
    }

    private void Show(LocalTrial? trial)
    {
        _trial = trial;
        var advice = _file is not null && trial?.Unconfirmed.Contains(LocalTrial.DigestOf(_file.Text)) == true
            ? $"{_file.Path} still has it, and a start runs the former configuration until the file is edited, reloaded or applied."
            : "The next `pawl apply` ends this alarm.";
        Alarm(AlarmKind.ChangePending, trial?.Terms.WhilePending());
        Alarm(AlarmKind.ChangeUndone, trial?.Terms.OnceUndone() is { } undone ? $"{undone} {advice}" : null);
    }

    private void Alarm(AlarmKind kind, string? message) =>
        alarms.Set(kind, message is null || record is not null ? message : $"Router {key}: {message}", key);
}
