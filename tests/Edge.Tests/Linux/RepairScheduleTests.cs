using Pawl.Edge.Linux.Forwarding;

namespace Pawl.Edge.Tests.Linux;

public sealed class RepairScheduleTests
{
    private readonly RepairSchedule _schedule = new();

    [Fact]
    public void Retries_back_off_to_half_a_minute_and_stop_with_the_trouble()
    {
        var (now, delays) = (0L, new List<int>());
        for (var i = 0; i < 9; i++)
        {
            _schedule.NoteOutcome(needsRetry: true, now);
            delays.Add(_schedule.Delay(now));
            Assert.True(_schedule.TakeDue(now += delays[^1]));
        }

        _schedule.NoteOutcome(needsRetry: false, now);

        Assert.Equal([250, 500, 1000, 2000, 4000, 8000, 16_000, 30_000, 30_000], delays);
        Assert.Equal(Timeout.Infinite, _schedule.Delay(now));
    }

    [Fact]
    public void Foreign_changes_that_never_pause_delay_a_repair_by_two_seconds_at_most()
    {
        var now = 0;
        for (; !_schedule.TakeDue(now); now += 50)
            _schedule.NoteForeignChange(now);

        Assert.Equal(2000, now);
    }
}
