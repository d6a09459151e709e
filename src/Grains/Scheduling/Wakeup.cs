namespace Pawl.Grains.Scheduling;

/// <summary>A grain's one timer. It is only ever moved earlier: waking for nothing is cheaper than setting it for each packet.</summary>
/// <remarks>
/// It is not a grain timer. Orleans makes each tick of those a call, for which a move must wait, and stops them before the deactivation
/// in which an interface still has to say Hello.
/// </remarks>
internal sealed class Wakeup : IDisposable
{
    private static readonly TimeSpan Longest = TimeSpan.FromHours(1);

    private readonly BackgroundWork _background;
    private readonly ITimer _timer;
    private Instant _setFor = Instant.Never;

    public Wakeup(BackgroundWork background, Action woken)
    {
        _background = background;
        void Wake()
        {
            _setFor = Instant.Never;
            woken();
        }

        _timer = background.Time.CreateTimer(_ => background.Post(Wake), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public void NoLaterThan(Instant at)
    {
        if (at >= _setFor || _background.HasEnded)
            return;

        _setFor = at;
        var milliseconds = Math.Clamp(Math.Ceiling((at - _background.Now).TotalMilliseconds), 1, Longest.TotalMilliseconds);
        _timer.Change(TimeSpan.FromMilliseconds(milliseconds), Timeout.InfiniteTimeSpan);
    }

    public void Dispose() => _timer.Dispose();
}
