namespace Pawl.Protocol.Configuration;

/// <summary>RFC 8405 §6, with shorter delays than it suggests: a calculation takes milliseconds.</summary>
public sealed record SpfTimers
{
    public static readonly SpfTimers Default = new();

    public TimeSpan InitialDelay { get; init; }

    public TimeSpan ShortDelay { get; init; } = TimeSpan.FromMilliseconds(20);

    public TimeSpan LongDelay { get; init; } = TimeSpan.FromMilliseconds(100);

    public TimeSpan TimeToLearn { get; init; } = TimeSpan.FromMilliseconds(500);

    public TimeSpan Holddown { get; init; } = TimeSpan.FromSeconds(1);
}

/// <summary>MinLSInterval, MinLSArrival and LSRefreshTime, by default as RFC 2328 appendix B has them.</summary>
public sealed record LsaTimers
{
    public static readonly LsaTimers Default = new();

    /// <summary>Two instances sent this far apart both pass a neighbor that has the default MinLSArrival.</summary>
    public static readonly TimeSpan SafeGap = TimeSpan.FromSeconds(1.1);

    public TimeSpan MinInterval { get; init; } = TimeSpan.FromSeconds(5);

    public TimeSpan MinArrival { get; init; } = TimeSpan.FromSeconds(1);

    public TimeSpan RefreshInterval { get; init; } = TimeSpan.FromMinutes(30);

    /// <summary>The least time between two instances of an LSA, within a burst too.</summary>
    public TimeSpan ShortestGap() => MinInterval < SafeGap ? MinInterval : SafeGap;
}
