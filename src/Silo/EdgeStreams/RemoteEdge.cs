using System.Net;
using Google.Protobuf;
using Pawl.Interfaces.Edges;
using Pawl.Transport.Wire;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Silo.EdgeStreams;

/// <summary>The silo's end of one stream: numbers the calls, and matches the answers to them.</summary>
/// <param name="port">The port on which silos listen for edges.</param>
internal sealed class RemoteEdge(ConnectedEdge description, int port) : IEdge
{
    private readonly Lock _lock = new();
    private readonly Dictionary<ulong, TaskCompletionSource<EdgeReply?>> _waiting = [];
    private readonly TaskCompletionSource<string> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ulong _lastId;

    public ConnectedEdge Description => description;

    public FrameQueue<Proto.SiloFrame> Outgoing { get; } = new();

    /// <summary>Completes when the stream has ended, with the reason.</summary>
    public Task<string> Ended => _ended.Task;

    public async Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var call = RequestMapping.Write(request);
        var answer = new TaskCompletionSource<EdgeReply?>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            if (Ended.IsCompleted)
                throw Unavailable();
            if (_waiting.Count >= EdgeProtocol.MaxCalls)
            {
                StreamMetrics.Overflows.Add(1);
                return new Refusal(RefusalKind.Failed, $"Edge {description.Name} has {EdgeProtocol.MaxCalls} unanswered calls already.");
            }

            call.Id = ++_lastId;
            if (!Outgoing.TryPost(new() { Call = call }))
                return new Refusal(RefusalKind.Failed, $"The stream to edge {description.Name} has no room for the request.");
            _waiting.Add(call.Id, answer);
        }

        return await Await(call.Id, answer.Task, cancellation).ConfigureAwait(false);
    }

    /// <exception cref="InvalidDataException">The frame violates the edge protocol.</exception>
    public void Take(Proto.EdgeFrame frame)
    {
        Checked.Require(frame.Answer is not null, "a frame that is no answer");
        var reply = ReplyMapping.Read(frame.Answer);
        lock (_lock)
        {
            Checked.Require(frame.Answer.Id > 0 && frame.Answer.Id <= _lastId, "an answer to a call that was never made");

            // An answer may name no pending call: the call's cancellation and its answer can cross on the wire.
            if (_waiting.Remove(frame.Answer.Id, out var waiting))
                waiting.SetResult(reply);
        }
    }

    public void Announce(IEnumerable<IPAddress> silos) => Post(new()
    {
        Silos = new() { Addresses = { silos.Select(silo => ByteString.CopyFrom(silo.GetAddressBytes())) }, Port = (uint)port },
    });

    /// <summary>Fails every pending and future call. If it is called again, the first reason is kept.</summary>
    public void End(string reason)
    {
        lock (_lock)
        {
            _ended.TrySetResult(reason);
            foreach (var waiting in _waiting.Values)
                waiting.SetResult(null);
            _waiting.Clear();
        }
    }

    private async Task<EdgeReply> Await(ulong id, Task<EdgeReply?> answer, CancellationToken cancellation)
    {
        // The cancellation is queued inside the callback, so it reaches the edge before any call that the cancelling code makes next.
        using var registration = cancellation.Register(() =>
        {
            lock (_lock)
            {
                if (!_waiting.Remove(id, out var waiting))
                    return;
                Post(new() { Cancel = id });
                waiting.SetCanceled(cancellation);
            }
        });
        return await answer.ConfigureAwait(false) ?? throw Unavailable();
    }

    private void Post(Proto.SiloFrame frame)
    {
        if (!Outgoing.TryPost(frame))
            End("the edge does not read what it is sent");
    }

    private EdgeUnavailableException Unavailable() => new($"The stream to edge {description.Name} has ended: {Ended.Result}.");
}
