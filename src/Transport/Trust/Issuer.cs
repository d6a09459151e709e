using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Pawl.Transport.Trust;

/// <summary>A certificate and its private key, as the text of their files.</summary>
public sealed class PemPair(string certificate, string key)
{
    public string Certificate => certificate;

    public string Key => key;
}

/// <summary>Makes the certificates that <see cref="Credentials"/> accepts: ECDSA P-256, one CA, no intermediates.</summary>
public static class Issuer
{
    /// <summary>RFC 5280 appendix A: ub-common-name. The identity itself is in the URI, whole.</summary>
    private const int MaxCommonName = 64;

    public static PemPair NewAuthority(DateTimeOffset from, DateTimeOffset until)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        // Each CA gets a name of its own, because chain building tells two CAs in one ca.pem apart by name.
        var request = Request($"Pawl CA {RandomNumberGenerator.GetHexString(8, lowercase: true)}", key, X509KeyUsageFlags.KeyCertSign);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, hasPathLengthConstraint: true, 0, critical: true));
        using var certificate = request.CreateSelfSigned(from, until);
        return Export(certificate, key);
    }

    /// <summary>Issues a leaf certificate. Its validity is shortened to lie within the CA's.</summary>
    /// <param name="authority">With its private key.</param>
    public static PemPair Issue(X509Certificate2 authority, Identity owner, DateTimeOffset from, DateTimeOffset until)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var name = owner.Edge is null ? "silo" : owner.ToString();
        var request = Request(name[..Math.Min(name.Length, MaxCommonName)], key, X509KeyUsageFlags.DigitalSignature);

        Oid client = new("1.3.6.1.5.5.7.3.2");
        Oid server = new("1.3.6.1.5.5.7.3.1");
        var names = new SubjectAlternativeNameBuilder();
        names.AddUri(new(owner.Urn));
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(owner.Edge is null ? [client, server] : [client], false));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, true, false));

        DateTimeOffset earliest = authority.NotBefore;
        DateTimeOffset latest = authority.NotAfter;
        using var certificate = request.Create(
            authority, from < earliest ? earliest : from, until > latest ? latest : until, RandomNumberGenerator.GetBytes(16));
        return Export(certificate, key);
    }

    private static CertificateRequest Request(string commonName, ECDsa key, X509KeyUsageFlags usage)
    {
        var subject = new X500DistinguishedNameBuilder();
        subject.AddCommonName(commonName);
        var request = new CertificateRequest(subject.Build(), key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509KeyUsageExtension(usage, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private static PemPair Export(X509Certificate2 certificate, ECDsa key) =>
        new(certificate.ExportCertificatePem() + '\n', key.ExportPkcs8PrivateKeyPem() + '\n');
}
