using Microsoft.Extensions.Logging;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.History;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.History;

/// <summary>Feeds the <see cref="Recorder"/> of one activation. A fault in here ends the recording, and never the router.</summary>
/// <param name="store">Null in a lab, whose history is only in memory.</param>
internal sealed class RouterHistory(string key, IHistoryStore? store, TimeProvider time, ILogger logger) : IDisposable
{
    private const string Subject = "history";

    /// <summary>A shorter failure of the store costs nothing, since the history waits in memory.</summary>
    private static readonly TimeSpan TroubleBeforeAlarm = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan LoadWait = TimeSpan.FromSeconds(3);

    /// <summary>A process answers one question at a time, so that readers can take no more than one core from routing.</summary>
    private static readonly SemaphoreSlim Answering = new(1);

    private static readonly TimeSpan TurnWait = TimeSpan.FromSeconds(10);

    private Recorder? _recorder;
    private HistoryWriter? _writer;
    private BackgroundWork? _background;
    private Wakeup? _wakeup;
    private ValueList<Alarm> _siloAlarms;
    private string? _fault;

    public ValueList<NeighborLoss> Losses => _recorder?.Archive.Losses ?? [];

    /// <summary>Null unless the router runs.</summary>
    public Archive? Archive => _recorder?.Archive;

    public void Start(RouterConfiguration configuration, long epoch, int lsas)
    {
        _background = new(time, onFailure: Fail);
        _recorder = new(configuration, epoch);
        _wakeup = new(_background, () => Record((recorder, now) => recorder.Tick(now)));
        _writer = store is null ? null : new(key, store, _recorder.Archive, _background, Add);
        Add(lsas > 0
            ? new(time.GetUtcNow(), EventKind.Router, $"router {configuration.Name} resumed, with the {lsas} LSAs of its journal")
            : new(time.GetUtcNow(), EventKind.Router, $"router {configuration.Name} started"));
    }

    public void Configure(RouterConfiguration configuration) => Record((recorder, now) => recorder.Configure(configuration, now));

    public void AlarmChanged(Alarm alarm, bool isRaised) => Add(Words.Of(alarm, isRaised, time.GetUtcNow()));

    public void Observe(Router router) => Record(router, static (recorder, router, now) => recorder.Observe(router, now));

    public void Installed(RoutingProtocol protocol) =>
        Record(protocol, static (recorder, protocol, now) => recorder.Installed(protocol, now.Instant));

    /// <summary>Returns the report without its notes, as the instance should get it.</summary>
    public InterfaceReport TakeNotes(InterfaceReport report)
    {
        if (report.Notes.Count == 0)
            return report;
        Record(report, static (recorder, report, now) => recorder.Take(report.Identity.Protocol, report.Identity.Name, report.Notes, now));
        return report with { Notes = [] };
    }

    /// <summary>Call it about once a second.</summary>
    public void Review(AlarmSet alarms, ValueList<Alarm> siloAlarms)
    {
        foreach (var (these, others, isRaised) in new[] { (siloAlarms, _siloAlarms, true), (_siloAlarms, siloAlarms, false) })
        {
            foreach (var alarm in these.Where(alarm => !others.Any(other => (other.Kind, other.Since) == (alarm.Kind, alarm.Since))))
                AlarmChanged(alarm, isRaised);
        }

        _siloAlarms = siloAlarms;
        Record((recorder, now) => recorder.Review(now));
        var trouble = _writer?.Trouble is var (since, reason) && time.Now() - since > TroubleBeforeAlarm
            ? $"The history cannot be stored. {reason} Routing goes on, and the history waits in memory, where a crash would lose it."
            : null;
        alarms.Set(AlarmKind.HistoryNotStored, _fault ?? trouble, time.GetUtcNow(), Subject);
    }

    /// <summary>Null unless the router runs. The answer is worked out on a thread of its own, which no grain needs.</summary>
    /// <exception cref="IOException">Other questions have taken too long.</exception>
    public async Task<T?> Ask<T>(Func<Past, T> question)
        where T : class
    {
        await (_fault is null && _writer is not null ? _writer.Tried : Task.CompletedTask).EndsWithin(LoadWait, time);
        if (!await Answering.WaitAsync(TurnWait))
            throw new IOException("Too many others are reading the history. Try again.");
        try
        {
            return Archive?.Snapshot(time.GetUtcNow()) is { } past
                ? await Task.Factory.StartNew(
                    () => question(past), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                : null;
        }
        finally
        {
            Answering.Release();
        }
    }

    /// <summary>Says the activation's last word, and gives the store a moment to take it.</summary>
    public async Task End(string message, string? cause = null)
    {
        Record((recorder, now) => recorder.Settle(now));

        // Also after a fault, or the next start would tell of a crash.
        Guarded(() => Archive?.Add([new(time.GetUtcNow(), EventKind.Router, message, cause) { IsLast = true }], time.GetUtcNow()));
        _recorder = null;
        if (_writer is { Trouble: null } && _background is { HasEnded: false })
            await _writer.Idle.EndsWithin(TimeLimits.StoreWait, time);
    }

    /// <summary>Call it once this is disposed.</summary>
    /// <exception cref="IOException">The store refused.</exception>
    public async Task Delete()
    {
        await (_writer?.Idle ?? Task.CompletedTask).EndsWithin(TimeLimits.StoreWait, time);
        if (store is not null)
            await HistoryWriter.Delete(store, key);
    }

    public void Dispose()
    {
        _recorder = null;
        _background?.Dispose();
        _wakeup?.Dispose();
    }

    private void Add(HistoryEvent happened) => Record((recorder, now) => recorder.Archive.Add([happened], now.Wall));

    private void Record(Action<Recorder, Moment> work) => Record(work, static (recorder, work, now) => work(recorder, now));

    private void Record<T>(T input, Action<Recorder, T, Moment> work)
    {
        if (_recorder is not { } recorder || _fault is not null)
            return;
        try
        {
            work(recorder, input, time.Moment());
            _wakeup!.NoLaterThan(recorder.NextWake);
            _writer?.Kick();
        }
        catch (Exception failure)
        {
            Fail(failure);
        }
    }

    private void Fail(Exception failure)
    {
        logger.HistoryFailed(failure, key);
        if (_fault is not null)
            return;
        _fault = "A fault has ended the recording of the history, until the router next starts. Routing goes on. Please report the log.";
        Guarded(() => _recorder?.Abandon(time.Moment()));
    }

    /// <summary>For the last things that are written, where a second fault has nothing left to end.</summary>
    private void Guarded(Action write)
    {
        try
        {
            write();
            _writer?.Kick();
        }
        catch (Exception failure)
        {
            logger.HistoryFailed(failure, key);
        }
    }
}
