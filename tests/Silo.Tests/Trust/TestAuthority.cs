using System.Security.Cryptography.X509Certificates;
using Pawl.Transport.Trust;

namespace Pawl.Silo.Tests.Trust;

/// <summary>A CA, and a temporary folder with its ca.pem.</summary>
internal sealed class TestAuthority : IDisposable
{
    public static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    private readonly PemPair _pair;

    public TestAuthority(int days = 1000)
    {
        _pair = Issuer.NewAuthority(Now.AddDays(-100), Now.AddDays(days));
        File.WriteAllText(Folder.Authorities, Pem);
    }

    public CertificateFolder Folder { get; } = new(Directory.CreateTempSubdirectory("pawl-").FullName);

    public string Pem => _pair.Certificate;

    public static Identity Edge(string name) => new(new Protocol.Configuration.EdgeName(name));

    public X509Certificate2 Own() => X509Certificate2.CreateFromPem(_pair.Certificate, _pair.Key);

    public PemPair Issue(Identity owner, int fromDay = -50, int untilDay = 500)
    {
        using var own = Own();
        return Issuer.Issue(own, owner, Now.AddDays(fromDay), Now.AddDays(untilDay));
    }

    public X509Certificate2 Certificate(Identity owner, int fromDay = -50, int untilDay = 500)
    {
        var pair = Issue(owner, fromDay, untilDay);
        return X509Certificate2.CreateFromPem(pair.Certificate, pair.Key);
    }

    /// <summary>Returns the folder's path.</summary>
    public string Install(Identity owner, PemPair? pair = null)
    {
        pair ??= Issue(owner);
        Directory.CreateDirectory(Folder.FolderOf(owner));
        File.WriteAllText(Folder.KeyOf(owner), pair.Key);
        File.WriteAllText(Folder.CertificateOf(owner), pair.Certificate);
        return Folder.Root;
    }

    public void Dispose() => Directory.Delete(Folder.Root, recursive: true);
}
