using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Trust;

namespace Pawl.Cli.Certificates;

/// <summary>Creates or renews the certificates in a folder, for <c>pawl certs</c>. It never replaces the CA or the sealing key.</summary>
internal sealed class CertificateWriter(CertificateFolder folder, DateTimeOffset now, TimeSpan lifetime, TextWriter output)
{
    public const int AuthorityDays = 7305;

    /// <summary>Certificates are valid from a day ago, so that machines whose clocks are behind accept them.</summary>
    private readonly DateTimeOffset _from = now.AddDays(-1);

    public void Provide(IReadOnlyList<EdgeName> edges, bool renew)
    {
        if (File.Exists(folder.Root))
            throw new CommandException($"{folder.Root} is a file. Name a folder.", ExitStatus.Usage);
        var isNew = !Path.Exists(folder.Authorities) && !Path.Exists(folder.AuthorityKey);
        if (isNew)
            CreateAuthority(renew);

        using var authority = OpenAuthority();
        Credentials.ReadSealingKey(folder.Root);
        var named = edges.Select(name => new Identity(name)).ToList();
        List<Identity> renewed = !renew ? [] : named.Count > 0 ? named : [Identity.Silo, .. ExistingEdges()];
        List<Identity> owners = renew ? renewed : isNew ? named : [Identity.Silo, .. named];

        // All are checked before any is written, so that an error leaves the folder as it was.
        var kept = owners.Except(renewed).Where(owner => Path.Exists(folder.FolderOf(owner)))
            .ToDictionary(owner => owner, owner => new CredentialFiles(folder, owner).Check(now).Expires);
        foreach (var owner in owners)
        {
            if (kept.TryGetValue(owner, out var expires))
                Report("Kept", folder.FolderOf(owner), expires);
            else
                Issue(authority, owner);
        }

        if (isNew)
            output.WriteLine($"Back up {folder.SealingKey} and {folder.AuthorityKey}. No silo or edge needs ca.key: keep it off them.");
    }

    /// <summary>
    /// Writes the CA, the silos' certificate and the sealing key. ca.pem comes last, so a folder that has it is complete.
    /// </summary>
    private void CreateAuthority(bool renew)
    {
        if (renew)
            throw new CommandException($"{folder.Root} holds no CA, so there is nothing to renew. Name the folder that has ca.key.");
        Directory.CreateDirectory(folder.Root);
        var entries = Directory.EnumerateFileSystemEntries(folder.Root).Select(Path.GetFileName);
        if (entries.FirstOrDefault(name => name != "lost+found") is { } found)
        {
            throw new CommandException(
                $"{folder.Root} holds {Transport.Wire.Checked.Text(found)} but no ca.pem or ca.key. "
                + "Name a new or empty folder, or the one in which `pawl certs` made the CA.");
        }

        var until = now.AddDays(AuthorityDays);
        var pair = Issuer.NewAuthority(_from, until);
        using var authority = X509Certificate2.CreateFromPem(pair.Certificate, pair.Key);

        // Of two runs at once, only one can create this file.
        WholeFile.Create(folder.AuthorityKey, pair.Key, secret: true);
        Issue(authority, Identity.Silo);
        WholeFile.Create(folder.SealingKey, RandomNumberGenerator.GetHexString(2 * Credentials.SealingKeySize, true) + '\n', secret: true);
        WholeFile.Create(folder.Authorities, pair.Certificate, secret: false);
        Report("Wrote", folder.Authorities, until);
    }

    /// <summary>The CA in ca.pem that ca.key belongs to.</summary>
    private X509Certificate2 OpenAuthority()
    {
        var pem = CertificateFolder.Read(
            folder.Authorities,
            "Copy it back from a silo or an edge. If the first run here was cut short, empty the folder and start again.");
        var key = CertificateFolder.Read(folder.AuthorityKey, "Name the folder where `pawl certs` made the CA, or bring the key back.");
        foreach (var candidate in TrustedAuthorities.Parse(pem, folder.Authorities).Certificates)
        {
            if (WithKey(candidate, key) is not { } authority)
                continue;
            DateTimeOffset from = authority.NotBefore, until = authority.NotAfter;
            if (now >= from && now < until)
                return authority;
            throw new CredentialsException(
                folder.Authorities,
                $"the CA is valid only from {TrustedAuthorities.Date(from)} to {TrustedAuthorities.Date(until)}",
                "Check the clock, or make a new CA in another folder.");
        }

        throw new CredentialsException(
            folder.AuthorityKey, "it is not the ECDSA key of a CA in ca.pem", "Put back the two files that `pawl certs` wrote together.");
    }

    private static X509Certificate2? WithKey(X509Certificate2 certificate, string pem)
    {
        try
        {
            using var key = ECDsa.Create();
            key.ImportFromPem(pem);
            return certificate.CopyWithPrivateKey(key);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            return null;
        }
    }

    private IEnumerable<Identity> ExistingEdges() => !Directory.Exists(folder.Edges)
        ? []
        : Directory.GetDirectories(folder.Edges).Order(StringComparer.Ordinal)
            .Select(path => EdgeName.TryParse(Path.GetFileName(path), out var name) ? new Identity(name) : null).OfType<Identity>();

    private void Issue(X509Certificate2 authority, Identity owner)
    {
        var pair = Issuer.Issue(authority, owner, _from, now + lifetime);
        var existed = Directory.Exists(folder.FolderOf(owner));
        Directory.CreateDirectory(folder.FolderOf(owner));
        WholeFile.Replace((folder.KeyOf(owner), pair.Key, Secret: true), (folder.CertificateOf(owner), pair.Certificate, Secret: false));
        using var issued = X509Certificate2.CreateFromPem(pair.Certificate);
        Report(existed ? "Renewed" : "Wrote", folder.FolderOf(owner), issued.NotAfter);
    }

    private void Report(string verb, string path, DateTimeOffset expires) =>
        output.WriteLine($"{verb} {path}, valid until {TrustedAuthorities.Date(expires)}.");
}
