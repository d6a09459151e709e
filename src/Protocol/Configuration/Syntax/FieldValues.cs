using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>The types that a setting can have, and what each says of a wrong value.</summary>
internal static class FieldValues
{
    public static uint? Number(this Field field, uint min, uint max) => field.Parse(
        text => Within(Literals.Number(text), min, max),
        $"is not a whole number from {min} to {max}. Write one in that range, in digits with no leading zero.");

    public static uint? Seconds(this Field field, uint max, uint min = 1) => field.Parse(
        text => Within(Literals.Seconds(text), min, max),
        $"is not a whole number of seconds from {min} to {max}. Write one in that range, as in `10` or `10s`.");

    /// <summary>
    /// Other routers take milliseconds for such times, and Pawl seconds for all others. So a bare number could mean either.
    /// </summary>
    public static TimeSpan? Duration(this Field field, TimeSpan min, TimeSpan max) => field.Parse<TimeSpan>(
        text => (text == "0" || !char.IsAsciiDigit(text[^1])) && Literals.Milliseconds(text) is { } length
            && length >= min.TotalMilliseconds && length <= max.TotalMilliseconds
                ? TimeSpan.FromMilliseconds(length)
                : null,
        $"is no time from {(long)min.TotalMilliseconds}ms to {(long)max.TotalSeconds}s. Write one with its unit, as in `50ms`.");

    public static ulong? Bandwidth(this Field field) =>
        field.Parse(Literals.Bandwidth, "is no bandwidth from 1k to 1000T. Write bits a second with `k`, `M`, `G` or `T`, as in `100G`.");

    /// <summary>Free text that fits a line of a table.</summary>
    public static string? Description(this Field field)
    {
        var text = field.Node is ScalarNode scalar ? scalar.Text.Trim() : field.Text();
        if (text?.Length > ConfigurationLimits.Description || text?.Any(char.IsControl) == true)
            field.Reject($"{field.Label} must be one line of {ConfigurationLimits.Description} characters at most. Shorten it.");
        return text == "" ? null : text;
    }

    /// <summary>The values of a setting that takes one or a list.</summary>
    public static ValueList<T> Values<T>(this Field? field, Func<Field, IEnumerable<T>> read)
    {
        var items = field?.OneOrMore(field.Label);
        if (items is [])
            field!.Error($"{field.Label} is empty. Give it a value, or remove it.");
        return [.. (items ?? []).SelectMany(read).Distinct()];
    }

    /// <inheritdoc cref="Values{T}(Field?, Func{Field, IEnumerable{T}})"/>
    public static ValueList<T> Values<T>(this Field? field, Func<Field, T?> read)
        where T : struct => field.Values<T>(item => read(item) is { } value ? [value] : []);

    public static bool? Boolean(this Field field) => field.Parse(Literals.Boolean, "is neither true nor false. Write `true` or `false`.");

    public static DateTimeOffset? Time(this Field field) => field.Parse(
        Literals.Time,
        field.Node is ScalarNode scalar && Literals.Time(scalar.Text.Trim() + "Z") is not null
            ? "has no time zone, so routers could read it differently. Add `Z` for UTC, or an offset such as `+02:00`."
            : "is not a valid time. Write year, month and day in that order, as in `2027-01-31` or `2027-01-31T12:00:00Z`.");

    public static Algorithm? DigestAlgorithm(this Field field) => field.Parse(
        Literals.DigestAlgorithm,
        $"has an unknown value. Write {Spelling.Alternatives(Literals.DigestAlgorithms.Select(algorithm => algorithm.Name()))}.");

    public static T? Choice<T>(this Field field, params (string Folded, T Value)[] synonyms)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>();
        var choices = values.Select(value => (Folded: Spelling.Fold(value.Name()), Value: value)).Concat(synonyms);
        return field.Parse(
            text => choices.Where(choice => choice.Folded == Spelling.Fold(text)).Select(choice => (T?)choice.Value).FirstOrDefault(),
            $"has an unknown value. Write {Spelling.Alternatives(values.Select(value => value.Name()))}.");
    }

    public static bool Is(this Field field, string word) =>
        field.Node is ScalarNode scalar && Spelling.Fold(scalar.Text) == Spelling.Fold(word);

    private static uint? Within(uint? value, uint min, uint max) => value >= min && value <= max ? value : null;
}
