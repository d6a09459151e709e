namespace Pawl.Protocol.Flooding;

/// <summary>RFC 2328 appendix B.</summary>
internal static class LsaTimers
{
    public static readonly TimeSpan Refresh = TimeSpan.FromMinutes(30);
    public static readonly TimeSpan MinInterval = TimeSpan.FromSeconds(5);
    public static readonly TimeSpan MinArrival = TimeSpan.FromSeconds(1);

    /// <summary>Two instances sent this far apart both pass a neighbor's MinLSArrival.</summary>
    public static readonly TimeSpan SafeGap = TimeSpan.FromSeconds(1.1);
}
