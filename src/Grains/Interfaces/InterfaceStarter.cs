using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Failover;
using static Pawl.Protocol.Failover.InterfaceLifecycle;

namespace Pawl.Grains.Interfaces;

/// <summary>Carries out the steps by which an interface starts, at its edge and in the store.</summary>
internal sealed class InterfaceStarter(InterfaceScope scope, BackgroundWork background)
{
    private NumberSupply? _numbers;

    public CheckpointRecord Checkpoint { get; } = new(scope.Store, scope.Key, scope.Time);

    /// <summary>For the router ID whose witness was read last.</summary>
    public NumberSupply Numbers => _numbers ?? throw new InvalidOperationException("The witness has not been read.");

    /// <summary>Returns the event that the step ends in.</summary>
    public async Task<Event> CarryOut(Step step)
    {
        try
        {
            return await Try(step);
        }
        catch (Exception failure) when (failure.IsTransient())
        {
            var cause = failure switch
            {
                IOException => FailureCause.Store,
                EdgeRefusedException => FailureCause.EdgeRefused,
                _ => FailureCause.Unreachable,
            };
            return new StepFailed(cause, failure.Explain());
        }
    }

    private async Task<Event> Try(Step step)
    {
        switch (step)
        {
            case ReadWitness(var router):
                var question = new GetHighWaterMarks(router, scope.Key.Name.Link) { Protocol = scope.Key.Protocol };
                _numbers = new(scope, router, await scope.Edge.Ask(question, background.Ending));
                return new WitnessRead();
            case ReserveBootCount:
                return new BootCountGranted(await Numbers.NextBootCount());
            case AttachPort(var identity, var bootCount):
                var port = await scope.Edge.Ask(new Attach(scope.Claim(identity, bootCount), identity.LinkIndex), background.Ending);
                return new PortAttached(port.Checkpoint, port.IsRepeat);
            case TakeStoredCheckpoint(var maxAge):
                return new CheckpointRead(await Checkpoint.Take(TimeSpan.FromSeconds(maxAge)));
            case DetachPort(var identity, var bootCount):
                await scope.Edge.Ask(new Detach(scope.Claim(identity, bootCount)), background.Ending);
                return new PortDetached();
            case Wait(var length):
                await background.Delay(length);
                return new WaitEnded();
            default:
                throw new ArgumentOutOfRangeException(nameof(step));
        }
    }
}
