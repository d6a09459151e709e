using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;
using Pawl.Protocol.Configuration;

namespace Pawl.Transport.Trust;

/// <summary>A process's own certificate and whom it trusts, kept up to date with the files. Thread-safe.</summary>
public sealed class Credentials : IDisposable
{
    public const int SealingKeySize = 32;

    // The files are polled, because inotify misses a swapped symbolic link higher in the path, and changes on network disks.
    private static readonly TimeSpan ReloadInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ExpiryNotice = TimeSpan.FromDays(30);

    private readonly Lock _reloading = new();
    private readonly CertificateFolder _folder;
    private readonly string? _tokenFile;
    private readonly ILogger _logger;
    private readonly TimeProvider _clock;
    private readonly ITimer _timer;
    private volatile Loaded _current;
    private string? _trouble;
    private DateTimeOffset _nextNotice;

    private Credentials(string directory, Identity owner, ILogger logger, TimeProvider? clock, string? tokenFile = null)
    {
        _folder = new(directory);
        Owner = owner;
        _logger = logger;
        _clock = clock ?? TimeProvider.System;
        Refusals = new(logger, _clock);
        _tokenFile = tokenFile;
        _current = Load(new(_folder, owner, tokenFile));
        WarnOfExpiry();
        _timer = _clock.CreateTimer(_ => Reload(), null, ReloadInterval, ReloadInterval);
    }

    /// <summary>Raised when changed files have been taken into use.</summary>
    public event Action? Reloaded;

    public Identity Owner { get; }

    /// <summary>
    /// This process's certificate, with its private key. It may be replaced at any time, so get it anew for each connection.
    /// </summary>
    public X509Certificate2 Certificate => _current.Context?.TargetCertificate ?? throw new InvalidOperationException("It has a token.");

    /// <summary>The certificate, or null for an edge that has a <see cref="Token"/>.</summary>
    public SslStreamCertificateContext? CertificateContext => _current.Context;

    /// <summary>The token as last read from its file. Null for a process that has a certificate.</summary>
    public AccountToken? Token => _current.Files.Token;

    /// <summary>When the certificate or its CA expires, whichever is first.</summary>
    public DateTimeOffset Expires => _current.Expires;

    /// <summary>The peers that this process has turned away, on any port.</summary>
    public Refusals Refusals { get; }

    /// <exception cref="CredentialsException">ca.pem or silo/ cannot be used.</exception>
    public static Credentials LoadSilo(string directory, ILogger logger, TimeProvider? clock = null) =>
        new(directory, Identity.Silo, logger, clock);

    /// <exception cref="CredentialsException">ca.pem or edges/NAME/ cannot be used.</exception>
    public static Credentials LoadEdge(string directory, EdgeName name, ILogger logger, TimeProvider? clock = null) =>
        new(directory, new(name), logger, clock);

    /// <summary>For an edge that proves its name with a Kubernetes service-account token. Of the folder it needs only ca.pem.</summary>
    /// <exception cref="CredentialsException">ca.pem or the token cannot be used.</exception>
    public static Credentials LoadNode(string directory, EdgeName name, string tokenFile, ILogger logger, TimeProvider? clock = null) =>
        new(directory, new(name), logger, clock, tokenFile);

    /// <exception cref="CredentialsException">silo/sealing.key is missing or damaged.</exception>
    public static byte[] ReadSealingKey(string directory)
    {
        const string Remedy = "Copy it from another silo or from a backup: no other key opens the secrets in Redis.";
        var path = new CertificateFolder(directory).SealingKey;
        var text = CertificateFolder.Read(path, Remedy).Trim();
        return text.Length == 2 * SealingKeySize && text.All(char.IsAsciiHexDigit)
            ? Convert.FromHexString(text)
            : throw new CredentialsException(path, $"it does not hold {2 * SealingKeySize} hexadecimal digits", Remedy);
    }

    /// <summary>
    /// The chain policy for TLS options. Without it <see cref="SslStream"/> would download any issuer that a peer's certificate names.
    /// </summary>
    public X509ChainPolicy ChainPolicy() => _current.Authorities.ChainPolicy();

    public Identification Identify(X509Certificate2? peer) => _current.Authorities.Identify(peer, _clock.GetUtcNow());

    /// <summary>Who the peer is if it has the role. Otherwise null, and the refusal is counted and logged.</summary>
    public Identity? Admit(X509Certificate2? peer, Role role, EndPoint? from)
    {
        var found = Identify(peer).As(role);
        if (found.Reason is { } reason)
            Refusals.Count(reason, from, found.Explanation);
        return found.Identity;
    }

    /// <summary>Takes changed files into use if they are valid. A timer calls it every two seconds.</summary>
    public void Reload()
    {
        bool changed;
        lock (_reloading)
        {
            changed = TakeChanges();
            WarnOfExpiry();
        }

        if (changed)
            Reloaded?.Invoke();
    }

    public void Dispose() => _timer.Dispose();

    private bool TakeChanges()
    {
        try
        {
            var files = new CredentialFiles(_folder, Owner, _tokenFile);
            if (files == _current.Files && _trouble is null)
                return false;

            // The old certificate is not disposed, because a handshake may still be using it. The garbage collector frees it.
            _current = Load(files);
            _trouble = null;
            _nextNotice = default;
            var until = TrustedAuthorities.Date(Expires);
            if (_tokenFile is null)
                _logger.CertificatesReloaded(_folder.Root, until);
            else
                _logger.TokenReloaded(_tokenFile, _folder.Authorities);
            return true;
        }
        catch (CredentialsException failure)
        {
            if (_trouble != failure.Message)
                _logger.CertificatesNotReloaded(failure.Message);
            _trouble = failure.Message;
            return false;
        }
    }

    private Loaded Load(CredentialFiles files)
    {
        var (authorities, certificate, expires) = files.Check(_clock.GetUtcNow());
        if (certificate is null)
            return new(files, authorities, null, expires);

        var trust = SslCertificateTrust.CreateForX509Collection(authorities.Certificates);
        return new(files, authorities, SslStreamCertificateContext.Create(certificate, null, offline: true, trust), expires);
    }

    private void WarnOfExpiry()
    {
        var now = _clock.GetUtcNow();
        if (_tokenFile is not null || now < _nextNotice || Expires - now > ExpiryNotice)
            return;

        var path = _folder.CertificateOf(Owner);
        var date = TrustedAuthorities.Date(Expires);
        var remedy = CredentialFiles.Renewal(Owner);
        _nextNotice = now.AddDays(1);
        if (now > Expires)
        {
            _logger.CertificateExpired(path, date, remedy);
            return;
        }

        _logger.CertificateExpiresSoon(path, date, remedy);
        if (Expires < _nextNotice)
            _nextNotice = Expires;
    }

    private sealed record Loaded(
        CredentialFiles Files, TrustedAuthorities Authorities, SslStreamCertificateContext? Context, DateTimeOffset Expires);
}
