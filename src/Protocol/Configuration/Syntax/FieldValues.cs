using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>The types that a setting can have, and what each says of a wrong value.</summary>
internal static class FieldValues
{
    public static uint? Number(this Field field, uint min, uint max) => field.Parse(
        text => Within(Literals.Number(text), min, max),
        $"is not a whole number from {min} to {max}. Write one in that range, in digits with no leading zero.");

    public static uint? Seconds(this Field field, uint max) => field.Parse(
        text => Within(Literals.Seconds(text), 1, max),
        $"is not a whole number of seconds from 1 to {max}. Write one in that range, as in `10` or `10s`.");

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
