using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Failover;

namespace Pawl.Grains.Routers;

/// <summary>A router's way to one interface grain. It sends the orders that a <see cref="JoinedInterface"/> asks for.</summary>
internal sealed class InterfaceOutbox
{
    private readonly BackgroundWork _background;
    private readonly IInterfaceGrain _grain;
    private readonly JournalWriter? _journal;
    private readonly Pump _sending;
    private TaskCompletionSource _nextJoin = new();

    public InterfaceOutbox(BackgroundWork background, JoinedInterface joined, IInterfaceGrain grain, JournalWriter? journal)
    {
        _background = background;
        _grain = grain;
        _journal = journal;
        _sending = new(background, SendAll);
        Interface = joined;
    }

    public JoinedInterface Interface { get; }

    public bool IsSending => _sending.IsRunning;

    public void Kick() => _sending.Kick();

    /// <inheritdoc cref="JoinedInterface.CallRoll"/>
    public void CallRoll()
    {
        // Orders that followed a moving interface to a silo that then died get no answer for a minute. This call goes past them.
        if (IsSending)
            _grain.Order(Guid.NewGuid(), JoinedInterface.NoOrders).Ignore();
        Interface.CallRoll();
        Kick();
    }

    /// <summary>Ends the grain of a link that is gone. If the call is lost, Orleans collects that grain when it has been idle.</summary>
    public void Dismiss()
    {
        if (Interface.Ticket != Guid.Empty)
            _grain.Order(Interface.Ticket, new(Stop: true, Spec: null, Flood: null) { IsLinkGone = true }).Ignore();
    }

    public JoinReply Join(JoinRequest request)
    {
        var reply = Interface.Join(request.Ticket, request.Progress, _background.Now);
        if (reply != JoinReply.Unwanted)
        {
            // Orders under the old ticket are given up, in a turn of their own.
            _background.Post(_nextJoin.SetResult);
            _nextJoin = new();
        }

        return reply;
    }

    private async Task SendAll()
    {
        while (!_background.HasEnded && Interface.Next(_background.Now) is { } orders)
        {
            var joined = _nextJoin.Task;
            var sending = Send(orders);
            if (await Task.WhenAny(sending, joined) == sending && await sending)
                Interface.Delivered();
            else
                await Task.WhenAny(joined, _background.Delay(Interface.NotDelivered(orders)));
        }
    }

    private async Task<bool> Send(AddressedOrders addressed)
    {
        // A flood is what acknowledges an LSA to its sender.
        if (addressed.Orders.Flood is not null && _journal is not null)
            await _journal.CatchUp();
        try
        {
            return await _grain.Order(addressed.Ticket, addressed.Orders);
        }
        catch (Exception failure) when (failure.IsTransient())
        {
            return false;
        }
    }
}
