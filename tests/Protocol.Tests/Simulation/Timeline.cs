using System.Runtime.ExceptionServices;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>Simulated time, and the only source of chance. Events of one moment happen in the order in which they were planned.</summary>
internal sealed class Timeline(int seed)
{
    public static readonly DateTimeOffset Epoch = new(2027, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static readonly TimeSpan LongestHop = TimeSpan.FromMilliseconds(50);

    private const int MostEventsAtOnce = 200_000;

    private readonly PriorityQueue<Action, (long Ticks, long Serial)> _events = new();
    private readonly Queue<Action> _next = [];
    private long _serial;
    private int _thread = Environment.CurrentManagedThreadId;
    private Exception? _failure;

    public Random Random { get; } = new(seed);

    public TimeSpan Now { get; private set; }

    /// <summary>The share of messages between a router's parts that take up to 50 ms instead of up to 2 ms.</summary>
    public double SlowHops { get; set; } = 0.02;

    public Action<string>? Trace { get; set; }

    public bool Chance(double share) => share > 0 && Random.NextDouble() < share;

    public T Pick<T>(params IReadOnlyList<T> items) => items[Random.Next(items.Count)];

    public TimeSpan Seconds(double least, double most) => TimeSpan.FromSeconds(least + (Random.NextDouble() * (most - least)));

    public TimeSpan Hop() => Chance(SlowHops) ? Seconds(0.002, LongestHop.TotalSeconds) : Seconds(0.00001, 0.002);

    public void After(TimeSpan delay, Action action) => _events.Enqueue(action, (Now.Ticks + Math.Max(0, delay.Ticks), _serial++));

    public void Every(TimeSpan interval, Action action) => After(interval, () =>
    {
        Every(interval, action);
        action();
    });

    /// <summary>Runs an action before time moves on.</summary>
    public void Next(Action action)
    {
        if (Environment.CurrentManagedThreadId == _thread)
            _next.Enqueue(action);
        else
            Fail(new InvalidOperationException($"Work has escaped to the thread pool, so no seed repeats:\n{Environment.StackTrace}"));
    }

    /// <summary>Ends the run with an exception that the code under test would swallow.</summary>
    public void Fail(Exception failure) => _failure ??= failure;

    public void Log(object who, object what) => Trace?.Invoke($"{Now.TotalSeconds,10:F4} {who}: {what}");

    public void Run(TimeSpan length)
    {
        var (end, atOnce) = (Now + length, 0);
        _thread = Environment.CurrentManagedThreadId;
        RunNext();
        while (_events.TryPeek(out var action, out var at) && at.Ticks <= end.Ticks)
        {
            _events.Dequeue();
            atOnce = at.Ticks == Now.Ticks ? atOnce + 1 : 0;
            if (atOnce > MostEventsAtOnce)
                Assert.Fail("Time stands still: something keeps asking to be woken now.");
            Now = new(at.Ticks);
            action();
            RunNext();
        }

        Now = end;
    }

    private void RunNext()
    {
        for (var count = 0; _failure is null && _next.TryDequeue(out var action); count++)
        {
            if (count > MostEventsAtOnce)
                Assert.Fail("Time stands still: a task keeps running without waiting for anything.");
            action();
        }

        if (Interlocked.Exchange(ref _failure, null) is { } failure)
            ExceptionDispatchInfo.Throw(failure);
    }
}
