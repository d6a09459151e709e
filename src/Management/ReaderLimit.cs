using System.Net;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;

namespace Pawl.Management;

/// <summary>What a reader holds in memory until it is answered. An endpoint that does not say is small.</summary>
internal enum ReadSize
{
    /// <summary>A reply that grows with the configuration.</summary>
    Small,

    /// <summary>One page of a table that grows with the network.</summary>
    Large,

    /// <summary>All router- and network-LSAs.</summary>
    Graph,

    /// <summary>Two copies of a database, and a core.</summary>
    Forecast,
}

/// <summary>
/// Bounds how many readers are served at once; the others wait their turn. Each <see cref="ReadSize"/> has its own turns, so readers
/// of routes do not hold up the alarms. So has the management socket, because anyone who can connect may read over TCP.
/// </summary>
internal sealed class ReaderLimit(TimeProvider time) : IDisposable
{
    private const int MaxWaiting = 256;

    /// <summary>For a turn, and for a reader on TCP to take the next piece of its reply.</summary>
    public static readonly TimeSpan WaitTimeout = TimeSpan.FromSeconds(30);

    private readonly PartitionedRateLimiter<HttpContext> _turns = PartitionedRateLimiter.Create<HttpContext, (bool, ReadSize)>(http =>
        RateLimitPartition.GetConcurrencyLimiter(
            (IsOnTcp(http), Size: http.GetEndpoint()?.Metadata.OfType<ReadSize>().FirstOrDefault() ?? ReadSize.Small),
            kind => new() { PermitLimit = TurnsFor(kind.Size), QueueLimit = MaxWaiting }));

    /// <summary>The reader has taken a piece of a long reply, and gets new time for the next.</summary>
    public static void NoteProgress(HttpContext http) => http.Features.Get<StallTimer>()?.Restart();

    /// <summary>Returns once the request may go on. Its turn ends with its reply or its connection.</summary>
    /// <exception cref="ManagementException">No turn came.</exception>
    public async Task Admit(HttpContext http)
    {
        using var timeout = new CancellationTokenSource(WaitTimeout, time);
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, http.RequestAborted);
        try
        {
            var turn = await _turns.AcquireAsync(http, 1, waiting.Token);
            http.Response.RegisterForDispose(turn);
            if (!turn.IsAcquired)
                throw Busy();
        }
        catch (OperationCanceledException)
        {
            throw Busy();
        }

        // On the socket a reader may pause for as long as it likes, as `pawl show routes --json | less` does.
        if (!IsOnTcp(http))
            return;
        var stall = new StallTimer(time.CreateTimer(_ => http.Abort(), null, WaitTimeout, Timeout.InfiniteTimeSpan));
        http.Response.RegisterForDisposeAsync(stall.Timer);
        http.Features.Set(stall);
    }

    public void Dispose() => _turns.Dispose();

    private static int TurnsFor(ReadSize size) => size switch { ReadSize.Forecast => 1, ReadSize.Graph => 2, _ => 16 };

    private static bool IsOnTcp(HttpContext http) => http.Connection.RemoteIpAddress is not null;

    private static ManagementException Busy() => new(HttpStatusCode.TooManyRequests, "Too many others are reading. Try again.");

    private sealed record StallTimer(ITimer Timer)
    {
        public void Restart() => Timer.Change(WaitTimeout, Timeout.InfiniteTimeSpan);
    }
}
