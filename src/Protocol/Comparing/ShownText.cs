using System.Globalization;
using System.Text.RegularExpressions;

namespace Pawl.Protocol.Comparing;

/// <summary>A part of what a daemon has printed. What is missing or wrong in it is an <see cref="InvalidDataException"/>.</summary>
internal readonly record struct ShownText(string Text)
{
    private const RegexOptions Options = RegexOptions.Multiline | RegexOptions.CultureInvariant;

    public static uint ToNumber(string text) =>
        uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : throw Unreadable(text);

    public static uint ToHex(string text) =>
        uint.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var number) ? number : throw Unreadable(text);

    public static ushort ToCost(string text) => ToNumber(text) is <= ushort.MaxValue and var cost ? (ushort)cost : throw Unreadable(text);

    public static T To<T>(string text)
        where T : struct, ITextValue<T> => T.TryParse(text, out var value) ? value : throw Unreadable(text);

    public static InvalidDataException Unreadable(string text) =>
        new($"Pawl cannot read `{string.Concat(text.Trim().Split('\n')[0].Take(100))}`.");

    /// <summary>The parts that each begin with a line that matches. What precedes the first is left out.</summary>
    public List<ShownText> Blocks(string firstLine)
    {
        var text = Text;
        List<int> starts = [.. Regex.Matches(text, $"^{firstLine}", Options).Select(match => match.Index), text.Length];
        return [.. starts.Zip(starts.Skip(1), (start, end) => new ShownText(text[start..end]))];
    }

    public bool Has(string pattern) => Regex.IsMatch(Text, pattern, Options);

    /// <summary>The first group of the first match.</summary>
    public string? Find(string pattern) => Regex.Match(Text, pattern, Options) is { Success: true } match ? match.Groups[1].Value : null;

    public string Get(string pattern) => Find(pattern) ?? throw Unreadable(Text);

    public uint Number(string pattern) => ToNumber(Get(pattern));

    public T Value<T>(string pattern)
        where T : struct, ITextValue<T> => To<T>(Get(pattern));

    /// <summary>The groups of each match.</summary>
    public List<string[]> All(string pattern) =>
        [.. Regex.Matches(Text, pattern, Options).Select(match => match.Groups.Values.Skip(1).Select(group => group.Value).ToArray())];
}
