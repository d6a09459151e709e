using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Pawl.Transport.Trust;

/// <summary>The contents of ca.pem: all that is trusted. The system's store is not, and nothing is ever fetched.</summary>
public sealed class TrustedAuthorities
{
    private TrustedAuthorities(X509Certificate2Collection certificates) => Certificates = certificates;

    public X509Certificate2Collection Certificates { get; }

    /// <exception cref="CredentialsException">The text is not one or more whole CA certificates.</exception>
    public static TrustedAuthorities Parse(string pem, string path)
    {
        const string Remedy = "Put back the ca.pem that `pawl certs` wrote.";
        X509Certificate2Collection certificates = [];
        try
        {
            certificates.ImportFromPem(pem);
            if (!certificates.All(IsAuthority))
                throw new CredentialsException(path, "it holds a certificate that is not a CA's", Remedy);
        }
        catch (CryptographicException)
        {
            throw new CredentialsException(path, "it holds a damaged certificate", Remedy);
        }

        // The import skips a block that is cut short, which would silently distrust a CA.
        if (certificates.Count != pem.AsSpan().Count("-----BEGIN CERTIFICATE"))
            throw new CredentialsException(path, "it holds a damaged certificate", Remedy);
        return certificates.Count > 0 ? new(certificates) : throw new CredentialsException(path, "it holds no PEM certificate", Remedy);
    }

    public static string Date(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture);

    public X509ChainPolicy ChainPolicy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(Certificates);
        return policy;
    }

    public Identification Identify(X509Certificate2? certificate, DateTimeOffset now) => Identify(certificate, now, out _);

    /// <param name="expires">The earliest expiry of any certificate in the chain.</param>
    public Identification Identify(X509Certificate2? certificate, DateTimeOffset now, out DateTimeOffset expires)
    {
        expires = DateTimeOffset.MaxValue;
        if (certificate is null)
            return Identification.Refused(RefusalReason.NoCertificate, "no certificate was presented");

        // Trust is checked before the dates, so an expired certificate of an unknown CA is reported as untrusted.
        using var chain = new X509Chain { ChainPolicy = ChainPolicy() };
        chain.ChainPolicy.VerificationFlags = X509VerificationFlags.IgnoreNotTimeValid;
        try
        {
            if (!chain.Build(certificate))
                return Identification.Refused(RefusalReason.Untrusted, "the certificate was not signed by a CA in ca.pem");

            foreach (var (index, element) in chain.ChainElements.Index())
            {
                var what = index == 0 ? "the certificate" : "the certificate's CA";
                DateTimeOffset from = element.Certificate.NotBefore;
                DateTimeOffset until = element.Certificate.NotAfter;
                if (now > until)
                    return Identification.Refused(RefusalReason.Expired, $"{what} expired on {Date(until)}");
                if (now < from)
                    return Identification.Refused(RefusalReason.Expired, $"{what} is not valid before {Date(from)}, and it is {Date(now)}");
                expires = until < expires ? until : expires;
            }

            return Identity.ClaimedBy(certificate) is { } identity
                ? new(identity, null, "")
                : Identification.Refused(RefusalReason.WrongRole, "the certificate names neither a silo nor one edge");
        }
        catch (CryptographicException)
        {
            return Identification.Refused(RefusalReason.Untrusted, "the certificate is damaged");
        }
        finally
        {
            foreach (var element in chain.ChainElements)
                element.Certificate.Dispose();
        }
    }

    private static bool IsAuthority(X509Certificate2 certificate) =>
        certificate.Extensions.OfType<X509BasicConstraintsExtension>().Any(constraints => constraints.CertificateAuthority);
}
