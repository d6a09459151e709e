namespace Pawl.Protocol.Values;

/// <summary>
/// A reading of one process's monotonic clock. Every protocol timer uses it, so a wall clock that jumps moves none.
/// It means nothing in another process: messages carry durations and ages instead.
/// </summary>
public readonly record struct Instant(long Ticks)
{
    public static readonly Instant Never = new(long.MaxValue / 2);
    public static readonly Instant LongAgo = new(long.MinValue / 4);

    public static Instant Earliest(Instant a, Instant b) => a < b ? a : b;

    public static Instant Latest(Instant a, Instant b) => a > b ? a : b;

    public static Instant operator +(Instant at, TimeSpan span) => new(at.Ticks + span.Ticks);

    public static TimeSpan operator -(Instant a, Instant b) => new(a.Ticks - b.Ticks);

    public static bool operator <(Instant a, Instant b) => a.Ticks < b.Ticks;

    public static bool operator >(Instant a, Instant b) => a.Ticks > b.Ticks;

    public static bool operator <=(Instant a, Instant b) => a.Ticks <= b.Ticks;

    public static bool operator >=(Instant a, Instant b) => a.Ticks >= b.Ticks;
}

/// <summary>Both clocks at once. The wall clock decides key lifetimes and nothing else.</summary>
public readonly record struct Moment(Instant Instant, DateTimeOffset Wall);
