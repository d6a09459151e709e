using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Grains.Interfaces;

/// <summary>Fetches an interface's sequence numbers from the store, ahead of need.</summary>
/// <param name="witnessed">What the edge knew to be granted when this activation began.</param>
internal sealed class NumberSupply(InterfaceScope scope, RouterId router, HighWaterMarks witnessed)
{
    private const uint RunningOutAt = 0xF000_0000;

    private Pump? _refilling;
    private Task _turn = Task.CompletedTask;
    private bool _isExhausted;
    private bool _mustReportRollback;

    /// <summary>The highest numbers granted so far, for the edge to witness.</summary>
    public HighWaterMarks Granted { get; private set; } = witnessed;

    private string Remedy => $"Change its keys and run `pawl clear sequence {scope.Key.Name}`, or move to `mode: extended`.";

    public async Task<uint> NextBootCount()
    {
        var atLeast = scope.Deployment.Recovery?.Handover?.FirstBootCount ?? 0;
        var block = await Reserve(router.ToString(), new(new(Granted.BootCount), Count: 1, atLeast))
            ?? throw new IOException($"Router ID {router} has used up its boot counts. Give the router another ID, and new keys.");
        Granted = Granted with { BootCount = block.First.Counter };
        return block.First.Counter;
    }

    /// <summary>Starts a refill if one is due. It waits, briefly, only if no number is left.</summary>
    public Task Provide(OspfInterface ospf, BackgroundWork background)
    {
        if (!NeedsMore(ospf))
            return Task.CompletedTask;
        _refilling ??= new(background, () => Refill(ospf, background));
        var refilled = _refilling.Drain();
        return ospf.Numbers.Left == 0 ? refilled.EndsWithin(TimeLimits.NumbersWait, scope.Time) : Task.CompletedTask;
    }

    public Task StartOver(OspfInterface ospf) => ReserveInTurn(ospf, startOver: true);

    private bool NeedsMore(OspfInterface ospf)
    {
        var mode = ospf.WireMode;
        var isEnding = mode == AuthenticationMode.Cryptographic && Granted.Cryptographic.Counter >= RunningOutAt;
        if (isEnding || scope.Alarms.Any)
        {
            var isSilent = isEnding && _isExhausted && ospf.Numbers.Left == 0;
            scope.Alarm(
                AlarmKind.SequenceExhausted, isSilent ? $"its 32-bit sequence numbers are used up, so it is silent. {Remedy}" : null);
            scope.Alarm(
                AlarmKind.SequenceRunningOut, isEnding && !isSilent ? $"its 32-bit sequence numbers are running out. {Remedy}" : null);
        }

        return ospf.Numbers.RunsLow && (mode == AuthenticationMode.Extended || (mode == AuthenticationMode.Cryptographic && !_isExhausted));
    }

    private async Task Refill(OspfInterface ospf, BackgroundWork background)
    {
        for (var failures = 0; NeedsMore(ospf); failures++)
        {
            try
            {
                if (ospf.WireMode == AuthenticationMode.Extended)
                    ospf.ExtendedNumbers.Grant(NumberBlock.OfBoot(await NextBootCount()));
                else
                    await ReserveInTurn(ospf, startOver: false);
            }
            catch (Exception failure) when (failure.IsTransient())
            {
                if (ospf.Numbers.Left == 0)
                    scope.Alarm(AlarmKind.StoreUnavailable, $"it is silent, because it has no sequence numbers. {failure.Explain()}");
                await background.BackOff(failures);
            }
        }

        scope.Alarm(AlarmKind.StoreUnavailable, null);
    }

    /// <summary>Blocks must be granted in the order of their reservations.</summary>
    private Task ReserveInTurn(OspfInterface ospf, bool startOver)
    {
        _turn = ReserveBlock(ospf, startOver, after: _turn);
        return _turn;
    }

    private async Task ReserveBlock(OspfInterface ospf, bool startOver, Task after)
    {
        await after.EndsWithin(Timeout.InfiniteTimeSpan, scope.Time);
        var isFirst = ospf.CryptographicNumbers.Limit == default;
        var first = Math.Max(scope.Deployment.FirstCounter, scope.Deployment.Recovery?.Handover?.FirstCounter ?? 0);
        var request = new ReservationRequest(
            Granted.Cryptographic,
            SendSequence.BlockSize,
            AtLeast: isFirst && !startOver ? Math.Max(first, Granted.CryptographicFloor + 1) : 0,
            UnixTime: isFirst || startOver ? (uint)Math.Clamp(scope.Time.GetUtcNow().ToUnixTimeSeconds(), 0, RunningOutAt) : 0,
            startOver);
        var block = await Reserve($"{router}/{scope.Key.Name.Edge}/{scope.Key.Name.Link}", request);
        _isExhausted = block is null;
        Granted = Granted with { Cryptographic = block?.Last ?? SequenceNumber.Of(Granted.Cryptographic.BootCount, uint.MaxValue) };
        if (block is { } granted)
            ospf.CryptographicNumbers.Grant(granted);
    }

    private async Task<NumberBlock?> Reserve(string key, ReservationRequest request)
    {
        var counter = scope.Grains.GetGrain<ICounterGrain>(key);
        var reservation = await counter.Reserve(request with { HaltIfRolledBack = true });

        // A counter of release 0.1.0 does not halt. It shows the rollback only once, so the news must outlast a failure to pass it on.
        _mustReportRollback |= reservation.RolledBack;
        if (_mustReportRollback)
            await scope.Router.StoreRolledBack();
        _mustReportRollback = false;
        return reservation is { RolledBack: true, Block: null } ? (await counter.Reserve(request)).Block : reservation.Block;
    }
}
