using Pawl.Protocol.Flooding;
using Pawl.Protocol.Neighbors;

namespace Pawl.Protocol.Interfaces;

/// <summary>The batches that wait to leave an interface. They go one at a time, each as a <see cref="FloodRound"/>.</summary>
internal sealed class FloodQueue(InterfaceMachine machine, NeighborTable neighbors, Transmitter transmitter)
{
    private readonly Queue<FloodBatch> _waiting = [];
    private FloodRound? _round;

    public bool IsEmpty => _waiting.Count == 0 && _round is null;

    public void Add(FloodBatch batch) => _waiting.Enqueue(batch);

    /// <summary>The next neighbor to ask about a batch. A new round waits for the neighbors that are due for a call.</summary>
    /// <param name="separately">See <see cref="FloodRound"/>.</param>
    public (NeighborKey To, FloodBatch Batch)? NextToAsk(bool separately, Instant now)
    {
        while (_round is not null || (!neighbors.HasDue && _waiting.Count > 0))
        {
            _round ??= new(_waiting.Dequeue(), neighbors.AtLeast(NeighborState.Exchange).Select(neighbor => neighbor.Key), separately);
            if (_round.NextToAsk() is { } next)
                return (next, _round.Batch);
            _round.Finish(machine.State, machine.Designation, transmitter, now);
            _round = null;
        }

        return null;
    }

    public void Note(NeighborKey from, ValueList<bool> listed) => _round?.Note(from, listed);

    public void Clear()
    {
        _waiting.Clear();
        _round = null;
    }
}
