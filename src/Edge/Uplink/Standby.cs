using Pawl.Interfaces.Edges;

namespace Pawl.Edge.Uplink;

/// <summary>
/// Stands for an edge that may not start yet, since another of its name still runs. <see cref="Uplinks"/> opens its streams all the
/// same, and holds back only their greetings, which would displace the other's. Thread-safe.
/// </summary>
public sealed class Standby : IEdge
{
    private readonly TaskCompletionSource<IEdge> _edge = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _isAccepted;

    /// <summary>A silo has accepted this edge's certificate or token.</summary>
    public bool IsAccepted => _isAccepted;

    internal Task Ended => _edge.Task;

    /// <summary>Lets the greetings go.</summary>
    public void End(IEdge edge) => _edge.SetResult(edge);

    /// <summary>No call comes before a greeting, so this never waits.</summary>
    public Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation) => _edge.Task.Result.Call(request, cancellation);

    internal void NoteAccepted() => _isAccepted = true;
}
