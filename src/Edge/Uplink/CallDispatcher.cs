using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Pawl.Interfaces.Edges;
using Pawl.Transport.Wire;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Edge.Uplink;

/// <summary>The edge's end of one stream: runs its calls and queues their answers. Only the stream's reader calls it.</summary>
internal sealed class CallDispatcher(IEdge local, ILogger logger)
{
    // These cancellation sources have no timer and are not linked, so they need no disposal that a cancellation could race with.
    private readonly ConcurrentDictionary<ulong, CancellationTokenSource> _running = [];
    private readonly TaskCompletionSource _overwhelmed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _count;
    private int _failureLogged;

    public FrameQueue<Proto.EdgeFrame> Outgoing { get; } = new();

    /// <summary>Completes when the send queue had no room even for a refusal. The stream must then be closed.</summary>
    public Task Overwhelmed => _overwhelmed.Task;

    /// <exception cref="InvalidDataException">The id is in use.</exception>
    public void Start(Proto.Call call)
    {
        if (Volatile.Read(ref _count) >= EdgeProtocol.MaxCalls)
        {
            StreamMetrics.Overflows.Add(1);
            Refuse(call.Id, $"The edge has {EdgeProtocol.MaxCalls} unanswered calls from this silo already.");
            return;
        }

        EdgeRequest request;
        try
        {
            request = RequestMapping.Read(call);
        }
        catch (InvalidDataException failure)
        {
            Refuse(call.Id, $"The edge was sent {failure.Message}. If the silo is newer, upgrade the edge.");
            return;
        }

        var cancellation = new CancellationTokenSource();
        Checked.Require(_running.TryAdd(call.Id, cancellation), "two calls with one id");
        Interlocked.Increment(ref _count);
        _ = Answer(call.Id, request, cancellation.Token);
    }

    public void Cancel(ulong id) => Finish(id)?.Cancel();

    public void CancelAll()
    {
        foreach (var id in _running.Keys)
            Cancel(id);
    }

    private async Task Answer(ulong id, EdgeRequest request, CancellationToken cancellation)
    {
        try
        {
            // The kernel may take long over routes, and the packets behind them must not wait.
            var reply = request is InstallRoutes
                ? Task.Run(() => local.Call(request, cancellation), cancellation)
                : local.Call(request, cancellation);
            var answer = ReplyMapping.Write(await reply.ConfigureAwait(false));
            answer.Id = id;
            if (Finish(id) is not null && !Outgoing.TryPost(new() { Answer = answer }))
                Refuse(id, "The stream from the edge has no room for the reply.");
        }
        catch (Exception failure)
        {
            if (Finish(id) is null)
                return;

            // Logged once for each stream. The silo retries, and every refusal that it gets has the cause.
            if (failure is not EdgeException && Interlocked.Exchange(ref _failureLogged, 1) == 0)
                logger.CallFailed(failure, request.GetType().Name);
            Refuse(id, failure.Message, (failure as EdgeRefusedException)?.Kind ?? RefusalKind.Failed);
        }
    }

    /// <summary>Null if the call has been answered or cancelled already.</summary>
    private CancellationTokenSource? Finish(ulong id)
    {
        if (_running.TryRemove(id, out var cancellation))
            Interlocked.Decrement(ref _count);
        return cancellation;
    }

    private void Refuse(ulong id, string message, RefusalKind kind = RefusalKind.Failed)
    {
        var answer = ReplyMapping.Write(new Refusal(kind, message));
        answer.Id = id;
        if (!Outgoing.TryPost(new() { Answer = answer }))
            _overwhelmed.TrySetResult();
    }
}
