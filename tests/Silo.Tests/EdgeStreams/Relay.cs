using System.Net;
using System.Net.Sockets;

namespace Pawl.Silo.Tests.EdgeStreams;

/// <summary>Passes TCP on to a silo, and can act as a partition: nothing gets through, not even a close.</summary>
internal sealed class Relay : IAsyncDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _accepting;
    private volatile TaskCompletionSource? _partition;
    private int _accepted;
    private int _closed;
    private int _waiting;

    public Relay(IPEndPoint target)
    {
        _listener.Start();
        _accepting = Accept(target);
    }

    public IPEndPoint EndPoint => (IPEndPoint)_listener.LocalEndpoint;

    public int Accepted => Volatile.Read(ref _accepted);

    public int Closed => Volatile.Read(ref _closed);

    /// <summary>How many directions have data that the partition holds up.</summary>
    public int Waiting => Volatile.Read(ref _waiting);

    public void Partition() => _partition = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Heal() => _partition?.TrySetResult();

    public async ValueTask DisposeAsync()
    {
        Heal();
        await _stop.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task Accept(IPEndPoint target)
    {
        while (true)
        {
            _ = Serve(await _listener.AcceptTcpClientAsync(_stop.Token), target);
            Interlocked.Increment(ref _accepted);
        }
    }

    private async Task Serve(TcpClient accepted, IPEndPoint target)
    {
        using TcpClient near = accepted, far = new();
        await far.ConnectAsync(target, _stop.Token);
        await Task.WhenAny(Copy(near.GetStream(), far.GetStream()), Copy(far.GetStream(), near.GetStream()));
        await (_partition?.Task ?? Task.CompletedTask);
        Interlocked.Increment(ref _closed);
    }

    private async Task Copy(NetworkStream from, NetworkStream to)
    {
        var buffer = new byte[65536];
        while (await from.ReadAsync(buffer, _stop.Token) is > 0 and var length)
        {
            if (_partition is { } partition)
            {
                Interlocked.Increment(ref _waiting);
                await partition.Task;
                Interlocked.Decrement(ref _waiting);
            }

            await to.WriteAsync(buffer.AsMemory(0, length), _stop.Token);
        }
    }
}
