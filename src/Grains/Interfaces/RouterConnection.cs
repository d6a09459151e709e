using Pawl.Grains.Scheduling;
using Pawl.Grains.Telemetry;
using Pawl.Protocol.Failover;
using static Pawl.Protocol.Failover.RouterJoin;

namespace Pawl.Grains.Interfaces;

/// <summary>Keeps an interface joined to its router, by carrying out the effects of a <see cref="RouterJoin"/>.</summary>
/// <param name="running">Gives null while the interface does not run.</param>
/// <param name="leave">Stops the interface and ends its activation.</param>
internal sealed class RouterConnection(
    InterfaceScope scope, BackgroundWork background, Func<RunningInterface?> running, Func<Task> leave)
{
    private readonly RouterJoin _join = new();

    public Guid Ticket => _join.Ticket;

    public bool IsJoined => _join.Current == State.Joined;

    public void Rejoin() => CarryOut(_join.Rejoin(Guid.NewGuid()));

    private void CarryOut(Effect[] effects)
    {
        foreach (var effect in effects)
        {
            switch (effect)
            {
                case Effect.SendJoin:
                    _ = background.Run(SendJoin);
                    break;
                case Effect.Wait:
                    _ = background.Run(Wait);
                    break;
                case Effect.Resynchronise:
                    scope.Logger.Resynchronising(scope.Label);
                    GrainMetrics.Resynchronisations.Add(1);
                    running()?.Ospf.Resynchronise();
                    break;
                case Effect.ReportAgain:
                    running()?.Joined();
                    break;
                case Effect.Leave:
                    _ = background.Run(leave);
                    break;
            }
        }
    }

    private async Task SendJoin()
    {
        JoinReply reply;
        try
        {
            reply = await scope.Router.Join(new(scope.Key.Name, Ticket, running()?.Progress) { Protocol = scope.Key.Protocol });
        }
        catch (Exception failure) when (failure.IsTransient())
        {
            // Its silo has died, and another is about to activate it.
            reply = JoinReply.Later;
        }

        CarryOut(_join.Answered(reply));
    }

    private async Task Wait()
    {
        await background.Delay(_join.Pause);
        CarryOut(_join.WaitEnded());
    }
}
