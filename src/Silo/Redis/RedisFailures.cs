using System.Text.RegularExpressions;
using Orleans.Persistence.Redis;
using Pawl.Protocol.Failover;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>Turns each failure of Redis or its client into a one-line <see cref="IOException"/>, in the server's own words.</summary>
internal static partial class RedisFailures
{
    /// <summary>It also ends a call that the client has lost, which would hold a router's activation until after its leases.</summary>
    public static async Task<T> Guard<T>(Func<Task<T>> call)
    {
        try
        {
            return await call().WaitAsync(TimeLimits.LostCall).ConfigureAwait(false);
        }
        catch (Exception failure) when (IsOfRedis(failure))
        {
            throw new IOException(Explain(failure));
        }
    }

    /// <inheritdoc cref="Guard{T}"/>
    public static Task Guard(Func<Task> call) => Guard(async () =>
    {
        await call().ConfigureAwait(false);
        return true;
    });

    public static bool IsOfRedis(Exception failure) =>
        failure is RedisException or RedisCommandException or RedisStorageException or TimeoutException or ObjectDisposedException;

    /// <summary>The user may not give the command, or the server lacks it. Managed services do either.</summary>
    public static bool IsForbidden(RedisServerException refusal) => refusal.Message.StartsWith("NOPERM", StringComparison.Ordinal)
        || refusal.Message.StartsWith("ERR unknown command", StringComparison.Ordinal);

    /// <summary>Null unless the server itself answered with an error.</summary>
    public static string? ServerError(Exception failure)
    {
        if (failure is RedisServerException)
            return failure.Message.TrimEnd('.', ' ');

        // The client quotes an error of the handshake in a page of its own text. Orleans passes on only the text of an exception.
        var quoted = QuotedError().Match(failure.ToString());
        return quoted.Success ? quoted.Groups[1].Value.TrimEnd('.', ' ') : null;
    }

    public static string Explain(Exception failure) => ServerError(failure) switch
    {
        { } error => $"Redis answers: {error}.",
        _ when IsReplica(failure) => "Redis is a replica. Name the master, or its Sentinels with --redis-sentinel.",
        _ when failure is RedisStorageException && Damaged().Match(failure.Message) is { Success: true } damage => damage.Groups[1].Value,
        _ => "Redis does not answer.",
    };

    public static bool IsReplica(Exception failure) => failure.Message.Contains("issued to a replica", StringComparison.Ordinal)
        || failure.Message.Contains("not eligible for replica", StringComparison.Ordinal);

    [GeneratedRegex(@"(?:RedisServerException: |\b(?=(?:NOAUTH|WRONGPASS|NOPERM|DENIED|LOADING|ERR) [A-Za-z]))([^\r\n;]{1,300})")]
    private static partial Regex QuotedError();

    /// <summary>What the serializer says of a record that it cannot read, as Orleans quotes it.</summary>
    [GeneratedRegex(@"System\.IO\.IOException: (.+)")]
    private static partial Regex Damaged();
}
