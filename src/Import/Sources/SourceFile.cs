using System.Text;
using System.Text.RegularExpressions;

namespace Pawl.Import.Sources;

/// <summary>A file of the other router, decoded so that a secret in it can be had back byte for byte.</summary>
public sealed class SourceFile
{
    /// <summary>Colours and the like, in a terminal's log.</summary>
    private static readonly Regex Escapes = new(@"\x1B\[[0-9;?]{0,16}[a-zA-Z]", RegexOptions.CultureInvariant);

    private readonly Encoding _ofSecrets = Encoding.UTF8;

    public SourceFile(string name, ReadOnlySpan<byte> bytes)
    {
        Name = name;
        Size = bytes.Length;
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,

            // Routers store bytes. Latin-1 gives each one back, whatever the code page was.
            _ => Encoding.Latin1,
        };
        if (encoding == Encoding.Latin1)
            _ofSecrets = encoding;
        var text = encoding.GetString(bytes is [0xEF, 0xBB, 0xBF, ..] ? bytes[3..] : bytes).TrimStart('\uFEFF');

        // A terminal's log ends its lines with CR CR LF.
        Text = Escapes.Replace(text, "").Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    public string Name { get; }

    internal int Size { get; }

    /// <summary>Its lines end with LF.</summary>
    internal string Text { get; }

    internal byte[] BytesOf(string secret) => _ofSecrets.GetBytes(secret);
}
