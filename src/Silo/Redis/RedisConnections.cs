using Microsoft.Extensions.Logging;
using Pawl.Silo.Hosting;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>
/// A silo's three connections. A large snapshot or a wait for a replica blocks its connection, and must not delay the rest.
/// </summary>
public sealed class RedisConnections : IAsyncDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>Behind the client's own timeout. A call that hung would hold a router's activation until after its leases.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    /// <summary>Without these Redis may lose what it has acknowledged.</summary>
    private static readonly (string Name, string Value)[] Required =
        [("appendonly", "yes"), ("appendfsync", "always"), ("maxmemory-policy", "noeviction")];

    private readonly List<IConnectionMultiplexer> _connections;

    private RedisConnections(RedisSettings settings, List<IConnectionMultiplexer> connections) =>
        (Options, _connections, Replicas) = (settings.ToOptions(), connections, new(connections[2], settings.Replicas));

    internal ConfigurationOptions Options { get; }

    /// <summary>For the records and for membership.</summary>
    internal IConnectionMultiplexer Records => _connections[0];

    internal IConnectionMultiplexer Journal => _connections[1];

    internal RedisReplicas Replicas { get; }

    /// <summary>Waits for as long as Redis is absent.</summary>
    /// <exception cref="StartException">Redis refuses the password, or is not set up to keep what it is given.</exception>
    public static async Task<RedisConnections> Open(RedisSettings settings, ILogger logger, CancellationToken cancellation)
    {
        // The client blocks pool threads while it looks for a master. A pool that grew at its usual pace would miss probes meanwhile.
        ThreadPool.GetMinThreads(out var workers, out var ports);
        if (settings.SentinelName is not null)
            ThreadPool.SetMinThreads(workers + 32, ports);

        for (string? told = null; ; await Task.Delay(RetryInterval, cancellation))
        {
            List<IConnectionMultiplexer> connections = [];
            try
            {
                while (connections.Count < 3)
                    connections.Add(await ConnectionMultiplexer.ConnectAsync(settings.ToOptions()).WaitAsync(cancellation));
                await Check(connections[0].GetDatabase(), settings, logger);
                return new(settings, connections);
            }
            catch (Exception failure)
            {
                connections.ForEach(connection => connection.Dispose());
                if (failure is not (RedisException or TimeoutException))
                    throw;
                var reason = Explain(failure, settings);
                if (reason != told)
                    logger.WaitingForRedis(settings.ToString(), told = reason);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var connection in _connections)
            await connection.DisposeAsync();
    }

    internal static async Task<T> Guarded<T>(Func<Task<T>> call)
    {
        try
        {
            return await call().WaitAsync(Patience).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is RedisException or TimeoutException or ObjectDisposedException)
        {
            throw new IOException($"Redis does not answer ({failure.GetType().Name}).");
        }
    }

    private static string Explain(Exception failure, RedisSettings settings)
    {
        var text = failure.ToString();
        if (text.Contains("NOAUTH", StringComparison.Ordinal) || text.Contains("WRONGPASS", StringComparison.Ordinal))
            throw new StartException(
                $"Redis at {settings} wants another password. Give it in PAWL_REDIS_PASSWORD or with --redis-password-file.");
        return text.Contains("certificate", StringComparison.OrdinalIgnoreCase)
            ? "its certificate is not trusted. Name its CA with --redis-ca."
            : text.Contains("LOADING", StringComparison.Ordinal) ? "it is loading its data."
            : "it does not answer. Check the address, and whether it needs --redis-tls or --redis-sentinel.";
    }

    private static async Task Check(IDatabase redis, RedisSettings settings, ILogger logger)
    {
        // It fails while Redis loads its data, and on a replica.
        await redis.StringIncrementAsync(RedisReplicas.ProbeKey);
        var needed = string.Join(", ", Required.Select(setting => $"`{setting.Name} {setting.Value}`"));
        List<string> wrong = [];
        foreach (var (name, value) in Required)
        {
            switch (await ReadSetting(redis, name))
            {
                case null:
                    logger.RedisUnchecked(needed);
                    return;
                case var actual when actual != value:
                    wrong.Add($"`{name} {actual}`");
                    break;
            }
        }

        if (wrong.Count > 0 && !settings.AllowUnsafe)
        {
            throw new StartException(
                $"Redis at {settings} has {string.Join(", ", wrong)}, so it may lose boot counts. "
                + $"Set {needed}, or add --allow-unsafe-redis.");
        }

        if (wrong.Count > 0)
            logger.RedisUnsafe(string.Join(", ", wrong));
    }

    private static async Task<string?> ReadSetting(IDatabase redis, string name)
    {
        try
        {
            return await redis.ExecuteAsync("CONFIG", "GET", name) is { Length: 2 } pair ? (string?)pair[1] : null;
        }
        catch (Exception failure) when (failure is RedisServerException or RedisCommandException)
        {
            return null;
        }
    }
}
