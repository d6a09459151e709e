using System.Net;
using Pawl.Transport.Trust;

namespace Pawl.Silo.Tests.Trust;

public sealed class RefusalsTests
{
    [Fact]
    public void Every_refusal_is_counted_but_a_peer_is_logged_once_a_minute()
    {
        using var log = new RecordedLog();
        var clock = new ShiftedClock();
        var refusals = new Refusals(log, clock);

        Parallel.For(1, 1001, port => refusals.Count(RefusalReason.Expired, new IPEndPoint(IPAddress.Loopback, port), "too old"));
        Assert.Single(log.Lines);
        clock.Shift = TimeSpan.FromMinutes(1);
        refusals.Count(RefusalReason.Expired, new IPEndPoint(IPAddress.Loopback, 1), "too old");

        Assert.Equal(1, log.Count("Refused 127.0.0.1: expired (1001 so far): too old. Check the clocks"));
        Assert.Equal(
            ["no-certificate 0", "untrusted 0", "expired 1001", "wrong-role 0", "wrong-name 0", "version 0", "bad-token 0",
                "unreviewed-token 0"],
            refusals.Counts.Select(pair => $"{pair.Key.Name()} {pair.Value}"));
    }

    [Fact]
    public void Many_addresses_fill_neither_the_log_nor_hide_another_reason()
    {
        using var log = new RecordedLog();
        var refusals = new Refusals(log, new ShiftedClock());

        for (var address = 0; address < 10_000; address++)
            refusals.Count(RefusalReason.NoCertificate, new IPEndPoint(address, 1), "none");
        refusals.Count(RefusalReason.Version, new IPEndPoint(1, 1), "newer");

        Assert.Equal((33, 1), (log.Count("no-certificate"), log.Count("version")));
    }
}
