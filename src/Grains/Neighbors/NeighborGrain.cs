using Orleans.Placement;
using Pawl.Grains.Scheduling;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Grains.Neighbors;

/// <summary>
/// Holds a <see cref="Neighbor"/>, puts its queries to the router, and stores its replay marks. Its interface keeps its time.
/// </summary>
[PreferLocalPlacement]
[GrainType("neighbor")]
internal sealed class NeighborGrain : Grain, INeighborGrain, IDisposable
{
    private static readonly TimeSpan RecallPatience = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan FailoverPatience = TimeSpan.FromSeconds(30);

    private readonly TimeProvider _time;
    private readonly NeighborGrainKey _key;
    private readonly Record<MarksRecord> _record;
    private readonly IRouterGrain _router;
    private readonly Life _life;
    private readonly WriteBehind _saving;
    private Neighbor? _neighbor;
    private Task<MarksRecord?>? _recalling;
    private bool _hasMarks;
    private bool _isKeptAlive;
    private uint _bootCount;

    public NeighborGrain(Store store, TimeProvider time)
    {
        (_time, _key) = (time, NeighborGrainKey.Parse(this.GetPrimaryKeyString()));
        _record = new(store, "marks", _key.RecordName);
        _router = GrainFactory.GetGrain<IRouterGrain>(_key.Interface.Router);
        _life = new(time, _ => DeactivateOnIdle());
        _saving = new(_life, () => _record.Write(MarksRecord.Of(_neighbor!.Save()), _bootCount));
    }

    public async Task<NeighborReply> Call(NeighborCall call)
    {
        _bootCount = call.Context.Session.BootCount;
        var neighbor = _neighbor ??= new(_key.Neighbor, call.Context);

        // Without its marks a neighbor cannot tell a recording from a packet, so it hears nothing.
        if (!_hasMarks && (call.Context.Mode == AuthenticationMode.Extended || call.Command == NeighborCommand.ForgetMarks)
            && !await Recall(neighbor, mustSucceed: call.Resume is not null || call.Command == NeighborCommand.ForgetMarks))
        {
            call = call with { Packets = [] };
        }

        for (var query = neighbor.Begin(call, _time.Now()); query is not null;)
        {
            await Save(neighbor);
            var answer = await Ask(query);
            query = neighbor.Continue(answer, _time.Now());
        }

        var reply = neighbor.Finish(_time.Now());
        await Save(neighbor);
        if (_isKeptAlive != neighbor.State > NeighborState.Down)
            DelayDeactivation((_isKeptAlive = !_isKeptAlive) ? Timeout.InfiniteTimeSpan : TimeSpan.Zero);
        return reply;
    }

    public Task Rest()
    {
        DeactivateOnIdle();
        return _saving.Flush();
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await _saving.Flush();
        _life.Dispose();
    }

    public void Dispose() => _life.Dispose();

    private async Task<bool> Recall(Neighbor neighbor, bool mustSucceed)
    {
        var giveUpAt = _time.Now() + FailoverPatience;
        for (var failures = 0; ; failures++)
        {
            if (_recalling is null or { IsFaulted: true })
                _recalling = _record.Read();
            if (await _recalling.EndsWithin(RecallPatience, _time) && _recalling.Exception is null)
            {
                neighbor.Recall((await _recalling)?.ToMarks());
                return _hasMarks = true;
            }

            if (!mustSucceed)
                return false;
            if (_time.Now() > giveUpAt)
                throw new IOException("The replay marks cannot be read.");
            await _life.BackOff(failures);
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
    private async Task<DatabaseAnswer> Ask(DatabaseQuery query)
    {
        var giveUpAt = _time.Now() + FailoverPatience;
        for (var failures = 0; _time.Now() < giveUpAt; failures++)
        {
            try
            {
                if (await _router.Ask(query, _bootCount) is { } answer)
                    return answer;
            }
            catch (Exception failure) when (failure.IsPassing())
            {
                // Its silo has died, and another is about to activate it.
            }

            await _life.BackOff(Math.Min(failures, 2));
        }

        throw new IOException("The router does not answer.");
    }
}
