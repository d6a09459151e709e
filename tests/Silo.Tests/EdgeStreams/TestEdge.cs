using System.Net;
using Pawl.Edge.Uplink;
using Pawl.Interfaces.Edges;
using Pawl.Silo.Tests.Trust;
using Pawl.Transport.Trust;

namespace Pawl.Silo.Tests.EdgeStreams;

/// <summary>Real uplinks before an edge that lets <see cref="WatchLinks"/> wait until it is cancelled, and answers all else.</summary>
internal sealed class TestEdge : IEdge, IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;
    private int _waiting;

    public TestEdge(string certificates, string name, string[] seeds, Func<string, IPAddress[]>? resolve = null, string? tokenFile = null)
    {
        Credentials = tokenFile is null
            ? Credentials.LoadEdge(certificates, new(name), Log)
            : Credentials.LoadNode(certificates, new(name), tokenFile, Log);
        Uplinks = new(new(name), seeds, Credentials, this, Log) { Resolve = (host, _) => Task.FromResult(resolve?.Invoke(host) ?? []) };
        _running = Uplinks.Run(_stop.Token);
    }

    public RecordedLog Log { get; } = new();

    public Credentials Credentials { get; }

    public Uplinks Uplinks { get; }

    public Func<EdgeRequest, EdgeReply>? Answer { get; set; }

    public int Waiting => Volatile.Read(ref _waiting);

    public async Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation)
    {
        if (Answer is not null || request is not WatchLinks)
            return Answer?.Invoke(request) ?? new Detached();

        Interlocked.Increment(ref _waiting);
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Interlocked.Decrement(ref _waiting);
        throw new OperationCanceledException(cancellation);
    }

    public async Task Stop()
    {
        await _stop.CancelAsync();
        await _running.Soon();
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        Credentials.Dispose();
        _stop.Dispose();
    }
}
