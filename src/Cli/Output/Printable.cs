using System.Globalization;
using System.Text;

namespace Pawl.Cli.Output;

/// <summary>Keeps text from a user, a file or a packet from steering the terminal or posing as another line.</summary>
internal static class Printable
{
    /// <summary>Spells out control characters (line breaks too), bidi controls and other invisible ones, as in <c>\u001b</c>.</summary>
    public static string Text(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text;

        var printable = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            printable.Append(Rune.GetUnicodeCategory(rune) switch
            {
                UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator =>
                    rune.IsBmp ? $"\\u{rune.Value:x4}" : $"\\U{rune.Value:x8}",
                _ => rune.ToString(),
            });
        }

        return printable.ToString();
    }
}
