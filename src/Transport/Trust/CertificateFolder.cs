using System.Text;

namespace Pawl.Transport.Trust;

/// <summary>Where <c>pawl certs</c> puts what. The leaves' file names are those of a Kubernetes TLS secret.</summary>
public sealed record CertificateFolder(string Root)
{
    public const string CertificateName = "tls.crt";
    public const string KeyName = "tls.key";
    public const string SealingKeyName = "sealing.key";

    private const int MaxFileSize = 256 * 1024;

    public string Authorities => Path.Combine(Root, "ca.pem");

    public string AuthorityKey => Path.Combine(Root, "ca.key");

    public string Edges => Path.Combine(Root, "edges");

    public string SealingKey => Path.Combine(FolderOf(Identity.Silo), SealingKeyName);

    public string FolderOf(Identity owner) => owner.Edge is { } name ? Path.Combine(Edges, name.Value) : Path.Combine(Root, "silo");

    public string CertificateOf(Identity owner) => Path.Combine(FolderOf(owner), CertificateName);

    public string KeyOf(Identity owner) => Path.Combine(FolderOf(owner), KeyName);

    /// <param name="ifMissing">The remedy.</param>
    /// <exception cref="CredentialsException">The file cannot be read.</exception>
    public static string Read(string path, string ifMissing)
    {
        try
        {
            using var file = File.OpenRead(path);
            if (!file.CanSeek || file.Length > MaxFileSize)
                throw new CredentialsException(path, "it is not a small, regular file", "Put back what `pawl certs` wrote.");
            var bytes = new byte[file.Length];
            return Encoding.UTF8.GetString(bytes, 0, file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new CredentialsException(path, "it does not exist", ifMissing);
        }
        catch (UnauthorizedAccessException)
        {
            throw Directory.Exists(path)
                ? new CredentialsException(path, "it is a folder", "Put back what `pawl certs` wrote.")
                : new CredentialsException(path, "permission is denied", $"Let the user {Environment.UserName} read it.");
        }
        catch (IOException failure)
        {
            throw new CredentialsException(path, $"it cannot be read ({failure.Message})", "Check its disk and its links.");
        }
    }
}

/// <summary>A file of the certificate folder cannot be used.</summary>
public sealed class CredentialsException(string file, string cause, string remedy) : Exception($"{file}: {cause}. {remedy}")
{
    public string File => file;
}
