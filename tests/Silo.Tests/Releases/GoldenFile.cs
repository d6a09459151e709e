using System.Text;
using System.Text.RegularExpressions;

namespace Pawl.Silo.Tests.Releases;

internal sealed record GoldenLine(string Name, byte[] Bytes, string? Meaning);

/// <summary>
/// A line for each sample, with tabs between its format's name, its bytes, and perhaps their meaning. A byte that is not printable
/// ASCII is written as <c>%XX</c>.
/// </summary>
internal static partial class GoldenFile
{
    public static string Folder { get; } = Path.Combine(FindRepository(), "tests", "Silo.Tests", "Releases");

    public static IEnumerable<string> Releases => Directory.GetDirectories(Folder).Select(folder => Path.GetFileName(folder));

    public static string PathOf(string release, string file) => Path.Combine(Folder, release, file);

    public static List<GoldenLine> Read(string release, string file) =>
    [
        .. File.ReadLines(PathOf(release, file))
            .Select(line => line.Split('\t'))
            .Select(columns => new GoldenLine(columns[0], Unescape(columns[1]), columns.ElementAtOrDefault(2))),
    ];

    public static void Write(string release, string file, IEnumerable<Format> formats) => File.WriteAllLines(
        PathOf(release, file),
        formats.SelectMany(format => format.Samples(), (format, bytes) =>
            $"{format.Name}\t{Escape(bytes)}\t{format.Meaning?.Invoke(bytes)}".TrimEnd('\t')).Distinct());

    public static string Escape(byte[] bytes) =>
        string.Concat(bytes.Select(value => value is > 0x20 and < 0x7F and not (byte)'%' ? $"{(char)value}" : $"%{value:X2}"));

    private static byte[] Unescape(string text) =>
        Encoding.Latin1.GetBytes(Escaped().Replace(text, match => $"{(char)Convert.ToByte(match.Value[1..], 16)}"));

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Distributed.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must be built inside the repository.");
        return folder.FullName;
    }

    [GeneratedRegex("%[0-9A-F]{2}")]
    private static partial Regex Escaped();
}
