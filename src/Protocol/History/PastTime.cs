using System.Globalization;
using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.History;

/// <summary>A time in the past, as people type it.</summary>
public static class PastTime
{
    /// <summary>
    /// How long ago, the last such time of day in UTC, or what <see cref="Literals.Time"/> reads. Null for anything else.
    /// </summary>
    public static DateTimeOffset? Read(string text, DateTimeOffset now)
    {
        text = text.Trim();
        if (text == "now")
            return now;

        // A bare number might be seconds, a year or a Unix time.
        var length = (text.EndsWith("ago", StringComparison.Ordinal) ? text[..^3] : text).TrimStart('-').Trim();
        if (length is [.., var unit] && char.IsAsciiLetter(unit) && char.IsAsciiDigit(length[0])
            && Literals.Milliseconds(length) is { } ago)
            return DateTimeOffset.FromUnixTimeMilliseconds(Math.Max(0, now.ToUnixTimeMilliseconds() - ago));
        if (!TimeOnly.TryParseExact(text.TrimEnd('Z'), ["H:mm", "H:mm:ss.FFF"], CultureInfo.InvariantCulture, default, out var clock))
            return Literals.Time(text);

        var today = new DateTimeOffset(now.UtcDateTime.Date + clock.ToTimeSpan(), TimeSpan.Zero);
        return today <= now ? today : today.AddDays(-1);
    }
}
