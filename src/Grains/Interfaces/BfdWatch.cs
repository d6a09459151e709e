using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Bfd;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Interfaces;

namespace Pawl.Grains.Interfaces;

/// <summary>Tells the edge which BFD sessions an interface wants, and the interface how they stand.</summary>
/// <param name="changed">Called after each input to the interface.</param>
internal sealed class BfdWatch(InterfaceScope scope, BackgroundWork background, OspfInterface ospf, PortClaim claim, Action changed)
{
    private (BfdRequest Wanted, BackgroundWork Work)? _watch;
    private long _serial;
    private BfdView? _seen;

    /// <summary>Call it after each change of the settings or of a neighbor's state.</summary>
    public void Follow()
    {
        var wanted = ospf.State == InterfaceState.Down ? null : ospf.Bfd.Wanted(ospf.Spec);
        if (wanted == _watch?.Wanted)
            return;

        _watch?.Work.Dispose();
        _watch = null;
        if (wanted is null)
        {
            ForgetView();
            return;
        }

        var part = background.Part();
        _watch = (wanted, part);
        _ = part.Run(() => Watch(wanted, part));
    }

    private async Task Watch(BfdRequest wanted, BackgroundWork part)
    {
        // The answer may be ready at once, and the caller has not finished its turn.
        await Task.Yield();
        for (var failures = 0; !part.HasEnded;)
        {
            try
            {
                var view = await scope.Edge.Ask(new WatchBfd(claim, ++_serial, wanted, _seen?.Revision ?? 0), part.Ending);
                if (part.HasEnded)
                    return;
                _seen = view;
                failures = 0;
                Take(view.Sessions);
                changed();
            }
            catch (EdgeException failure) when (!part.HasEnded)
            {
                // The port's own requests deal with an edge that is away or has fenced this activation, and the router with one too old.
                ForgetView();
                var isRefused = failure is EdgeRefusedException { Kind: RefusalKind.Failed };
                await part.Delay(isRefused ? TimeLimits.EdgeAbsence : TimeLimits.BackOff(failures++));
            }
        }
    }

    /// <summary>The edge answers at once unless it is told its current revision, which also tells it that a failure was acted on.</summary>
    private void ForgetView()
    {
        if (_seen?.Sessions.Any(session => session.HasFailed) != true)
            _seen = null;
        Take([]);
    }

    private void Take(ValueList<BfdStatus> sessions)
    {
        ospf.TakeBfd(sessions);
        scope.Notes.Take(sessions, scope.Time.GetUtcNow());
        scope.Alarm(AlarmKind.BfdUnavailable, ospf.Bfd.Trouble is { } trouble ? $"BFD cannot run. {trouble}" : null);
    }
}
