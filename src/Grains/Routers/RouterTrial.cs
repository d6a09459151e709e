using Microsoft.Extensions.Logging;
using Pawl.Grains.Formats;
using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Routers;

/// <summary>
/// A cluster router's change that waits to be confirmed. The deadline goes by the monotonic clock; only a successor asks the wall clock.
/// Call the methods that return a task in a turn of the record.
/// </summary>
internal sealed class RouterTrial(string key, RouterHost host, RouterRecordKeeper record, BackgroundWork background, ILogger logger)
{
    private const string Subject = "trial";

    private (Trial Terms, Instant EndsAt)? _timed;
    private string? _obstacle;

    public bool IsDue => Pending is { } terms && background.Now >= EndOf(terms);

    private Trial? Pending => host.Running is not null && record.Value.Trial is { Source: not null } trial ? trial.Terms : null;

    /// <summary>After a change that is still pending, the way back stays the configuration from before that one.</summary>
    public async Task Begin(RouterConfiguration configuration, ConfigurationSource source, uint seconds)
    {
        if (record.Value.Source is not null && host.Read(record.Value.Source).Problem is { } problem)
            throw new IOException($"There is nothing to go back to. {problem} Leave out --confirm-within.");

        var terms = new Trial(source.Path, background.Time.GetUtcNow(), seconds);
        var trial = new StoredTrial(terms, host.Seal(source));
        await host.Apply(configuration, new(stored => stored with { Trial = trial }));
    }

    public async Task<Confirmation> Confirm()
    {
        if (Pending is null)
            return new(IsConfirmed: false, record.Value.Trial?.Terms.OnceUndone());

        await record.Change(stored => stored with { Source = stored.Trial!.Source, Trial = null });
        Review();
        return new(IsConfirmed: true, null);
    }

    /// <summary>
    /// It does not wait for the store, which the change may have cut off. A successor that finds the trial there undoes it again.
    /// </summary>
    /// <returns>False if the router did not exist before, and must now depart.</returns>
    public async Task<bool> Undo()
    {
        var undone = new StoredTrial(Pending! with { UndoneAt = background.Time.GetUtcNow() }, Source: null);
        if (record.Value.Source is null)
        {
            record.Amend(stored => stored.WithoutRouter() with { Trial = undone });
            logger.TrialRouterDeleted(key, undone.Terms.OnceUndone()!);
            host.Alarms.Clear(Subject);
            return false;
        }

        (var former, _obstacle) = host.Read(record.Value.Source);
        if (former is not null)
            await host.Apply(former, new(stored => stored with { Trial = undone }, AtOnce: true));
        Review();
        return true;
    }

    /// <summary>Raises and clears the alarms, and starts the clock of a trial that is new to this activation.</summary>
    public void Review()
    {
        var now = background.Time.GetUtcNow();
        var pending = IsDue && _obstacle is not null ? $"The change cannot be undone. {_obstacle}" : Pending?.WhilePending();
        var undone = record.Value.Trial?.Terms.OnceUndone();
        host.Alarms.Set(AlarmKind.ChangePending, pending, now, Subject);
        host.Alarms.Set(AlarmKind.ChangeUndone, undone is null ? null : $"{undone} The next `pawl apply` ends this alarm.", now, Subject);
    }

    private Instant EndOf(Trial terms)
    {
        if (_timed?.Terms != terms)
            _timed = (terms, background.Now + terms.Left(background.Time.GetUtcNow()));
        return _timed.Value.EndsAt;
    }
}
