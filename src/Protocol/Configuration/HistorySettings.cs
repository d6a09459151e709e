namespace Pawl.Protocol.Configuration;

/// <summary>How much of its past a router keeps.</summary>
/// <param name="MaxMebibytes">Zero keeps nothing.</param>
/// <param name="MaxAge">In seconds.</param>
public sealed record HistorySettings(uint MaxMebibytes = 8, uint MaxAge = 7 * 86_400)
{
    public const uint MostMebibytes = 256;
    public const uint ShortestAge = 60;
    public const uint LongestAge = 366 * 86_400;

    public static readonly HistorySettings Default = new();
}
