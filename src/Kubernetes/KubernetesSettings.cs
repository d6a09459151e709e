using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Pawl.Transport.Trust;

namespace Pawl.Kubernetes;

/// <summary>
/// What a silo does in Kubernetes. It names no type of the client library, so that a silo outside Kubernetes never loads that.
/// </summary>
public sealed record KubernetesSettings(Uri Server, ServiceAccount Account)
{
    /// <summary>The audience of the edges' tokens. It differs from the API server's own, so such a token grants nothing there.</summary>
    public const string Audience = "pawl";

    public string ConfigMap { get; init; } = "pawl-routers";

    public string Secret { get; init; } = "pawl-keys";

    public string EdgeAccount { get; init; } = "pawl-edge";

    public ServiceChoice Services { get; init; } = new();

    public bool AnnouncesPodRanges { get; init; }

    /// <summary>The cluster has Pawl's custom resources, and the silos may write status and Events.</summary>
    public bool UsesResources { get; init; }

    /// <summary>It never leads. It announces for the routers that it runs, as the leading silo's settings say.</summary>
    public bool IsFollower { get; init; }
}

/// <summary>A LoadBalancer Service is announced if it has the class or the label.</summary>
public sealed record ServiceChoice(string? Class = null, KeyValuePair<string, string>? Label = null)
{
    public bool IsAny => Class is not null || Label is not null;
}

/// <summary>The three files that Kubernetes gives a pod for talking to the API server.</summary>
public sealed record ServiceAccount(string TokenFile, X509Certificate2Collection Authorities, string Namespace)
{
    /// <exception cref="CredentialsException">A file is missing or damaged.</exception>
    public static ServiceAccount Read(string folder)
    {
        const string Remedy = "Name the folder where the pod's service account is mounted, with token, ca.crt and namespace.";
        var token = Path.Combine(folder, "token");
        var authority = Path.Combine(folder, "ca.crt");
        var space = Path.Combine(folder, "namespace");
        X509Certificate2Collection authorities = [];
        try
        {
            authorities.ImportFromPem(CertificateFolder.Read(authority, Remedy));
        }
        catch (CryptographicException)
        {
            authorities.Clear();
        }

        if (authorities.Count == 0)
            throw new CredentialsException(authority, "it holds no whole PEM certificate", Remedy);
        AccountToken.Read(token);
        var name = CertificateFolder.Read(space, Remedy).Trim();
        return IsName(name) ? new(token, authorities, name) : throw new CredentialsException(space, "it holds no namespace's name", Remedy);
    }

    /// <summary>An RFC 1123 subdomain, as the names of most Kubernetes objects are.</summary>
    public static bool IsName(string text) => text.Length <= 253 && text.Split('.').All(label =>
        label is [not '-', ..] and [.., not '-'] && label.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-'));
}
