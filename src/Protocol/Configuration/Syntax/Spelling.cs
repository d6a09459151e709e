namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>How a name resembles what was typed.</summary>
public enum Likeness
{
    None,

    /// <summary>One holds the other, as <c>hello-interval</c> holds <c>hello</c>.</summary>
    Part,
    Typo,
}

/// <summary>Compares what was typed with the names that were possible.</summary>
public static class Spelling
{
    public const string NameRule = "Use at most 64 letters, digits, `-`, `_` and `.`, and do not start with `.`.";

    /// <summary>The name of a router, a chain or a link, which is safe in a path, a URL and a terminal.</summary>
    public static bool IsName(string text) =>
        text is [not '.', ..] and { Length: <= 64 } && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');

    /// <summary>Lower case without separators, so that <c>HMAC_SHA256</c> equals <c>hmac-sha-256</c>.</summary>
    public static string Fold(string text) => string.Concat(text.Where(c => c is not ('-' or '_' or ' '))).ToLowerInvariant();

    public static bool SuggestsSecret(string key) =>
        key.Contains("secret", StringComparison.OrdinalIgnoreCase) || key.Contains("pass", StringComparison.OrdinalIgnoreCase)
        || key.Contains("key", StringComparison.OrdinalIgnoreCase);

    /// <summary>The closest candidate, which may still be nothing like the text.</summary>
    public static (string Name, Likeness Likeness) Nearest(string text, IEnumerable<string> candidates)
    {
        var typed = Fold(text[..Math.Min(text.Length, 64)]);
        var (name, distance, overlaps) = candidates
            .Select(name => (Name: name, Distance: Distance(typed, Fold(name)), Overlaps: Overlaps(typed, Fold(name))))
            .MinBy(candidate => (candidate.Distance > 1, !candidate.Overlaps, candidate.Distance));
        return (name, distance <= Math.Min(2, name.Length / 3) ? Likeness.Typo : overlaps ? Likeness.Part : Likeness.None);
    }

    /// <summary>The end of a remedy for a name that refers to nothing. The search is bounded, since a file may have thousands.</summary>
    public static string OrNearest(string text, IEnumerable<string> defined) =>
        defined.Any() ? $", or name one that is there, such as `{Nearest(text, defined.Take(100)).Name}`" : "";

    public static string Alternatives(IEnumerable<string> names)
    {
        string[] quoted = [.. names.Select(name => $"`{name}`")];
        return quoted.Length == 1 ? quoted[0] : $"{string.Join(", ", quoted[..^1])} or {quoted[^1]}";
    }

    private static bool Overlaps(string typed, string name) =>
        Math.Min(typed.Length, name.Length) >= 3
        && (name.Contains(typed, StringComparison.Ordinal) || typed.Contains(name, StringComparison.Ordinal));

    /// <summary>The edit distance, in which swapping two adjacent characters counts as one edit.</summary>
    private static int Distance(string a, string b)
    {
        int[] older = new int[b.Length + 1], previous = [.. Enumerable.Range(0, b.Length + 1)], row = new int[b.Length + 1];
        for (var i = 1; i <= a.Length; i++)
        {
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
            }

            (older, previous, row) = (previous, row, older);
        }

        return previous[b.Length];
    }
}
