using System.Globalization;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration;

/// <summary>Values as people type them, in a file or on the command line. Each gives null for a text that it cannot read.</summary>
public static class Literals
{
    private static readonly string[] TimeFormats =
    [
        .. from separator in (string[])["'T'", " "]
           from clock in (string[])["H:mm:ss.FFFFFFF", "H:mm"]
           from zone in (string[])["'Z'", "'UTC'", "'GMT'", "zzz", "zz"]
           select $"yyyy-M-d{separator}{clock}{zone}",
        "yyyy-M-d",
    ];

    public static IEnumerable<Algorithm> DigestAlgorithms => Enum.GetValues<Algorithm>().Where(algorithm => algorithm != Algorithm.None);

    /// <summary>Decimal, or hexadecimal after <c>0x</c>. Not <c>010</c>, which is 8 in YAML 1.1 and 10 in YAML 1.2.</summary>
    public static uint? Number(string text)
    {
        if (text is ['0', 'x' or 'X', .. var digits])
            return uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var hex) ? hex : null;
        return uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && (text[0] != '0' || number < 8)
            ? number
            : null;
    }

    /// <summary>A whole number of seconds: <c>90</c>, <c>90s</c>, <c>2000ms</c>, <c>5m</c>, <c>1h</c> or <c>7d</c>.</summary>
    public static uint? Seconds(string text) => Milliseconds(text) is { } length && length % 1000 == 0 && length / 1000 <= uint.MaxValue
        ? (uint)(length / 1000)
        : null;

    /// <summary>As for <see cref="Seconds"/>, so a bare number is seconds.</summary>
    public static long? Milliseconds(string text)
    {
        var digits = text.TakeWhile(char.IsAsciiDigit).Count();
        long? unit = text[digits..].Trim().ToLowerInvariant() switch
        {
            "ms" => 1,
            "" or "s" or "sec" or "secs" or "second" or "seconds" => 1000,
            "m" or "min" or "minute" or "minutes" => 60_000,
            "h" or "hour" or "hours" => 3_600_000,
            "d" or "day" or "days" => 86_400_000,
            _ => null,
        };
        return Number(text[..digits]) * unit;
    }

    /// <summary>
    /// Bits a second: <c>100M</c>, <c>2.5G</c> or <c>10Gbit/s</c>. A bare number is refused, since routers differ in its unit.
    /// </summary>
    public static ulong? Bandwidth(string text)
    {
        var digits = text.TakeWhile(c => char.IsAsciiDigit(c) || c == '.').Count();
        if (text[digits..].Trim().ToLowerInvariant() is not [var scale, .. "" or "bit" or "bit/s" or "bps"]
            || !decimal.TryParse(text[..digits], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number))
            return null;
        var bits = Math.Min(number, 1e15m) * scale switch { 'k' => 1e3m, 'm' => 1e6m, 'g' => 1e9m, 't' => 1e12m, _ => 0 };
        return bits is >= 1e3m and <= 1e15m ? (ulong)bits : null;
    }

    public static bool? Boolean(string text) => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => null,
    };

    /// <summary>A time with its zone, or a date, which means midnight UTC.</summary>
    public static DateTimeOffset? Time(string text) => DateTimeOffset.TryParseExact(
        text.ToUpperInvariant(),
        TimeFormats,
        CultureInfo.InvariantCulture,
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowInnerWhite,
        out var time)
        ? time
        : null;

    /// <summary>The text that <see cref="Time"/> reads back.</summary>
    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>Not <c>hmac-md5</c>: OSPF's MD5 is no HMAC.</summary>
    public static Algorithm? DigestAlgorithm(string text) => Spelling.Fold(text) switch
    {
        "md5" or "keyedmd5" => Algorithm.Md5,
        "hmacsha1" or "sha1" => Algorithm.HmacSha1,
        "hmacsha256" or "sha256" => Algorithm.HmacSha256,
        "hmacsha384" or "sha384" => Algorithm.HmacSha384,
        "hmacsha512" or "sha512" => Algorithm.HmacSha512,
        _ => null,
    };
}
