using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Pawl.Transport.Trust;

/// <summary>
/// The contents, at one moment, of the three files that a silo or an edge needs. Unchanged contents need no second check.
/// </summary>
public sealed record CredentialFiles
{
    private readonly CertificateFolder _folder;
    private readonly Identity _owner;
    private readonly string _authorities;
    private readonly string _certificate = "";
    private readonly string _key = "";

    /// <param name="tokenFile">Takes the place of the certificate and the key.</param>
    /// <exception cref="CredentialsException">A file cannot be read.</exception>
    public CredentialFiles(CertificateFolder folder, Identity owner, string? tokenFile = null)
    {
        _folder = folder;
        _owner = owner;
        _authorities = CertificateFolder.Read(folder.Authorities, "Copy it from the folder that `pawl certs` wrote.");
        if (tokenFile is not null)
        {
            Token = AccountToken.Read(tokenFile);
            return;
        }

        var ifMissing = Directory.Exists(folder.FolderOf(owner))
            ? Renewal(owner)
            : $"Issue it with `{Command(owner)}` where ca.key is, and copy its folder here.";
        _certificate = CertificateFolder.Read(folder.CertificateOf(owner), ifMissing);
        _key = CertificateFolder.Read(folder.KeyOf(owner), ifMissing);
    }

    internal AccountToken? Token { get; }

    /// <summary>With a token there is no certificate, and only a silo can tell whether the token is good.</summary>
    /// <exception cref="CredentialsException">The files do not prove that their owner is who it should be.</exception>
    public (TrustedAuthorities Authorities, X509Certificate2? Certificate, DateTimeOffset Expires) Check(DateTimeOffset now)
    {
        var authorities = TrustedAuthorities.Parse(_authorities, _folder.Authorities);
        if (Token is not null)
            return (authorities, null, authorities.Certificates.Max(authority => authority.NotAfter));

        var path = _folder.CertificateOf(_owner);
        using var certificate = Parse(() => X509Certificate2.CreateFromPem(_certificate), path, "it holds no whole PEM certificate");
        var found = authorities.Identify(certificate, now, out var expires);
        if (found.Identity != _owner)
        {
            throw found.Reason switch
            {
                null => new CredentialsException(path, $"it belongs to {found.Identity}, not to {_owner}", Renewal(_owner)),
                RefusalReason.Expired => new CredentialsException(path, found.Explanation, $"Check the clock. {Renewal(_owner)}"),
                RefusalReason.Untrusted => new CredentialsException(
                    path, found.Explanation, $"Take both from the same `pawl certs` folder. {Renewal(_owner)}"),
                _ => new CredentialsException(path, found.Explanation, Renewal(_owner)),
            };
        }

        var cause = $"it is not the unencrypted PEM key of {CertificateFolder.CertificateName}";
        return (authorities, Parse(() => X509Certificate2.CreateFromPem(_certificate, _key), _folder.KeyOf(_owner), cause), expires);
    }

    internal static string Renewal(Identity owner) => $"`{Command(owner)} --renew`, run where ca.key is, issues a new certificate and key.";

    private static string Command(Identity owner) => owner.Edge is { } name ? $"pawl certs DIR --edge {name}" : "pawl certs DIR";

    private X509Certificate2 Parse(Func<X509Certificate2> parse, string path, string cause)
    {
        try
        {
            return parse();
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new CredentialsException(path, cause, Renewal(_owner));
        }
    }
}
