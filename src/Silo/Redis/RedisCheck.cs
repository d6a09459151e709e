using Microsoft.Extensions.Logging;
using Pawl.Silo.Hosting;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>What a silo checks of Redis before it joins.</summary>
internal static class RedisCheck
{
    /// <summary>Without these Redis may lose what it has acknowledged.</summary>
    private static readonly (string Name, string Value)[] Required =
        [("appendonly", "yes"), ("appendfsync", "always"), ("maxmemory-policy", "noeviction")];

    /// <exception cref="StartException">Redis is not set up to keep what it is given.</exception>
    public static async Task Run(IDatabase redis, RedisSettings settings, ILogger logger)
    {
        // These fail while Redis loads its data, on a replica, and for a user who may not write or run scripts.
        await redis.StringIncrementAsync(RedisReplicas.ProbeKey);
        await redis.ScriptEvaluateAsync("return redis.call('HLEN', KEYS[1])", [RedisMembershipRows.Key]);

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

    /// <summary>Why the silo has to wait.</summary>
    /// <exception cref="StartException">Waiting would not help: the password is wrong, or the user lacks a permission.</exception>
    public static string Explain(Exception failure, RedisSettings settings)
    {
        var error = RedisFailures.ServerError(failure);
        if (error?.Split(' ')[0] is "NOAUTH" or "WRONGPASS")
        {
            throw new StartException(failure is SentinelException
                ? $"The Sentinel at {settings} wants another password ({error}). "
                    + "Give it in PAWL_REDIS_SENTINEL_PASSWORD or with --redis-sentinel-password-file."
                : $"Redis at {settings} wants another password ({error}). Give it in PAWL_REDIS_PASSWORD or with --redis-password-file.");
        }

        if (error?.Split(' ')[0] is "NOPERM")
            throw new StartException($"Redis at {settings} refuses what Pawl needs: {error}. docs/cluster.md lists the permissions.");
        if (error is not null)
            return $"it answers: {error}.";
        if (RedisFailures.IsReplica(failure))
            return "it is a replica. Name the master, or its Sentinels with --redis-sentinel.";
        if (failure.ToString().Contains("certificate", StringComparison.OrdinalIgnoreCase))
            return "its certificate is not trusted. Name its CA with --redis-ca.";
        return settings.SentinelName is null || failure is SentinelException
            ? "it does not answer. Check the address, and whether it needs --redis-tls or --redis-sentinel."
            : "the master that the Sentinels name does not answer. Check that this host can resolve and reach it.";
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
