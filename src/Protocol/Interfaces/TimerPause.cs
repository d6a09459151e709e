namespace Pawl.Protocol.Interfaces;

/// <summary>For how long a neighbor's silence proves nothing, because its Hellos may be waiting at the edge.</summary>
internal sealed class TimerPause
{
    private Instant _extendedTo = Instant.LongAgo;
    private Instant _catchingUpUntil = Instant.LongAgo;
    private Instant _batchBegan = Instant.Never;

    public Instant Until => Instant.Latest(_extendedTo, _catchingUpUntil);

    public void Extend(Instant until) => _extendedTo = Instant.Latest(_extendedTo, until);

    /// <summary>It holds what was waiting. No other is fetched until it has been worked off.</summary>
    public void BeginBatch(Instant now) => (_batchBegan, _catchingUpUntil) = (now, Instant.LongAgo);

    /// <summary>
    /// Whatever holds up a batch for over a Hello interval will hold up the next one too. That one is awaited for as long again, but at
    /// most for a dead interval: a silent link never sends it.
    /// </summary>
    public void Work(Instant now, TimeSpan helloInterval, TimeSpan deadInterval)
    {
        if (now - Instant.Earliest(_batchBegan, now) is var deaf && deaf > helloInterval)
            _catchingUpUntil = now + (deaf < deadInterval ? deaf : deadInterval);
    }

    public void EndBatch() => _batchBegan = Instant.Never;
}
