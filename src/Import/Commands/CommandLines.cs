using System.Text.RegularExpressions;

namespace Pawl.Import.Commands;

/// <summary>Cuts a file, or a terminal's log, into commands. Only blank lines and comments make no statement.</summary>
internal static class CommandLines
{
    private const RegexOptions Plain = RegexOptions.CultureInvariant | RegexOptions.IgnoreCase;

    private static readonly Regex Prompt = new(@"^[\w.@-]{1,64}(?:\([\w-]{1,40}\))?[#>]", Plain);

    /// <summary>A pager's prompt, and what erases it.</summary>
    private static readonly Regex Debris = new(@" ?--More-- ?(?:\x08{1,20} {1,20}\x08{1,20})?|[\x00\x08\x1A]", Plain);

    private static readonly Regex Banner = new(@"^banner\s{1,8}(?!motd\s{1,8}(?:default|file|line)\s)\w{1,16}\s{1,8}(\^C|[!-~])", Plain);

    /// <summary>Gives null for a <c>!</c> at the margin, which ends a section in a printed configuration.</summary>
    public static IEnumerable<Words?> Of(SourceFile file, Ledger ledger, Syntax syntax)
    {
        var lines = file.Text.Split('\n');
        var bannerEnd = -1;
        HashSet<string> unclosed = [];
        for (var number = 1; number <= lines.Length; number++)
        {
            var raw = lines[number - 1];
            var line = raw.AsSpan().ContainsAnyInRange('\0', '\x1F') || raw.Contains("--More--") ? Debris.Replace(raw, "") : raw;
            var text = line.Trim();
            if (number <= bannerEnd)
            {
                ledger.Add(file, number).Leave();
                continue;
            }

            if (line is ['!', ..])
                yield return null;
            if (text is "" or ['!' or '#', ..])
                continue;

            var statement = ledger.Add(file, number);
            var prompt = Prompt.Match(text);
            var isIndented = prompt.Value.Contains("(config-") || char.IsWhiteSpace(line[0]);
            var words = new Words(statement, text[prompt.Length..], isIndented);
            if (syntax == Syntax.Cisco && Banner.Match(text) is { Success: true } banner)
            {
                // A banner that is never closed would swallow the rest of the file. That is a mistake in copying, so it is one line.
                var mark = banner.Groups[1].Value;
                if (!text[banner.Length..].Contains(mark) && !unclosed.Contains(mark))
                    bannerEnd = Array.FindIndex(lines, number, later => later.Contains(mark)) + 1;
                if (bannerEnd == 0)
                    unclosed.Add(mark);
                bannerEnd = bannerEnd == 0 ? -1 : bannerEnd;
                statement.Leave();
            }
            else if (words.AtEnd || IsOfTheTerminal(words))
            {
                statement.Leave();
            }
            else
            {
                yield return words;
            }
        }
    }

    /// <summary><c>sh</c> by itself is <c>shutdown</c>.</summary>
    private static bool IsOfTheTerminal(Words words) => (words.Left > 1 && words.TakeAny("sh|ow", "do sh|ow"))
        || words.TakeAny("conf|igure", "Building configuration...", "Current configuration:");
}
