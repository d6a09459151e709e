using System.Net;
using Microsoft.Extensions.Logging;
using Pawl.Protocol.Failover;

namespace Pawl.Silo.Redis;

/// <summary>
/// Keeps the connections to Redis on the master that the Sentinels name. The client library's own support writes to whichever server
/// calls itself master, as a former one does until a Sentinel reaches it, and blocks pool threads while it searches.
/// </summary>
internal sealed class Sentinels(RedisSettings settings, ILogger logger) : IAsyncDisposable
{
    private readonly Lock _lock = new();
    private readonly Dictionary<EndPoint, Sentinel> _sentinels =
        settings.Addresses.Distinct().ToDictionary(address => address, address => new Sentinel(address, settings));

    private readonly PeriodicTimer _timer = new(TimeLimits.Probe / 2);
    private Task? _following;
    private long _epoch = -1;

    public MasterTunnel Tunnel { get; } = new();

    /// <summary>Finds the master, and follows it from then on.</summary>
    /// <exception cref="SentinelException">No Sentinel answers.</exception>
    public async Task Start()
    {
        if ((await Ask(TimeLimits.RedisConnect + TimeLimits.SentinelCall)).Count == 0)
        {
            var failures = All().Select(sentinel => sentinel.Failure).OfType<Exception>();
            throw new SentinelException(failures.OrderBy(failure => RedisFailures.ServerError(failure) is null).First());
        }

        _following ??= Follow();
    }

    /// <summary>Asks the Sentinels whether the server that has just taken a write is still the master.</summary>
    /// <param name="writtenTo">The master before the write.</param>
    /// <param name="needsQuorum">No replica has the write, as on a former master. Silence from the Sentinels is then not enough.</param>
    /// <exception cref="IOException">The write may be lost.</exception>
    public async Task ConfirmMaster(EndPoint? writtenTo, bool needsQuorum)
    {
        var reports = await Ask(TimeLimits.SentinelCall);
        if (!Equals(writtenTo, Tunnel.Master) || reports.Exists(report => report.IsReplacingMaster))
            throw new IOException("The Sentinels are replacing Redis's master.");
        if (needsQuorum && !reports.Exists(report => report.HasQuorum && report.Master.Equals(writtenTo)))
            throw new IOException("Redis has no replica, and no majority of the Sentinels confirms that it is still the master.");
    }

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await (_following ?? Task.CompletedTask);
        All().ForEach(sentinel => sentinel.Dispose());
    }

    private async Task Follow()
    {
        while (await _timer.WaitForNextTickAsync())
            await Ask(TimeLimits.SentinelCall);
    }

    private async Task<List<SentinelReport>> Ask(TimeSpan timeout)
    {
        var reports = (await Task.WhenAll(All().Select(sentinel => sentinel.Ask(timeout)))).OfType<SentinelReport>().ToList();
        if (reports.MaxBy(report => report.Epoch) is { } latest)
            Adopt(latest, [.. reports.SelectMany(report => report.OtherSentinels)]);
        return reports;
    }

    private void Adopt(SentinelReport latest, HashSet<EndPoint> others)
    {
        lock (_lock)
        {
            // A lower epoch comes from a Sentinel that is cut off; or, if it has a quorum, from Sentinels that were set up anew.
            if (latest.Epoch < _epoch && !latest.HasQuorum)
                return;

            _epoch = latest.Epoch;
            if (Tunnel.Redirect(latest.Master))
            {
                var address = RedisSettings.Format(latest.Master);
                logger.RedisMasterChanged(address);
            }

            foreach (var address in others.Except(_sentinels.Keys).ToList())
                _sentinels[address] = new(address, settings);
            foreach (var (address, sentinel) in _sentinels.Where(known => IsForgotten(known.Key, known.Value)).ToList())
            {
                _sentinels.Remove(address);
                sentinel.Dispose();
            }
        }

        // A Sentinel does not list itself, so one that answers is kept even if it is the last.
        bool IsForgotten(EndPoint address, Sentinel sentinel) =>
            sentinel.Failure is not null && !others.Contains(address) && !settings.Addresses.Contains(address);
    }

    private List<Sentinel> All()
    {
        lock (_lock)
            return [.. _sentinels.Values];
    }
}

/// <summary>No Sentinel answers. The inner exception says why one did not.</summary>
internal sealed class SentinelException(Exception cause) : Exception("No Sentinel answers.", cause);
