using System.Buffers.Text;
using System.Text.Json;

namespace Pawl.Transport.Trust;

/// <summary>A Kubernetes service-account token: a JWT, whose signature only the API server checks. It never shows as text.</summary>
public sealed record AccountToken
{
    private const int MaxLength = 16_384;

    private readonly string _text;

    private AccountToken(string text, DateTimeOffset? expires)
    {
        _text = text;
        Expires = expires;
    }

    /// <summary>
    /// The token's own `exp` claim, to be trusted only once the API server has accepted the token. Null if it never expires.
    /// </summary>
    public DateTimeOffset? Expires { get; }

    /// <summary>Null unless it has the form of a JWT (RFC 7519 §7.2).</summary>
    public static AccountToken? Parse(string text)
    {
        if (text.Length > MaxLength || !text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.')
            || text.Split('.') is not [not "", var claims, not ""])
            return null;
        try
        {
            using var json = JsonDocument.Parse(Base64Url.DecodeFromChars(claims));
            var expires = json.RootElement.TryGetProperty("exp", out var end);
            return new(text, expires ? DateTimeOffset.FromUnixTimeSeconds(end.GetInt64()) : null);
        }
        catch (Exception failure) when (failure is FormatException or JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    /// <exception cref="CredentialsException">The file cannot be read, or holds something else.</exception>
    public static AccountToken Read(string path)
    {
        const string Remedy = "Mount a projected volume with a `serviceAccountToken` there.";
        return Parse(CertificateFolder.Read(path, Remedy).Trim())
            ?? throw new CredentialsException(path, "it holds no whole token", Remedy);
    }

    public string Reveal() => _text;

    public override string ToString() => "(token)";
}
