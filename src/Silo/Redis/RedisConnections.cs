using Microsoft.Extensions.Logging;
using Pawl.Silo.Hosting;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>
/// A silo's four connections. A large snapshot, a history or a wait for a replica blocks its connection, and must not delay the rest.
/// </summary>
public sealed class RedisConnections : IAsyncDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    private readonly List<IConnectionMultiplexer> _connections = [];
    private readonly RedisSettings _settings;
    private readonly Sentinels? _sentinels;

    private RedisConnections(RedisSettings settings, ILogger logger)
    {
        _settings = settings;
        _sentinels = settings.SentinelName is null ? null : new(settings, logger);
    }

    /// <summary>Orleans insists on options, though it is handed the connections.</summary>
    internal ConfigurationOptions Options => _settings.ForServer(_settings.Addresses);

    /// <summary>For the records and for membership.</summary>
    internal IConnectionMultiplexer Records => _connections[0];

    internal IConnectionMultiplexer Journal => _connections[1];

    internal RedisHistory History => new(_connections[3], _settings.HistoryMebibytes);

    internal RedisReplicas Replicas { get; private set; } = null!;

    /// <summary>Waits for as long as Redis is absent.</summary>
    /// <exception cref="StartException">Redis refuses the password or a command, or is not set up to keep what it is given.</exception>
    public static async Task<RedisConnections> Open(RedisSettings settings, ILogger logger, CancellationToken cancellation)
    {
        var redis = new RedisConnections(settings, logger);
        try
        {
            await redis.WaitUntilConnected(logger, cancellation);
            return redis;
        }
        catch
        {
            await redis.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Disconnect();
        if (_sentinels is not null)
            await _sentinels.DisposeAsync();
    }

    private async Task WaitUntilConnected(ILogger logger, CancellationToken cancellation)
    {
        string? told = null;
        while (true)
        {
            try
            {
                await Connect(logger, cancellation);
                return;
            }
            catch (Exception failure) when (RedisFailures.IsOfRedis(failure) || failure is SentinelException)
            {
                await Disconnect();
                var reason = RedisCheck.Explain(failure, _settings);
                if (reason != told)
                    logger.WaitingForRedis(_settings.ToString(), reason);
                told = reason;
            }

            await Task.Delay(RetryInterval, cancellation);
        }
    }

    private async Task Connect(ILogger logger, CancellationToken cancellation)
    {
        if (_sentinels is not null)
            await _sentinels.Start().WaitAsync(cancellation);
        while (_connections.Count < 4)
        {
            var options = _sentinels?.Tunnel.Attach(_settings) ?? _settings.ForServer(_settings.Addresses);
            _connections.Add(await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(cancellation));
        }

        await RedisCheck.Run(Records.GetDatabase(), _settings, logger);
        Replicas = new(_connections[2], _settings, _sentinels, logger);
        await Replicas.CheckPermissions();
    }

    private async Task Disconnect()
    {
        foreach (var connection in _connections)
            await connection.DisposeAsync();
        _connections.Clear();
        _sentinels?.Tunnel.DetachAll();
    }
}
