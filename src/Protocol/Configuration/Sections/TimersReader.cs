using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads a router's <c>timers</c>. Each method gives null for the defaults.</summary>
internal static class TimersReader
{
    private const uint ShortestRefresh = 10;

    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(60);

    public static SpfTimers? ReadSpf(Field? field)
    {
        if (field?.Section("initial-delay", "short-delay", "long-delay", "time-to-learn", "holddown") is not { } section)
            return null;

        // What is not given is raised to fit what is, so that one key alone makes sense.
        var defaults = SpfTimers.Default;
        var initial = Read(section, "initial-delay") ?? defaults.InitialDelay;
        var shortDelay = Read(section, "short-delay") ?? Longer(defaults.ShortDelay, initial);
        var longDelay = Read(section, "long-delay") ?? Longer(defaults.LongDelay, shortDelay);
        var timeToLearn = Read(section, "time-to-learn") ?? defaults.TimeToLearn;
        var holddown = Read(section, "holddown") ?? Longer(defaults.Holddown, Longer(timeToLearn, longDelay) * 2);
        if (holddown <= timeToLearn)
            section["holddown"]!.Reject("`holddown` must be longer than `time-to-learn` (RFC 8405 §6). Twice as long is usual.");
        return new()
        {
            InitialDelay = initial,
            ShortDelay = shortDelay,
            LongDelay = longDelay,
            TimeToLearn = timeToLearn,
            Holddown = holddown,
        };
    }

    public static LsaTimers? ReadLsa(Field? field)
    {
        if (field?.Section("min-interval", "min-arrival", "refresh-interval") is not { } section)
            return null;

        var defaults = LsaTimers.Default;
        var refresh = section["refresh-interval"]?.Seconds((uint)defaults.RefreshInterval.TotalSeconds, min: ShortestRefresh);
        var timers = new LsaTimers
        {
            MinInterval = section["min-interval"]?.Duration(TimeSpan.FromMilliseconds(10), Longest) ?? defaults.MinInterval,
            MinArrival = Read(section, "min-arrival") ?? defaults.MinArrival,
            RefreshInterval = refresh is { } seconds ? TimeSpan.FromSeconds(seconds) : defaults.RefreshInterval,
        };
        if (timers.MinArrival > timers.ShortestGap())
        {
            (section["min-arrival"] ?? section["min-interval"])!.Warn(
                $"two instances of an LSA can be {(long)timers.ShortestGap().TotalMilliseconds}ms apart, which is less than `min-arrival`. "
                + "A router with these timers drops the second until it is retransmitted. Lower `min-arrival` on every router.");
        }

        return timers;
    }

    private static TimeSpan? Read(Section section, string key) => section[key]?.Duration(TimeSpan.Zero, Longest);

    private static TimeSpan Longer(TimeSpan a, TimeSpan b) => a > b ? a : b;
}
