using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Pawl.Transport.Trust;

namespace Pawl.Silo.Tests.Trust;

public sealed class CredentialsTests : IDisposable
{
    private static readonly Identity Silo = Identity.Silo;
    private static readonly Identity West = TestAuthority.Edge("west");

    private readonly TestAuthority _ca = new();
    private readonly TestAuthority _other = new();
    private readonly RecordedLog _log = new();
    private readonly ShiftedClock _clock = new();

    public void Dispose()
    {
        _ca.Dispose();
        _other.Dispose();
        _log.Dispose();
    }

    [Theory]
    [InlineData("west")]
    [InlineData("silo")]
    [InlineData("Rack_7.Example-1.")]
    public void A_peer_is_known_by_the_role_and_name_in_its_certificate(string name)
    {
        using var silo = LoadSilo();

        Assert.Equal(Silo, silo.Identify(_ca.Certificate(Silo)).Identity);
        var edge = silo.Identify(_ca.Certificate(TestAuthority.Edge(name)));
        Assert.Equal(name, edge.As(Role.Edge).Identity?.Edge?.Value);
        Assert.Equal((null, RefusalReason.WrongRole), (edge.As(Role.Silo).Identity, edge.As(Role.Silo).Reason));
    }

    [Fact]
    public void Each_kind_of_stranger_is_refused_with_its_reason()
    {
        using var silo = LoadSilo();

        Assert.Equal(RefusalReason.NoCertificate, silo.Identify(null).Reason);
        Assert.Equal(RefusalReason.Untrusted, silo.Identify(_other.Certificate(West)).Reason);
        Assert.Equal(RefusalReason.Untrusted, silo.Identify(_other.Certificate(West, untilDay: -1)).Reason);
        Assert.Equal(RefusalReason.Expired, silo.Identify(_ca.Certificate(West, untilDay: -1)).Reason);
        Assert.Equal(RefusalReason.Expired, silo.Identify(_ca.Certificate(West, fromDay: 1)).Reason);
        Assert.Equal(RefusalReason.WrongRole, silo.Identify(_ca.Own()).Reason);
        Assert.Equal(RefusalReason.WrongRole, silo.Identify(Signed(_ca.Own(), Silo.Urn, West.Urn)).Reason);
        Assert.Equal(RefusalReason.WrongRole, silo.Identify(Signed(_ca.Own(), "urn:pawl:edge:../silo")).Reason);
        Assert.Equal(West, silo.Identify(Signed(_ca.Own(), "urn:other:thing", West.Urn)).Identity);
    }

    [Fact]
    public void The_host_name_that_the_chart_writes_names_a_silo_and_no_other_does()
    {
        using var silo = LoadSilo();

        Assert.Equal(Silo, silo.Identify(Signed(_ca.Own(), "silo.pawl.invalid")).Identity);
        Assert.Equal(RefusalReason.WrongRole, silo.Identify(Signed(_ca.Own(), "silo.pawl.example")).Reason);
        Assert.Equal(RefusalReason.WrongRole, silo.Identify(Signed(_ca.Own(), "silo.pawl.invalid", West.Urn)).Reason);
    }

    [Fact]
    public void An_edge_cannot_sign_itself_a_silo_certificate()
    {
        using var silo = LoadSilo();

        Assert.Equal(RefusalReason.Untrusted, silo.Identify(Signed(_ca.Certificate(West), Silo.Urn)).Reason);
    }

    [Fact]
    public void Every_CA_in_the_file_is_trusted()
    {
        File.AppendAllText(_ca.Folder.Authorities, _other.Pem);
        using var silo = LoadSilo();

        Assert.All([_ca, _other], ca => Assert.Equal(West, silo.Identify(ca.Certificate(West)).Identity));
    }

    [Theory]
    [InlineData("no CA", "ca.pem", "does not exist. Copy it")]
    [InlineData("empty CA", "ca.pem", "no PEM certificate")]
    [InlineData("second CA cut short", "ca.pem", "damaged")]
    [InlineData("leaf as CA", "ca.pem", "not a CA's")]
    [InlineData("no folder", "edges/west/tls.crt", "Issue it with `pawl certs DIR --edge west`")]
    [InlineData("no key", "edges/west/tls.key", "--edge west --renew")]
    [InlineData("garbage", "edges/west/tls.crt", "no whole PEM certificate")]
    [InlineData("other key", "edges/west/tls.key", "not the unencrypted PEM key of tls.crt")]
    [InlineData("other name", "edges/west/tls.crt", "belongs to edge east, not to edge west")]
    [InlineData("other role", "edges/west/tls.crt", "belongs to a silo")]
    [InlineData("other CA", "edges/west/tls.crt", "not signed by a CA in ca.pem")]
    [InlineData("expired", "edges/west/tls.crt", "expired on")]
    [InlineData("future", "edges/west/tls.crt", "Check the clock")]
    public void A_folder_that_cannot_be_used_is_explained(string damage, string file, string explanation)
    {
        var folder = _ca.Folder;
        _ca.Install(West, damage switch
        {
            "garbage" => new("garbage", "garbage"),
            "other key" => new(_ca.Issue(West).Certificate, _ca.Issue(West).Key),
            "other name" => _ca.Issue(TestAuthority.Edge("east")),
            "other role" => _ca.Issue(Silo),
            "other CA" => _other.Issue(West),
            "expired" => _ca.Issue(West, untilDay: -1),
            "future" => _ca.Issue(West, fromDay: 1),
            _ => null,
        });
        Action? spoil = damage switch
        {
            "no CA" => () => File.Delete(folder.Authorities),
            "empty CA" => () => File.WriteAllText(folder.Authorities, ""),
            "second CA cut short" => () => File.AppendAllText(folder.Authorities, _other.Pem[..200]),
            "leaf as CA" => () => File.Copy(folder.CertificateOf(West), folder.Authorities, overwrite: true),
            "no folder" => () => Directory.Delete(folder.FolderOf(West), recursive: true),
            "no key" => () => File.Delete(folder.KeyOf(West)),
            _ => null,
        };
        spoil?.Invoke();

        var failure = Assert.Throws<CredentialsException>(() => Credentials.LoadEdge(folder.Root, new("west"), _log));

        Assert.StartsWith($"{Path.Combine(folder.Root, file)}: ", failure.Message);
        Assert.Contains(explanation, failure.Message);
    }

