using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Alarms;

/// <summary>Raises and clears the alarms for a key chain that has expired, soon will, or cannot send yet (RFC 5709 §3.2).</summary>
public static class KeyAlarms
{
    private static readonly TimeSpan Notice = TimeSpan.FromDays(14);

    /// <param name="isSentWith">False for a chain that is only under <c>also-accept</c>.</param>
    public static void Review(AlarmSet alarms, KeyChain chain, DateTimeOffset now, bool isSentWith = true)
    {
        var overdue = chain.Overdue(now);
        var remedy = $"Extend it, or add a key: `pawl keys rotate CONFIG --chain {chain.Name}` prints one.";
        alarms.Set(
            AlarmKind.LastKeyExpired,
            overdue is null ? null : $"Key {overdue.Id}, the last of chain {chain.Name}, has expired and stays in use. {remedy}",
            now,
            chain.Name);
        alarms.Set(
            AlarmKind.KeyExpiring,
            overdue is null && chain.Expiry() is { } expiry && expiry - now < Notice
                ? $"The last key of chain {chain.Name} expires at {expiry.UtcDateTime:s}Z. {remedy}"
                : null,
            now,
            chain.Name);
        alarms.Set(
            AlarmKind.NoSendKey,
            isSentWith && chain.Keys.Count > 0 && chain.SendKey(now) is null
                ? $"No key of chain {chain.Name} may send yet, so its interfaces are silent. "
                    + "Check the clock, or move a `send-from` earlier."
                : null,
            now,
            chain.Name);
    }
}
