using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Redis;
using Pawl.Silo.Secrets;

namespace Pawl.Cli.Cluster;

/// <summary>The options of <c>pawl silo</c> that say where Redis is. The password is never one of them: <c>ps</c> would show it.</summary>
internal static class RedisOptions
{
    private const string PasswordVariable = "PAWL_REDIS_PASSWORD";
    private const string SentinelPasswordVariable = "PAWL_REDIS_SENTINEL_PASSWORD";

    private static readonly Option<string[]> Addresses = new("--redis")
    {
        Description = "Redis; or, with --redis-sentinel, a Sentinel. It then repeats.",
        HelpName = "HOST:PORT",
        Required = true,
    };

    private static readonly Option<string> Sentinel =
        new("--redis-sentinel") { Description = "The master's name in Sentinel.", HelpName = "NAME" };

    private static readonly Option<string> User = new("--redis-user") { Description = "An ACL user.", HelpName = "NAME" };

    private static readonly Option<string> PasswordFile = new("--redis-password-file")
    {
        Description = $"A file with Redis's password. Without it, {PasswordVariable} is used.",
        HelpName = "FILE",
    };

    private static readonly Option<string> SentinelUser =
        new("--redis-sentinel-user") { Description = "An ACL user of the Sentinels.", HelpName = "NAME" };

    private static readonly Option<string> SentinelPasswordFile = new("--redis-sentinel-password-file")
    {
        Description = $"A file with the Sentinels' password. Without it, {SentinelPasswordVariable} is used, or else Redis's.",
        HelpName = "FILE",
    };

    private static readonly Option<bool> Tls = new("--redis-tls") { Description = "Use TLS." };

    private static readonly Option<string> Authority = new("--redis-ca") { Description = "Use TLS, and trust this CA.", HelpName = "FILE" };

    private static readonly Option<byte?> Replicas = new("--redis-replicas")
    {
        Description = "How many replicas must have a boot count before it is used. By default one, whenever any is connected.",
        HelpName = "N",
    };

    private static readonly Option<ushort> History = new("--redis-history")
    {
        Description = "How many MiB of Redis the histories of all routers may take together.",
        HelpName = "MIB",
        DefaultValueFactory = _ => RedisSettings.UsualHistoryMebibytes,
    };

    private static readonly Option<bool> AllowUnsafe = new("--allow-unsafe-redis")
    {
        Description = "Start even without `appendonly yes`, `appendfsync always` and `maxmemory-policy noeviction`.",
    };

    public static Option[] All =>
        [Addresses, Sentinel, User, PasswordFile, SentinelUser, SentinelPasswordFile, Tls, Authority, Replicas, History, AllowUnsafe];

    public static RedisSettings Read(ParseResult parsed)
    {
        var sentinel = parsed.GetValue(Sentinel);
        if (sentinel is null && (parsed.GetValue(SentinelUser) ?? parsed.GetValue(SentinelPasswordFile)) is not null)
            throw Wrong("--redis-sentinel-user and --redis-sentinel-password-file need --redis-sentinel.");
        var addresses = parsed.GetRequiredValue(Addresses).SelectMany(list => list.Split(','));
        return new([.. addresses.Select(address => Address(address, sentinel is null ? 6379 : 26379))])
        {
            SentinelName = sentinel,
            User = parsed.GetValue(User),
            Password = ReadPassword(parsed, PasswordFile, PasswordVariable),
            SentinelUser = parsed.GetValue(SentinelUser),
            SentinelPassword = ReadPassword(parsed, SentinelPasswordFile, SentinelPasswordVariable),
            UseTls = parsed.GetValue(Tls) || parsed.GetValue(Authority) is not null,
            AuthorityPath = parsed.GetValue(Authority) is { } authority ? CheckAuthority(authority) : null,
            Replicas = parsed.GetValue(Replicas),
            HistoryMebibytes = parsed.GetValue(History),
            AllowUnsafe = parsed.GetValue(AllowUnsafe),
        };
    }

    /// <summary>The text is not repeated in the error: a URL may hold a password.</summary>
    private static EndPoint Address(string text, int usualPort)
    {
        var isBareIpv6 = !text.StartsWith('[') && Uri.CheckHostName(text) == UriHostNameType.IPv6;
        if (text.AsSpan().ContainsAny("/@=?#")
            || !Uri.TryCreate(isBareIpv6 ? $"tcp://[{text}]" : $"tcp://{text}", UriKind.Absolute, out var uri)
            || uri.Port == 0 || text.Length == 0)
            throw Wrong("--redis takes HOST, HOST:PORT or [IPV6]:PORT. The password, TLS and Sentinel have options of their own.");
        var port = uri.Port < 0 ? usualPort : uri.Port;
        return IPAddress.TryParse(uri.IdnHost, out var address) ? new IPEndPoint(address, port) : new DnsEndPoint(uri.IdnHost, port);
    }

    private static string? ReadPassword(ParseResult parsed, Option<string> option, string variable)
    {
        if (parsed.GetValue(option) is not { } file)
            return Environment.GetEnvironmentVariable(variable);

        var content = LocalSecrets.Read(new(SecretOrigin.File, file), Environment.CurrentDirectory);
        return content.Bytes is { } bytes
            ? Encoding.UTF8.GetString(bytes).TrimEnd('\r', '\n')
            : throw Wrong($"The file of {option.Name} cannot be used: {content.Failure}.");
    }

    private static string CheckAuthority(string path)
    {
        try
        {
            X509CertificateLoader.LoadCertificate(File.ReadAllBytes(path)).Dispose();
            return path;
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw Wrong($"--redis-ca: {path} is no certificate that can be read. {failure.Message}");
        }
    }

    private static CommandException Wrong(string message) => new(message, ExitStatus.Usage);
}
