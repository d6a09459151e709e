using System.Text;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads a secret or a password from whichever of its four forms gives it.</summary>
internal sealed class SecretReader(Func<SecretReference, SecretContent> fetch)
{
    public static readonly string[] SecretKeys = ["secret", "secret-hex", "secret-file", "secret-env"];
    public static readonly string[] PasswordKeys = ["password", "password-hex", "password-file", "password-env"];

    // Fetched once, so that keys which share a file agree even if it changes meanwhile.
    private readonly Dictionary<SecretReference, SecretContent> _fetched = [];

    public (Secret Secret, Field Source)? Read(Section section, string[] keys)
    {
        var given = Array.FindAll(keys, key => section[key] is not null);
        if (given is [])
        {
            section.Missing(keys, $"the {keys[0]} is missing. Add {Spelling.Alternatives(keys)}.");
            return null;
        }

        foreach (var extra in given.Skip(1))
            section[extra]!.Error($"`{given[0]}` and `{extra}` both give the {keys[0]}. Keep one of them.");

        var field = section[given[0]]!;
        var form = given[0][keys[0].Length..];
        var bytes = form switch
        {
            "-hex" => FromHex(field),
            "-file" => Fetch(field, SecretOrigin.File),
            "-env" => Fetch(field, SecretOrigin.Environment),
            _ => FromText(field),
        };
        if (bytes is { Length: > ConfigurationLimits.SecretLength })
        {
            field.Reject($"{field.Label} gives more than {ConfigurationLimits.SecretLength} bytes. Use a shorter secret.");
            return null;
        }

        if (bytes is not null && form != "-hex")
            WarnOfInvisibleBytes(field, bytes);
        return bytes is null ? null : (new Secret(bytes), field);
    }

    private static byte[]? FromText(Field field)
    {
        if (field.Node is not ScalarNode { Text: { Length: > 0 } text })
            field.Reject($"{field.Label} is empty or is not text. Put it in single quotes: `#`, `&`, `[` and `{{` have a meaning in YAML.");
        else if (text.Contains('\uFFFD'))
            field.Reject($"{field.Label} has a character that was lost to a wrong encoding. Type it again, or give the bytes in hex.");
        else
            return Encoding.UTF8.GetBytes(text);
        return null;
    }

    private static byte[]? FromHex(Field field)
    {
        if (field.Text() is not { } text)
            return null;
        var digits = string.Concat((text is ['0', 'x' or 'X', .. var rest] ? rest : text).Where(c => c != ':' && !char.IsWhiteSpace(c)));
        if (digits.Length > 0 && digits.Length % 2 == 0 && digits.All(char.IsAsciiHexDigit))
            return Convert.FromHexString(digits);
        field.Reject($"{field.Label} is not hexadecimal. Write two digits, 0-9 or a-f, for each byte.");
        return null;
    }

    private static void WarnOfInvisibleBytes(Field field, ReadOnlySpan<byte> bytes)
    {
        if (bytes is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, _, 0, ..] or [0xFE, 0xFF, 0, ..])
            field.Warn($"{field.Label} starts with a byte-order mark, which counts as part of the secret. Save it as UTF-8 without one.");
        else if (Ascii.IsValid(bytes) && Ascii.Trim(bytes).GetOffsetAndLength(bytes.Length).Length != bytes.Length)
            field.Warn($"{field.Label} starts or ends with a space or a newline, which counts as part of the secret. Remove it.");
    }

    /// <summary>
    /// Whether an error may quote the reference. One that looks like neither a path nor a variable may be a secret typed under the wrong
    /// key.
    /// </summary>
    private static bool MayShow(SecretReference reference) => reference.Origin == SecretOrigin.File
        ? reference.Name.Split('/').All(part => part is "" or "." or ".." || Spelling.IsName(part.TrimStart('.')))
            && (reference.Name.StartsWith('/') || Path.GetExtension(reference.Name) is ".key" or ".txt" or ".secret")
        : reference.Name.Contains('_') && reference.Name.All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c) || c == '_');

    private byte[]? Fetch(Field field, SecretOrigin origin)
    {
        if (field.Text() is not { } name)
            return null;
        var reference = new SecretReference(origin, name);
        if (!_fetched.TryGetValue(reference, out var content))
            _fetched[reference] = content = fetch(reference);

        var bytes = (origin, content.Bytes) switch
        {
            (SecretOrigin.File, [.. var line, (byte)'\r', (byte)'\n']) => line,
            (SecretOrigin.File, [.. var line, (byte)'\n']) => line,
            _ => content.Bytes,
        };
        if (bytes is { Length: > 0 })
            return bytes;

        var subject = MayShow(reference) ? $"{field.Label} {name}" : field.Label;
        var cause = bytes is null ? $"cannot be read: {content.Failure}" : "is empty";
        var remedy = origin == SecretOrigin.File
            ? "Name a readable file that holds the secret, relative to this file's folder; `pawl keys generate --out FILE` makes one."
            : "Set the variable to the secret in Pawl's environment.";
        field.Reject($"{subject} {cause}. {remedy}");
        return null;
    }
}