    [Fact]
    public async Task A_swapped_symbolic_link_is_noticed_without_being_asked()
    {
        // As the kubelet lays out a secret: each file links into ..data, and that link is replaced.
        var silo = Directory.CreateDirectory(_ca.Folder.FolderOf(Silo)).FullName;
        Publish("..first", _ca.Issue(Silo));
        foreach (var name in (string[])["tls.crt", "tls.key"])
            File.CreateSymbolicLink(Path.Combine(silo, name), $"..data/{name}");
        using var credentials = Credentials.LoadSilo(_ca.Folder.Root, _log);
        var renewed = _ca.Issue(Silo, untilDay: 700);

        Publish("..second", renewed);

        await _log.Shows("Reloaded the certificates");
        Assert.Equal(renewed.Certificate.Trim(), credentials.Certificate.ExportCertificatePem());
        Assert.Equal(700, Math.Round((credentials.Expires - TestAuthority.Now).TotalDays));

        void Publish(string version, PemPair pair)
        {
            var folder = Directory.CreateDirectory(Path.Combine(silo, version)).FullName;
            File.WriteAllText(Path.Combine(folder, "tls.crt"), pair.Certificate);
            File.WriteAllText(Path.Combine(folder, "tls.key"), pair.Key);
            File.Delete(Path.Combine(silo, "..data"));
            Directory.CreateSymbolicLink(Path.Combine(silo, "..data"), version);
        }
    }

    [Fact]
    public void A_half_replaced_pair_keeps_the_old_one_and_is_logged_once()
    {
        using var silo = LoadSilo();
        var (old, renewed) = (silo.Certificate, _ca.Issue(Silo));

        File.WriteAllText(_ca.Folder.CertificateOf(Silo), renewed.Certificate);
        silo.Reload();
        silo.Reload();
        Assert.Same(old, silo.Certificate);
        Assert.Matches("^Warning: Keeping the certificates that are in use. .*tls.key: ", Assert.Single(_log.Lines));

        File.WriteAllText(_ca.Folder.KeyOf(Silo), renewed.Key);
        silo.Reload();
        silo.Reload();
        Assert.Equal(renewed.Certificate.Trim(), silo.Certificate.ExportCertificatePem());
        Assert.Equal(1, _log.Count("Reloaded"));
    }

    [Fact]
    public void Expiry_is_announced_daily_for_its_last_thirty_days()
    {
        using var silo = LoadSilo();

        foreach (var day in (double[])[469, 471, 471.5, 472.1, 499.9, 500.1, 500.2])
        {
            _clock.Shift = TimeSpan.FromDays(day);
            silo.Reload();
        }

        Assert.Equal(["Warning", "Warning", "Warning", "Error"], _log.Lines.Select(line => line.Split(':')[0]));
    }

    [Fact]
    public void The_sealing_key_is_exactly_32_bytes_of_hexadecimal()
    {
        var root = _ca.Install(Silo);
        var key = RandomNumberGenerator.GetBytes(32);
        Assert.Throws<CredentialsException>(() => Credentials.ReadSealingKey(root));

        File.WriteAllText(_ca.Folder.SealingKey, Convert.ToHexString(key) + "\r\n");
        Assert.Equal(key, Credentials.ReadSealingKey(root));

        var cut = Convert.ToHexString(key)[..62];
        File.WriteAllText(_ca.Folder.SealingKey, cut);
        Assert.DoesNotContain(cut, Assert.Throws<CredentialsException>(() => Credentials.ReadSealingKey(root)).Message);
    }

    private Credentials LoadSilo() => Credentials.LoadSilo(_ca.Install(Silo), _log, _clock);

    private static X509Certificate2 Signed(X509Certificate2 signer, params string[] claims)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=silo", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("silo");
        foreach (var claim in claims)
        {
            if (claim.Contains(':'))
                names.AddUri(new(claim));
            else
                names.AddDnsName(claim);
        }

        request.CertificateExtensions.Add(names.Build());
        var generator = X509SignatureGenerator.CreateForECDsa(signer.GetECDsaPrivateKey()!);
        return request.Create(signer.SubjectName, generator, TestAuthority.Now.AddDays(-1), TestAuthority.Now.AddDays(1), [1]);
    }
}
