using System.Text.RegularExpressions;

namespace Pawl.Import.Sources;

/// <summary>Tells the syntax by lines that only one of the three has.</summary>
internal static class SyntaxGuess
{
    private const string Start = @"^[ \t]*(?:[\w.-]+(?:\([\w-]+\))?#[ \t]*)?";
    private const string Quad = @"\d+\.\d+\.\d+\.\d+";

    /// <summary>Only so much of a line is looked at, which bounds the work of the patterns.</summary>
    private const int Telling = 120;

    private static readonly (Syntax Syntax, Regex Sign)[] Signs =
    [
        (Syntax.Bird, Sign(@"(?:protocol|template)\s+(?:ospf|kernel|device|direct|static|bgp|bfd)\b|router\s+id\s.*;|include\s+""")),
        (Syntax.Frr, Sign($@"frr\s+(?:version|defaults)|ospf6?\s+router-id|ipv6\s+ospf6|router\s+ospf6?\s*$|log\s+(?:syslog|file|stdout)"
            + $@"|(?:net\w*|ip\s+add\w*|ip\s+route)\s+{Quad}/\d|ip\s+ospf\s+area\s")),
        (Syntax.Cisco, Sign($@"version\s+1\d\.|ipv6\s+router\s+ospf\s|router\s+ospfv3|ipv6\s+ospf\s|ip\s+cef"
            + $@"|(?:net\w*|ip\s+add\w*)\s+{Quad}\s+{Quad}|int\w*\s+(?:loopback|gi[a-z]*|fa[a-z]*|ten[a-z]*|serial) ?\d")),
    ];

    public static Syntax Of(IReadOnlyList<SourceFile> files)
    {
        var votes = new int[Signs.Length];
        foreach (var file in files)
        {
            foreach (var range in file.Text.AsSpan().Split('\n'))
            {
                var line = file.Text.AsSpan(range).Trim();
                for (var i = 0; i < Signs.Length && line.Length > 0; i++)
                    votes[i] += Signs[i].Sign.IsMatch(line[..Math.Min(line.Length, Telling)]) ? 1 : 0;
            }
        }

        var most = votes.Max();
        return votes.Count(count => count == most) == 1
            ? Signs[Array.IndexOf(votes, most)].Syntax
            : throw new ImportException("The text does not show whether it is FRR's, BIRD's or Cisco's. "
                + "Check the path, or add --from frr, --from bird or --from cisco.");
    }

    private static Regex Sign(string pattern) => new($"{Start}(?:{pattern})", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
}
