using System.Net;
using Pawl.Protocol.Failover;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <param name="Addresses">The server; or, with <see cref="SentinelName"/>, the Sentinels.</param>
public sealed record RedisSettings(IReadOnlyList<EndPoint> Addresses)
{
    public const int UsualHistoryMebibytes = 256;

    public string? User { get; init; }

    public string? Password { get; init; }

    public bool UseTls { get; init; }

    /// <summary>A PEM file with the CA of the server's certificate. Null trusts what the system trusts.</summary>
    public string? AuthorityPath { get; init; }

    public string? SentinelName { get; init; }

    public string? SentinelUser { get; init; }

    /// <summary>Null gives the Sentinels the server's user and password.</summary>
    public string? SentinelPassword { get; init; }

    /// <summary>How many replicas must have a boot count before it is used. Null demands one whenever any is connected.</summary>
    public int? Replicas { get; init; }

    /// <summary>Start even if the server may lose what it has acknowledged.</summary>
    public bool AllowUnsafe { get; init; }

    /// <summary>The room for the histories of all routers together.</summary>
    public int HistoryMebibytes { get; init; } = UsualHistoryMebibytes;

    /// <summary>The passwords stay out of it.</summary>
    public override string ToString() => string.Join(", ", Addresses.Select(Format));

    internal static string Format(EndPoint address) => address is DnsEndPoint named ? $"{named.Host}:{named.Port}" : $"{address}";

    internal ConfigurationOptions ForServer(IEnumerable<EndPoint> addresses)
    {
        var options = new ConfigurationOptions
        {
            EndPoints = new([.. addresses]),
            User = User,
            Password = Password,
            Ssl = UseTls,
            ClientName = "pawl",
            AllowAdmin = true,
            AbortOnConnectFail = true,
            ConnectRetry = 1,
            ConnectTimeout = (int)TimeLimits.RedisConnect.TotalMilliseconds,
            AsyncTimeout = (int)TimeLimits.RedisCall.TotalMilliseconds,
            SyncTimeout = (int)TimeLimits.RedisCall.TotalMilliseconds,
            KeepAlive = (int)TimeLimits.RedisCall.TotalSeconds,
            ConfigCheckSeconds = (int)TimeLimits.RedisCall.TotalSeconds,

            // The client reconnects only on its own heartbeat, which by default comes once a second.
            HeartbeatInterval = TimeLimits.Reconnect,
            ReconnectRetryPolicy = new LinearRetry((int)TimeLimits.Reconnect.TotalMilliseconds),

            // A write that waited out an outage would land after its writer had given up on it.
            BacklogPolicy = BacklogPolicy.FailFast,
        };
        if (AuthorityPath is not null)
            options.TrustIssuer(AuthorityPath);
        return options;
    }

    internal ConfigurationOptions ForSentinel(EndPoint address)
    {
        var options = ForServer([address]);
        options.User = SentinelUser ?? (SentinelPassword is null ? User : null);
        options.Password = SentinelPassword ?? Password;
        options.CommandMap = CommandMap.Sentinel;
        options.TieBreaker = "";
        options.ConfigurationChannel = "";
        return options;
    }
}
