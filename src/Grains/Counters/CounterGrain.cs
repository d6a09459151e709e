using Orleans.Concurrency;
using Orleans.Placement;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Failover;
using static Pawl.Protocol.Failover.DurableCounter;

namespace Pawl.Grains.Counters;

internal sealed record CounterRecord(ulong Highest);

/// <summary>Carries out the effects of a <see cref="DurableCounter"/> in the store.</summary>
[Reentrant]
[PreferLocalPlacement]
[GrainType("counter")]
[CollectionAgeLimit(Minutes = TimeLimits.IdleGrainMinutes)]
internal sealed class CounterGrain : Grain, ICounterGrain
{
    private readonly DurableCounter _counter = new();
    private readonly Queue<TaskCompletionSource<Reservation>> _callers = [];
    private readonly Store _store;
    private readonly Record<CounterRecord> _record;

    public CounterGrain(IGrainContext context, IGrainRuntime runtime, Store store)
        : base(context, runtime)
    {
        _store = store;
        _record = new(store, "counter", this.GetPrimaryKeyString());
    }

    public Task<Reservation> Reserve(ReservationRequest request)
    {
        var reply = new TaskCompletionSource<Reservation>();
        _callers.Enqueue(reply);
        Raise(new Requested(request));
        return reply.Task;
    }

    private void Raise(Event happened)
    {
        foreach (var effect in _counter.Handle(happened))
        {
            switch (effect)
            {
                case Command command:
                    _ = CarryOut(command);
                    break;
                case Answer answer:
                    foreach (var reservation in answer.Reservations)
                        _callers.Dequeue().SetResult(reservation);
                    break;
                case Refuse refusal:
                    for (var i = 0; i < refusal.Count; i++)
                        _callers.Dequeue().SetException(new IOException(refusal.Reason));
                    break;
            }
        }
    }

    private async Task CarryOut(Command command)
    {
        Event outcome;
        try
        {
            outcome = command switch
            {
                Read => new WasRead(new((await _record.Read())?.Highest ?? 0)),
                Write write => await _record.TryWrite(new(write.Highest.Value)) ? new WasWritten() : new WasChangedByAnother(),
                _ => new WasReplicated(HasReplicas: _store.Replicas is { } replicas && await replicas.Confirm()),
            };
        }
        catch (IOException failure)
        {
            outcome = new StoreFailed(failure.Message);
        }

        Raise(outcome);
    }
}
