using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.Routing;

/// <summary>RFC 8405: the first change after a quiet spell is calculated at once, and a storm is calculated in steps.</summary>
internal sealed class SpfBackoff
{
    private Instant _firstEvent = Instant.LongAgo;
    private Instant _lastEvent = Instant.LongAgo;

    public SpfTimers Timers { get; set; } = SpfTimers.Default;

    public Instant DueAt { get; private set; } = Instant.Never;

    public void Event(Instant now)
    {
        var quiet = now - _lastEvent >= Timers.Holddown;
        _firstEvent = quiet ? now : _firstEvent;
        _lastEvent = now;
        if (DueAt == Instant.Never)
            DueAt = now + (quiet ? Timers.InitialDelay : now - _firstEvent < Timers.TimeToLearn ? Timers.ShortDelay : Timers.LongDelay);
    }

    /// <summary>For a change that this router must not act on by halves.</summary>
    public void SkipDelay(Instant now) => DueAt = now;

    public void Done() => DueAt = Instant.Never;
}
