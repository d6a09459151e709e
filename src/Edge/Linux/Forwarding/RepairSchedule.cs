namespace Pawl.Edge.Linux.Forwarding;

/// <summary>When to compare a table with the kernel again. Times are milliseconds on a monotonic clock.</summary>
internal sealed class RepairSchedule
{
    // A flush or a script deletes one thing after another, so a repair waits for quiet instead of racing it.
    private const int Quiet = 100;
    private const int LongestWaitForQuiet = 2_000;
    private const int FirstRetry = 250;
    private const int LongestRetry = 30_000;
    private const long Never = long.MaxValue;

    private long _quietAt = Never;
    private long _latestRepairAt = Never;
    private long _retryAt = Never;
    private int _backOff = FirstRetry;

    private long Due => Math.Min(_retryAt, Math.Min(_quietAt, _latestRepairAt));

    /// <summary>How long to sleep; <see cref="Timeout.Infinite"/> when all is well.</summary>
    public int Delay(long now) => Due == Never ? Timeout.Infinite : (int)Math.Max(0, Due - now);

    public void NoteForeignChange(long now)
    {
        _quietAt = now + Quiet;
        _latestRepairAt = Math.Min(_latestRepairAt, now + LongestWaitForQuiet);
    }

    public void NoteOutcome(bool needsRetry, long now)
    {
        if (!needsRetry)
        {
            _retryAt = Never;
            _backOff = FirstRetry;
        }
        else if (_retryAt == Never)
        {
            _retryAt = now + _backOff;
            _backOff = Math.Min(_backOff * 2, LongestRetry);
        }
    }

    public bool TakeDue(long now)
    {
        if (now < Due)
            return false;
        _quietAt = _latestRepairAt = _retryAt = Never;
        return true;
    }
}
