using System.Globalization;
using System.Net;
using StackExchange.Redis;

namespace Pawl.Silo.Redis;

/// <summary>What one Sentinel says.</summary>
/// <param name="Epoch">Rises with each failover, so the highest is the latest word.</param>
/// <param name="HasQuorum">It reaches most of the Sentinels, so no failover can happen without its knowledge.</param>
/// <param name="IsReplacingMaster">It is promoting a replica, and still names the old master.</param>
internal sealed record SentinelReport(EndPoint Master, long Epoch, bool HasQuorum, bool IsReplacingMaster, EndPoint[] OtherSentinels);

/// <summary>The connection to one Sentinel. Thread-safe.</summary>
internal sealed class Sentinel(EndPoint address, RedisSettings settings) : IDisposable
{
    private readonly Lock _lock = new();
    private Task<ConnectionMultiplexer>? _connecting;

    /// <summary>Why it did not answer the last question; null if it did.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>Null if it does not answer in time.</summary>
    public async Task<SentinelReport?> Ask(TimeSpan timeout)
    {
        try
        {
            var report = await Report().WaitAsync(timeout);
            Failure = null;
            return report;
        }
        catch (Exception failure) when (RedisFailures.IsOfRedis(failure))
        {
            Failure = failure;
            return null;
        }
    }

    public void Dispose() => _connecting?.ContinueWith(
        connected => connected.Result.Dispose(), default, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);

    private async Task<SentinelReport> Report()
    {
        var sentinel = (await Connect()).GetServer(address);
        var name = settings.SentinelName!;

        // In this order, a failover between the two answers cannot pair the old master with the new epoch.
        var state = Fields(await sentinel.ExecuteAsync("SENTINEL", "MASTER", name));
        var master = (string[]?)await sentinel.ExecuteAsync("SENTINEL", "GET-MASTER-ADDR-BY-NAME", name) is [var host, var port]
            ? Address(host, port)
            : throw new RedisException($"ERR No such master with the name {name}");
        var others = ((RedisResult[]?)await sentinel.ExecuteAsync("SENTINEL", "SENTINELS", name) ?? []).Select(Fields);
        var isOld = master.Equals(Address(state["ip"], state["port"]));
        return new(
            master,
            long.Parse(state["config-epoch"], CultureInfo.InvariantCulture),
            await HasQuorum(sentinel, name),
            IsReplacingMaster: isOld && state["flags"].Contains("failover_in_progress", StringComparison.Ordinal),
            [.. others.Select(other => Address(other["ip"], other["port"]))]);
    }

    private Task<ConnectionMultiplexer> Connect()
    {
        lock (_lock)
        {
            if (_connecting is null or { IsFaulted: true })
                _connecting = ConnectionMultiplexer.ConnectAsync(settings.ForSentinel(address));
            return _connecting;
        }
    }

    private static async Task<bool> HasQuorum(IServer sentinel, string name)
    {
        try
        {
            await sentinel.ExecuteAsync("SENTINEL", "CKQUORUM", name);
            return true;
        }
        catch (RedisServerException refusal)
        {
            // A user who may not ask has to take the Sentinel's word.
            return !refusal.Message.StartsWith("NOQUORUM", StringComparison.Ordinal);
        }
    }

    private static Dictionary<string, string> Fields(RedisResult reply) =>
        reply.ToDictionary().ToDictionary(field => field.Key, field => field.Value.ToString());

    /// <summary>With <c>announce-hostnames</c>, a Sentinel gives names. They are looked up anew for each connection.</summary>
    private static EndPoint Address(string host, string port)
    {
        var number = int.Parse(port, CultureInfo.InvariantCulture);
        return IPAddress.TryParse(host, out var numeric) ? new IPEndPoint(numeric, number) : new DnsEndPoint(host, number);
    }
}
