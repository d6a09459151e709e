namespace Pawl.Protocol.Tests.Simulation.Hosting;

/// <summary>
/// Something that can die, and with it its timers and the messages on their way to it. It has a monotonic clock of its own.
/// </summary>
internal abstract class Process(Timeline time)
{
    private readonly long _clockOffset = time.Random.NextInt64(TimeSpan.TicksPerDay);
    private Instant _wakeAt = Instant.Never;
    private (TimeSpan From, TimeSpan Until) _stall;

    public Instant Now => new(time.Now.Ticks + _clockOffset);

    public bool IsAlive { get; private set; } = true;

    public TimeSpan RanUntil => time.Now < _stall.Until ? _stall.From : time.Now;

    protected Timeline Time => time;

    public void End() => IsAlive = false;

    /// <summary>It stands still, as under a long garbage collection, and then finds everything waiting.</summary>
    public void Stall(TimeSpan length)
    {
        time.Log(this, $"stalls for {length}");
        _stall = (RanUntil, time.Now + length);
    }

    /// <summary>A message to this process.</summary>
    public void Post(Action action) => After(time.Hop(), action);

    protected void After(TimeSpan delay, Action action) => time.After(delay, () =>
    {
        if (IsAlive && time.Now < _stall.Until)
        {
            After(_stall.Until - time.Now, action);
        }
        else if (IsAlive)
        {
            action();
            Step();
        }
    });

    /// <summary>Follows every message and every timer.</summary>
    protected abstract void Step();

    protected void WakeAt(Instant at)
    {
        if (at >= _wakeAt)
            return;
        _wakeAt = at;
        After(at - Now, () => _wakeAt = _wakeAt == at ? Instant.Never : _wakeAt);
    }
}
