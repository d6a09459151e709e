using Microsoft.Extensions.Logging;

namespace Pawl.Transport.Trust;

internal static partial class TrustLog
{
    [LoggerMessage(LogLevel.Information, "Reloaded the certificates in {Folder}. They are valid until {Until}.")]
    public static partial void CertificatesReloaded(this ILogger logger, string folder, string until);

    [LoggerMessage(LogLevel.Information, "Reloaded {Token} and {Authorities}.")]
    public static partial void TokenReloaded(this ILogger logger, string token, string authorities);

    [LoggerMessage(LogLevel.Warning, "Keeping the certificates that are in use. {Trouble}")]
    public static partial void CertificatesNotReloaded(this ILogger logger, string trouble);

    [LoggerMessage(LogLevel.Warning, "{Path} or its CA expires on {Date}. {Remedy}")]
    public static partial void CertificateExpiresSoon(this ILogger logger, string path, string date, string remedy);

    [LoggerMessage(LogLevel.Error, "{Path} or its CA expired on {Date}, so every new connection fails. {Remedy}")]
    public static partial void CertificateExpired(this ILogger logger, string path, string date, string remedy);

    [LoggerMessage(LogLevel.Warning, "Refused {Peer}: {Reason} ({Count} so far): {Explanation}. {Remedy}")]
    public static partial void PeerRefused(this ILogger logger, string peer, string reason, long count, string explanation, string remedy);
}
