namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>
/// A silo's or an edge's process: a scheduler and a monotonic clock on simulated time. When it is killed, its tasks and timers never
/// run again. While it is frozen they wait.
/// </summary>
internal sealed class Process : TimeProvider
{
    private readonly Timeline _time;
    private readonly Func<DateTimeOffset> _wallClock;
    private readonly Scheduler _scheduler;
    private readonly long _clockOffset;
    private readonly Queue<Action> _held = [];
    private TimeSpan _thawsAt;

    public Process(Timeline time, Func<DateTimeOffset> wallClock)
    {
        _time = time;
        _wallClock = wallClock;
        _scheduler = new(this);
        _clockOffset = time.Random.NextInt64(TimeSpan.TicksPerDay);
    }

    /// <summary>The process whose task is running.</summary>
    public static Process? Current => (TaskScheduler.Current as Scheduler)?.Owner;

    public bool IsAlive { get; private set; } = true;

    public bool IsFrozen { get; private set; }

    public Instant Now => new(GetTimestamp());

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => _time.Now.Ticks + _clockOffset;

    public override DateTimeOffset GetUtcNow() => _wallClock();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new Timer(this, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    public void Kill() => IsAlive = false;

    /// <summary>It stands still, as under SIGSTOP or a long garbage collection, and then finds everything waiting.</summary>
    public void Freeze(TimeSpan length)
    {
        IsFrozen = true;
        if (_time.Now + length > _thawsAt)
            _thawsAt = _time.Now + length;
        _time.After(length, Thaw);
    }

    /// <summary>Runs a callback as a timer's or a socket's thread would: at once, outside the scheduler.</summary>
    public void Interrupt(Action action)
    {
        if (IsFrozen)
            _held.Enqueue(action);
        else if (IsAlive)
            action();
    }

    /// <summary>Starts a task in this process. An exception that escapes it fails the simulation.</summary>
    public void Start(Func<Task> work) => _ = Task.Factory.StartNew(
        async () =>
        {
            try
            {
                await work();
            }
            catch (Exception failure)
            {
                _time.Fail(failure);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.None,
        _scheduler);

    public void Start(Action work) => Start(() =>
    {
        work();
        return Task.CompletedTask;
    });

    private void Thaw()
    {
        if (_time.Now < _thawsAt)
            return;

        IsFrozen = false;
        while (_held.TryDequeue(out var action))
            Interrupt(action);
    }

    private sealed class Scheduler(Process owner) : TaskScheduler
    {
        public Process Owner => owner;

        protected override void QueueTask(Task task) => owner._time.Next(() =>
        {
            if (owner.IsFrozen)
                owner._held.Enqueue(() => QueueTask(task));
            else if (owner.IsAlive)
                TryExecuteTask(task);
        });

        /// <summary>As in Orleans, a continuation runs inline only if the task that it waited for ended on the same scheduler.</summary>
        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) =>
            Current == this && !taskWasPreviouslyQueued && TryExecuteTask(task);

        protected override IEnumerable<Task> GetScheduledTasks() => [];
    }

    private sealed class Timer(Process owner, Action callback) : ITimer
    {
        private long _setting;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            var setting = ++_setting;
            if (dueTime != Timeout.InfiniteTimeSpan)
                owner._time.After(dueTime, () => owner.Interrupt(() => Fire(setting, period)));
            return true;
        }

        public void Dispose() => _setting++;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }

        private void Fire(long setting, TimeSpan period)
        {
            if (setting != _setting)
                return;
            if (period > TimeSpan.Zero)
                Change(period, period);
            callback();
        }
    }
}
