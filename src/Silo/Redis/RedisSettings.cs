using System.Net;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <param name="Addresses">The server; or, with <see cref="SentinelName"/>, the Sentinels.</param>
public sealed record RedisSettings(IReadOnlyList<EndPoint> Addresses)
{
    public string? User { get; init; }

    public string? Password { get; init; }

    public bool UseTls { get; init; }

    /// <summary>A PEM file with the CA of the server's certificate. Null trusts what the system trusts.</summary>
    public string? AuthorityPath { get; init; }

    public string? SentinelName { get; init; }

    /// <summary>How many replicas must have a boot count before it is used. Null demands one whenever any is connected.</summary>
    public int? Replicas { get; init; }

    /// <summary>Start even if the server may lose what it has acknowledged.</summary>
    public bool AllowUnsafe { get; init; }

    /// <summary>The password stays out of it.</summary>
    public override string ToString() =>
        string.Join(", ", Addresses.Select(address => address is DnsEndPoint named ? $"{named.Host}:{named.Port}" : address.ToString()));

    internal ConfigurationOptions ToOptions()
    {
        var options = new ConfigurationOptions
        {
            EndPoints = new([.. Addresses]),
            User = User,
            Password = Password,
            Ssl = UseTls,
            ServiceName = SentinelName,
            ClientName = "pawl",
            AllowAdmin = true,
            AbortOnConnectFail = true,
            ConnectRetry = 1,
            ConnectTimeout = 5000,
            AsyncTimeout = 2000,
            SyncTimeout = 2000,
            KeepAlive = 2,
            ConfigCheckSeconds = 2,
            ReconnectRetryPolicy = new LinearRetry(250),

            // A write that waited out an outage would land after its writer had given up on it.
            BacklogPolicy = BacklogPolicy.FailFast,
        };
        if (AuthorityPath is not null)
            options.TrustIssuer(AuthorityPath);
        return options;
    }
}
