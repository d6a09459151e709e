using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.Routers;

/// <summary>
/// A router's way to one interface grain: one batch of orders in flight, under the ticket that the interface joined with.
/// </summary>
internal sealed class InterfaceOutbox
{
    private static readonly InterfaceOrders Nothing = new(Stop: false, Spec: null, Flood: null);

    private readonly Life _life;
    private readonly Router _router;
    private readonly InterfaceName _name;
    private readonly IInterfaceGrain _grain;
    private readonly JournalWriter? _journal;
    private readonly Pump _sending;
    private Guid _ticket;
    private (RouterId Router, uint BootCount) _newest;
    private bool _mustAnswer;
    private TaskCompletionSource _joined = new();

    public InterfaceOutbox(Life life, Router router, InterfaceName name, IInterfaceGrain grain, JournalWriter? journal)
    {
        (_life, _router, _name, _grain, _journal) = (life, router, name, grain, journal);
        (_sending, IdleSince) = (new(life, SendAll), life.Now);
    }

    public bool IsSending => _sending.IsRunning;

    /// <summary>Since when no activation has said that it runs the interface; never, while one does.</summary>
    public Instant IdleSince { get; private set; }

    /// <summary>Whether a report or a query comes from the activation that joined last.</summary>
    public bool Hears(uint bootCount) => IdleSince == Instant.Never && _newest.BootCount == bootCount;

    public void Kick() => _sending.Kick();

    /// <summary>Calls the interface even if there are no orders, which activates it if its silo has died.</summary>
    public void CallRoll()
    {
        // Orders that followed a moving interface to a silo that then died get no answer for a minute. This call goes past them.
        if (IsSending)
            _grain.Order(Guid.NewGuid(), Nothing).Ignore();
        _mustAnswer = true;
        Kick();
    }

    public JoinReply Join(JoinRequest request)
    {
        var vouched = true;
        if (request.Standing is var (bootCount, report, seen, continues))
        {
            if (report.Identity.RouterId == _newest.Router && bootCount < _newest.BootCount)
                return JoinReply.Unwanted;
            (_newest, IdleSince) = ((report.Identity.RouterId, bootCount), Instant.Never);
            vouched = _router.Rejoin(report, seen, continues, _life.Now);
        }
        else
        {
            IdleSince = Instant.Earliest(IdleSince, _life.Now);
            _router.RepeatOrders(_name);
        }

        var joined = _joined;
        (_ticket, _joined) = (request.Ticket, new(TaskCreationOptions.RunContinuationsAsynchronously));
        joined.SetResult();
        return vouched ? JoinReply.Joined : JoinReply.Resynchronise;
    }

    private async Task SendAll()
    {
        for (var failures = 0; !_life.HasEnded;)
        {
            var (ticket, joined) = (_ticket, _joined.Task);
            var due = ticket == Guid.Empty ? Nothing : _router.TakeOrders(_name, _life.Now);
            if ((due ?? (_mustAnswer || failures > 0 ? Nothing : null)) is not { } orders)
                return;

            _mustAnswer = false;
            var sending = Send(ticket, orders);
            if (await Task.WhenAny(sending, joined) == sending && await sending)
            {
                failures = 0;
                continue;
            }

            // The join of an activation that has ended can overtake its successor's. No ticket asks whoever is there to join.
            if (failures >= 2 && ticket == _ticket)
                _ticket = Guid.Empty;

            // A join repeats the spec and the floods by itself, but not a stop.
            _router.RepeatOrders(_name, orders);
            await Task.WhenAny(joined, _life.BackOff(2 + failures++));
        }
    }

    private async Task<bool> Send(Guid ticket, InterfaceOrders orders)
    {
        // A flood is what acknowledges an LSA to its sender.
        if (orders.Flood is not null && _journal is not null)
            await _journal.CatchUp();
        try
        {
            return await _grain.Order(ticket, orders);
        }
        catch (Exception failure) when (failure.IsPassing())
        {
            return false;
        }
    }
}
