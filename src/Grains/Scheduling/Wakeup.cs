namespace Pawl.Grains.Scheduling;

/// <summary>A grain's one timer. It is only ever moved earlier: waking for nothing is cheaper than setting it for each packet.</summary>
internal sealed class Wakeup : IDisposable
{
    private static readonly TimeSpan Longest = TimeSpan.FromHours(1);

    private readonly Life _life;
    private readonly ITimer _timer;
    private Instant _setFor = Instant.Never;

    public Wakeup(Life life, Action woken)
    {
        _life = life;
        void Wake()
        {
            _setFor = Instant.Never;
            woken();
        }

        _timer = life.Time.CreateTimer(_ => life.Post(Wake), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public void NoLaterThan(Instant at)
    {
        if (at >= _setFor || _life.HasEnded)
            return;

        _setFor = at;
        var milliseconds = Math.Clamp(Math.Ceiling((at - _life.Now).TotalMilliseconds), 1, Longest.TotalMilliseconds);
        _timer.Change(TimeSpan.FromMilliseconds(milliseconds), Timeout.InfiniteTimeSpan);
    }

    public void Dispose() => _timer.Dispose();
}
