using Orleans.Concurrency;
using Orleans.Placement;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Authentication;

namespace Pawl.Grains.Counters;

internal sealed record CounterRecord(ulong Highest);

/// <summary>Requests that come during one write share the next, so that hundreds of interfaces can fail over at once.</summary>
[Reentrant]
[PreferLocalPlacement]
[GrainType("counter")]
internal sealed class CounterGrain(Store store) : Grain, ICounterGrain
{
    /// <summary>A clock that is this many seconds ahead of the counter is wrong, and must not use up the numbers.</summary>
    private const uint TenYears = 315_576_000;

    private List<(ReservationRequest Request, TaskCompletionSource<Reservation> Reply)> _waiting = [];
    private bool _isWriting;
    private SequenceNumber _granted;

    public Task<Reservation> Reserve(ReservationRequest request)
    {
        var reply = new TaskCompletionSource<Reservation>();
        _waiting.Add((request, reply));
        if (!_isWriting)
            _ = Serve();
        return reply.Task;
    }

    private static Reservation Next(ReservationRequest request, SequenceNumber stored, ref SequenceNumber highest)
    {
        highest = request.Witnessed > highest ? request.Witnessed : highest;
        var isPlausible = highest == default || request.StartOver || request.UnixTime <= (ulong)highest.Counter + TenYears;
        var block =
            NumberBlock.After(highest, Math.Max(request.AtLeast, isPlausible ? request.UnixTime : 0), request.Count, request.StartOver);
        highest = block?.Last ?? highest;
        return new(block, RolledBack: request.Witnessed > stored);
    }

    private async Task Serve()
    {
        _isWriting = true;
        while (_waiting.Count > 0)
        {
            var batch = _waiting;
            _waiting = [];
            try
            {
                var reservations = await Advance(batch.ConvertAll(waiting => waiting.Request));
                for (var i = 0; i < batch.Count; i++)
                    batch[i].Reply.SetResult(reservations[i]);
            }
            catch (IOException failure)
            {
                batch.ForEach(waiting => waiting.Reply.SetException(failure));
            }
        }

        _isWriting = false;
    }

    private async Task<List<Reservation>> Advance(List<ReservationRequest> requests)
    {
        var record = new Record<CounterRecord>(store, "counter", this.GetPrimaryKeyString());
        while (true)
        {
            var stored = new SequenceNumber((await record.Read())?.Highest ?? 0);
            var highest = stored;
            var reservations = requests.ConvertAll(request =>
                Next(_granted > request.Witnessed ? request with { Witnessed = _granted } : request, stored, ref highest));
            if (!await record.TryWrite(new(highest.Value)))
                continue;

            // The store that confirms may be a replica that has just taken over without the write.
            if (store.Replicas is { } replicas && await replicas.Confirm() && !((await record.Read())?.Highest >= highest.Value))
                continue;

            _granted = highest;
            return reservations;
        }
    }
}
