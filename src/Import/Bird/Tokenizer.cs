using System.Buffers;
using System.Globalization;

namespace Pawl.Import.Bird;

internal enum TokenKind : byte
{
    Word,
    Sign,

    /// <summary>A number, an address, a text in quotes, or bytes.</summary>
    Literal,
}

/// <param name="Text">Empty for a literal, so that no comparison with a keyword or a sign can match one.</param>
/// <param name="Value">A literal's: a long, an <see cref="IpAddress"/>, a string or bytes.</param>
internal sealed record Token(TokenKind Kind, string Text, object? Value, SourceFile File, int Line)
{
    public ImportException Error(string message) => new($"{File.Name}:{Line}: error: {message}");
}

/// <summary>
/// Cuts BIRD's files into tokens. An <c>include</c> is replaced by its files, wherever it stands. One that cannot be read stays, so that a
/// filter or a block of keys with such a hole does not pass for whole.
/// </summary>
internal sealed class Tokenizer(Ledger ledger, ImportOptions options)
{
    private const int LongestAddress = 45;
    private const int MostTokens = 1_000_000;

    private static readonly SearchValues<char> OfAddress = SearchValues.Create("0123456789abcdefABCDEF:.");
    private static readonly SearchValues<char> OfBytes = SearchValues.Create("0123456789abcdefABCDEF:");
    private static readonly SearchValues<char> OfWord =
        SearchValues.Create("0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");

    private static readonly string[] LongSigns = ["!=", "!~", "<=", ">=", "&&", "||", "..", "->"];

    private int _includes;

    public List<Token> Tokens { get; } = [];

    public void Read(SourceFile file, int depth = 0)
    {
        var text = file.Text;
        var line = 1;
        for (var at = 0; at < text.Length;)
        {
            var rest = text.AsSpan(at);
            var length = Skippable(rest, new(default, "", null, file, line));
            if (length == 0)
            {
                (var token, length) = Next(rest, new(TokenKind.Literal, "", null, file, line));
                Add(token, depth);
            }

            line += rest[..length].Count('\n');
            at += length;
        }
    }

    private static int Skippable(ReadOnlySpan<char> rest, Token here) => rest switch
    {
        ['#', ..] => rest.IndexOf('\n') is >= 0 and var end ? end : rest.Length,
        ['/', '*', ..] => rest[2..].IndexOf("*/") is >= 0 and var end ? end + 4 : throw here.Error("this comment never ends. Add `*/`."),
        _ => rest.Length - rest.TrimStart().Length,
    };

    private static int Run(ReadOnlySpan<char> text, SearchValues<char> allowed) =>
        text.IndexOfAnyExcept(allowed) is >= 0 and var end ? end : text.Length;

    private (Token Token, int Length) Next(ReadOnlySpan<char> rest, Token here)
    {
        if (rest[0] is '"' or '\'')
        {
            var end = rest[1..].IndexOfAny(rest[0], '\n') + 1;
            if (end == 0 || rest[end] == '\n')
                throw here.Error("this quotation never ends. Close it on the same line.");
            var inside = rest[1..end].ToString();
            return (rest[0] == '"' ? here with { Value = inside } : here with { Kind = TokenKind.Word, Text = inside }, end + 1);
        }

        if (Tokens is [.., { Text: "password" or "key" or "=" }] && Bytes(rest) is var (bytes, taken))
            return (here with { Value = bytes }, taken);
        if (Address(rest) is var (address, length))
            return (here with { Value = address }, length);

        var word = rest[..Run(rest, OfWord)];
        if (word.IsEmpty)
        {
            var two = rest[..Math.Min(2, rest.Length)].ToString();
            var sign = LongSigns.Contains(two) ? two : two[..1];
            return (here with { Kind = TokenKind.Sign, Text = sign }, sign.Length);
        }

        var isNumber = word is ['0', 'x', _, ..]
            ? uint.TryParse(word[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var number)
            : uint.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out number);
        if (isNumber)
            return (here with { Value = (long)number }, word.Length);

        // A unit may follow its number at once, as in `50ms`.
        var digits = word.IndexOfAnyExceptInRange('0', '9');
        return digits is > 0 and < 10 && word[digits..] is ("s" or "ms" or "us")
            ? (here with { Value = long.Parse(word[..digits], CultureInfo.InvariantCulture) }, digits)
            : (here with { Kind = TokenKind.Word, Text = word.ToString() }, word.Length);
    }

    /// <summary>Sixteen bytes or more in hexadecimal, or any number after <c>hex:</c>.</summary>
    private static (byte[] Bytes, int Length)? Bytes(ReadOnlySpan<char> rest)
    {
        var start = rest.StartsWith("hex:") ? 4 : 0;
        var length = start + Run(rest[start..], OfBytes);
        var digits = rest[start..length].ToString().Replace(":", "");
        var isBytes = digits.Length % 2 == 0 && (start > 0 || (digits.Length >= 32 && !IpAddress.TryParse(rest[..length], out _)));
        return isBytes ? (Convert.FromHexString(digits), length) : null;
    }

    private static (IpAddress Address, int Length)? Address(ReadOnlySpan<char> rest)
    {
        var run = rest[..Run(rest[..Math.Min(rest.Length, LongestAddress)], OfAddress)];
        if (run.IndexOf("..") is >= 0 and var range)
            run = run[..range];
        if (run.Length < 2 || !run.ContainsAny('.', ':'))
            return null;

        // A label of a `case`, or `.mask(`, may follow it.
        if (IpAddress.TryParse(run, out var address))
            return (address, run.Length);
        return run[^1] is '.' or ':' && IpAddress.TryParse(run[..^1], out address) ? (address, run.Length - 1) : null;
    }

    private void Add(Token token, int depth)
    {
        if (Tokens.Count == MostTokens)
            throw token.Error($"there are more than {MostTokens} tokens. Import a copy without what only other protocols use.");
        Tokens.Add(token);
        if (Tokens is not [.., { Text: "include" } keyword, { Value: string path }, { Text: ";" }])
            return;

        var statement = ledger.Add(keyword.File, keyword.Line);
        statement.LastLine = Math.Max(keyword.Line, token.File == keyword.File ? token.Line : 0);
        if (depth == ImportLimits.IncludeDepth)
            throw keyword.Error($"includes are nested more than {ImportLimits.IncludeDepth} deep. See whether a file includes itself.");

        _includes++;
        var included = _includes <= ImportLimits.Files ? options.Include(keyword.File, path) : new([], "there are too many includes");
        if (included.Failure is not null)
            statement.Differs($"the included file cannot be read: {included.Failure}. Whatever it says is missing.");
        else
            Tokens.RemoveRange(Tokens.Count - 3, 3);
        statement.Leave();
        foreach (var file in included.Files)
        {
            ledger.Admit(file);
            Read(file, depth + 1);
        }
    }
}
