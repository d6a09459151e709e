namespace Pawl.Protocol.Interfaces;

/// <summary>Suspends the neighbors' inactivity timers while their Hellos may be queued, unread, at the edge.</summary>
internal sealed class TimerPause
{
    private Instant _extendedTo = Instant.LongAgo;
    private Instant _catchingUpUntil = Instant.LongAgo;
    private Instant _batchBegan = Instant.Never;

    public Instant Until => Instant.Latest(_extendedTo, _catchingUpUntil);

    public void Extend(Instant until) => _extendedTo = Instant.Latest(_extendedTo, until);

    /// <summary>A batch with all the packets that were queued has arrived. The next is not fetched until this one is processed.</summary>
    public void BeginBatch(Instant now)
    {
        _batchBegan = now;
        _catchingUpUntil = Instant.LongAgo;
    }

    /// <summary>
    /// Call while a batch is processed. If it has taken more than a Hello interval, Hellos have queued meanwhile, so the timers pause for
    /// as long again. The pause is at most a dead interval, because on a silent link no next batch comes.
    /// </summary>
    public void Work(Instant now, TimeSpan helloInterval, TimeSpan deadInterval)
    {
        if (now - Instant.Earliest(_batchBegan, now) is var deaf && deaf > helloInterval)
            _catchingUpUntil = now + (deaf < deadInterval ? deaf : deadInterval);
    }

    public void EndBatch() => _batchBegan = Instant.Never;
}
