using System.Text;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Configuration;

/// <summary>Reads a configuration file as text, in whichever Unicode encoding an editor saved it.</summary>
internal static class ConfigurationText
{
    /// <summary>Marks bytes that cannot be decoded. It is a Unicode noncharacter, so real text never has it.</summary>
    private const string Undecodable = "\uFFFF";

    public static string Read(string path) => Decode(path, ReadBytes(path));

    public static string Decode(string path, byte[] bytes)
    {
        var marking = new DecoderReplacementFallback(Undecodable);
        var encoding = Encoding.GetEncoding(DetectEncoding(bytes), EncoderFallback.ExceptionFallback, marking);
        var text = encoding.GetString(bytes).TrimStart('\uFEFF');
        if (text.IndexOf(Undecodable, StringComparison.Ordinal) is not (>= 0 and var at))
            return text;

        // Guessing a code page would silently change a secret's bytes.
        var before = text[..at].ReplaceLineEndings("\n");
        var message = $"this is not valid {encoding.WebName.ToUpperInvariant()}; the file may be in a legacy code page. "
            + "Save it as UTF-8. If a secret must keep such bytes, give it as `secret-hex`.";
        var diagnostic = new Diagnostic(true, path, before.Count('\n') + 1, before.Length - before.LastIndexOf('\n'), message);
        throw new CommandException(diagnostic.ToString(), ExitStatus.Usage);
    }

    /// <summary>YAML 1.2 §5.2: by the byte-order mark, or else by the zeros around the first character.</summary>
    private static string DetectEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, _, ..] => "utf-32BE",
        [0xFF, 0xFE, 0, 0, ..] or [_, 0, 0, 0, ..] => "utf-32LE",
        [0xFE, 0xFF, ..] or [0, _, ..] => "utf-16BE",
        [0xFF, 0xFE, ..] or [_, 0, ..] => "utf-16LE",
        _ => "utf-8",
    };

    private static byte[] ReadBytes(string path)
    {
        if (Directory.Exists(path))
            throw Unreadable(path, "this is a folder. Name the configuration file in it.");
        try
        {
            // A pipe has no length, so the size limit is enforced by reading at most one byte more than it allows.
            using var file = File.OpenRead(path);
            var buffer = GC.AllocateUninitializedArray<byte>(ConfigurationLimits.FileSize + 1);
            var length = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return length <= ConfigurationLimits.FileSize
                ? buffer[..length]
                : throw Unreadable(path, $"the file is larger than {ConfigurationLimits.FileSize >> 20} MiB. Check the path.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, failure switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "the file does not exist. Check the path.",
                UnauthorizedAccessException => "permission to read the file is denied. Change its mode, or run as a user who may read it.",
                _ => "the file cannot be read. Check the path, and that it names a regular file.",
            });
        }
    }

    private static CommandException Unreadable(string path, string message) =>
        new($"{string.Concat(path.Select(c => char.IsControl(c) ? '?' : c))}: error: {message}", ExitStatus.Usage);
}
