using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Tests.Routing;

public class SpfBackoffTests
{
    [Fact]
    public void The_delay_grows_through_a_storm_and_is_gone_after_a_quiet_second()
    {
        var backoff = new SpfBackoff();

        Assert.Equal([0, 20, 20, 100, 100, 0], ((int[])[0, 100, 499, 600, 1500, 2500]).Select(milliseconds =>
        {
            var now = new Instant(milliseconds * TimeSpan.TicksPerMillisecond);
            backoff.Done();
            backoff.Event(now);
            return (backoff.DueAt - now).TotalMilliseconds;
        }));
    }

    [Fact]
    public void A_change_does_not_put_off_a_calculation_that_is_due()
    {
        var backoff = new SpfBackoff();

        backoff.Event(default);
        backoff.Event(new(1));

        Assert.Equal(default, backoff.DueAt);
    }
}
