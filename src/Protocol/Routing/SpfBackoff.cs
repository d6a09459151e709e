namespace Pawl.Protocol.Routing;

/// <summary>RFC 8405: the first change after a quiet spell is calculated at once, and a storm is calculated in steps.</summary>
internal sealed class SpfBackoff
{
    private static readonly TimeSpan InitialDelay = TimeSpan.Zero;
    private static readonly TimeSpan ShortDelay = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LongDelay = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan TimeToLearn = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Holddown = TimeSpan.FromSeconds(1);

    private Instant _firstEvent = Instant.LongAgo;
    private Instant _lastEvent = Instant.LongAgo;

    public Instant DueAt { get; private set; } = Instant.Never;

    public void Event(Instant now)
    {
        var quiet = now - _lastEvent >= Holddown;
        _firstEvent = quiet ? now : _firstEvent;
        _lastEvent = now;
        if (DueAt == Instant.Never)
            DueAt = now + (quiet ? InitialDelay : now - _firstEvent < TimeToLearn ? ShortDelay : LongDelay);
    }

    public void Done() => DueAt = Instant.Never;
}
