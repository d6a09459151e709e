using Orleans.Placement;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Neighbors;

namespace Pawl.Grains.Neighbors;

/// <summary>
/// Holds a <see cref="Neighbor"/>, puts its queries to the router, and stores its replay marks. It has no timer: its interface calls it
/// when one is due.
/// </summary>
[PreferLocalPlacement]
[GrainType("neighbor")]
[CollectionAgeLimit(Minutes = TimeLimits.IdleGrainMinutes)]
internal sealed class NeighborGrain : Grain, INeighborGrain, IDisposable
{
    private readonly TimeProvider _time;
    private readonly NeighborGrainKey _key;
    private readonly Record<MarksRecord> _record;
    private readonly IRouterGrain _router;
    private readonly BackgroundWork _background;
    private readonly WriteBehind _saving;
    private Neighbor? _neighbor;
    private NeighborContext? _context;
    private Task<MarksRecord?>? _reading;
    private bool _hasMarks;
    private Instant _keptUntil = Instant.LongAgo;

    public NeighborGrain(IGrainContext context, IGrainRuntime runtime, Store store, TimeProvider time)
        : base(context, runtime)
    {
        _time = time;
        _key = NeighborGrainKey.Parse(this.GetPrimaryKeyString());
        _record = new(store, "marks", _key.RecordName);
        _router = GrainFactory.GetGrain<IRouterGrain>(_key.Interface.Router);
        _background = new(time, onFailure: _ => DeactivateOnIdle());
        _saving = new(_background, WriteMarks);
    }

    public async Task<NeighborReply> Call(NeighborCall call)
    {
        _context = call.Context;
        _neighbor ??= new(_key.Neighbor, call.Context);

        var mustHaveMarks = call.Resume is not null || call.Command == NeighborCommand.ForgetMarks;
        if (!_hasMarks && call.NeedsMarks && !await ReadMarks(_neighbor, mustSucceed: mustHaveMarks))
            call = call.WithoutExtendedPackets();

        for (var query = _neighbor.Begin(call, _time.Now()); query is not null;)
        {
            await Save(_neighbor);
            var answer = await Ask(query, call.Context.Session.BootCount);
            query = _neighbor.Continue(answer, _time.Now());
        }

        var reply = _neighbor.Finish(_time.Now());
        await Save(_neighbor);
        if (_neighbor.State > NeighborState.Down)
            StayFor(reply.WakeIn ?? TimeSpan.Zero);
        else
            AllowCollection();
        return reply;
    }

    public Task SaveAndEnd()
    {
        DeactivateOnIdle();
        return _saving.Flush();
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await _saving.Flush();
        _background.Dispose();
    }

    public void Dispose() => _background.Dispose();

    /// <summary>It stays until well after its next call is due, and never for good: its interface may end without a word.</summary>
    private void StayFor(TimeSpan untilNextCall)
    {
        var needed = untilNextCall + TimeLimits.OrphanedNeighbor;
        if (_keptUntil >= _time.Now() + needed)
            return;

        // A minute more spares a call to Orleans for each packet.
        var length = needed + TimeSpan.FromMinutes(1);
        _keptUntil = _time.Now() + length;
        DelayDeactivation(length);
    }

    private void AllowCollection()
    {
        if (_keptUntil == Instant.LongAgo)
            return;
        _keptUntil = Instant.LongAgo;
        DelayDeactivation(TimeSpan.Zero);
    }

    private async Task WriteMarks()
    {
        var (router, bootCount) = (_context!.Interface.RouterId, _context.Session.BootCount);
        try
        {
            var marks = MarksRecord.Of(_neighbor!.Save()) with { Writer = router };
            await _record.Write(marks, bootCount, isComparable: stored => stored.Writer == router);
        }
        catch (IOException)
        {
            // Marks that the store lacks must not be collected with the grain.
            StayFor(TimeSpan.Zero);
            throw;
        }
    }

    private async Task<bool> ReadMarks(Neighbor neighbor, bool mustSucceed)
    {
        var giveUpAt = _time.Now() + TimeLimits.RouterWait;
        for (var failures = 0; ; failures++)
        {
            if (_reading is null or { IsFaulted: true })
                _reading = _record.Read();
            if (await _reading.EndsWithin(TimeLimits.StoreWait, _time) && _reading.Exception is null)
            {
                neighbor.Recall((await _reading)?.ToMarks());
                _hasMarks = true;
                return true;
            }

            if (!mustSucceed)
                return false;
            if (_time.Now() > giveUpAt)
                throw new IOException("The replay marks cannot be read.");
            await _background.BackOff(failures);
        }
    }

    private Task Save(Neighbor neighbor)
    {
        if (neighbor.Unsaved == Urgency.Now)
            return _saving.Now();
        if (neighbor.Unsaved == Urgency.Soon)
            _saving.Soon();
        return Task.CompletedTask;
    }

    /// <summary>A query can be put twice: the second time its LSAs are duplicates.</summary>
    private async Task<DatabaseAnswer> Ask(DatabaseQuery query, uint bootCount)
    {
        var giveUpAt = _time.Now() + TimeLimits.RouterWait;
        for (var failures = 0; _time.Now() < giveUpAt; failures++)
        {
            try
            {
                if (await _router.Ask(query, bootCount) is { } answer)
                    return answer;
            }
            catch (Exception failure) when (failure.IsTransient())
            {
                // Its silo has died, and another is about to activate it.
            }

            await _background.BackOff(Math.Min(failures, 2));
        }

        throw new IOException("The router does not answer.");
    }
}
