using System.Net;
using System.Reflection;
using Orleans.Concurrency;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>
/// One activation of a shipped grain, under Orleans's rules for reentrancy, deactivation and the collection of idle grains.
/// </summary>
internal sealed class Activation(GrainRuntime runtime, Timeline time, GrainName name, Process silo)
{
    private static readonly TimeSpan UsualCollectionAge = TimeSpan.FromMinutes(15);

    private readonly Queue<GrainCall> _waiting = [];
    private Phase _phase;
    private DeactivationReasonCode? _deactivationReason;
    private bool _isReentrant;
    private int _callsInProgress;
    private TimeSpan _idleSince = time.Now;
    private TimeSpan _keptUntil;

    private enum Phase
    {
        Activating,
        Active,
        Deactivating,
        Gone,
    }

    public GrainName Name => name;

    public Process Silo => silo;

    /// <summary>Null until its silo has got round to making it.</summary>
    public Grain? Grain { get; private set; }

    /// <summary>It takes up memory in a live silo.</summary>
    public bool Exists => silo.IsAlive && _phase != Phase.Gone;

    public void Activate(Func<IGrainContext, IGrainRuntime, Grain> create) => silo.Start(async () =>
    {
        Grain = create(Proxy.For<IGrainContext>(Answer), Proxy.For<IGrainRuntime>(Answer));
        _isReentrant = Grain.GetType().IsDefined(typeof(ReentrantAttribute));
        try
        {
            await Grain.OnActivateAsync(CancellationToken.None);
        }
        catch (Exception failure) when (failure is IOException or Grains.Scheduling.SupersededException)
        {
            while (_waiting.TryDequeue(out var call))
                runtime.Reply(call, Task.FromException(failure));
            End();
            return;
        }

        _phase = Phase.Active;
        Advance();
    });

    public void Receive(GrainCall call) => silo.Start(() =>
    {
        _waiting.Enqueue(call);
        Advance();
    });

    public void CollectIfIdle()
    {
        if (_phase != Phase.Active || _callsInProgress > 0 || time.Now < _keptUntil)
            return;
        var age = Grain!.GetType().GetCustomAttribute<CollectionAgeLimitAttribute>()?.AgeLimit ?? UsualCollectionAge;
        if (time.Now - _idleSince >= age)
            Deactivate(DeactivationReasonCode.ActivationIdle);
    }

    public override string ToString() => name.ToString();

    /// <summary>The members of <see cref="IGrainContext"/> and <see cref="IGrainRuntime"/> that Pawl's grains use.</summary>
    private object? Answer(MethodInfo method, object?[] arguments)
    {
        switch (method.Name)
        {
            case "get_GrainId":
                return GrainId.Create(name.Contract.Name, name.Key);
            case "get_Address":
                return new GrainAddress { SiloAddress = SiloAddress.New(IPAddress.Loopback, 1, 1) };
            case "get_GrainFactory":
                return runtime.Factory;
            case nameof(IGrainRuntime.DelayDeactivation):
                var delay = (TimeSpan)arguments[1]!;
                _keptUntil = delay == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : time.Now + delay;
                return null;
            case nameof(IGrainRuntime.DeactivateOnIdle):
                Deactivate(DeactivationReasonCode.ApplicationRequested);
                return null;
            case nameof(IGrainContext.Migrate):
                Deactivate(DeactivationReasonCode.Migrating);
                return null;
            default:
                throw new NotSupportedException($"The simulated Orleans has no {method.Name}.");
        }
    }

    private void Deactivate(DeactivationReasonCode reason)
    {
        _deactivationReason ??= reason;
        silo.Start(Advance);
    }

    /// <summary>A deactivation lets no new call in, and waits for those in progress.</summary>
    private void Advance()
    {
        while (_phase == Phase.Gone && _waiting.TryDequeue(out var late))
            runtime.Send(late);
        if (_phase != Phase.Active)
            return;

        if (_deactivationReason is { } reason)
        {
            if (_callsInProgress > 0)
                return;
            _phase = Phase.Deactivating;
            silo.Start(async () =>
            {
                await Grain!.OnDeactivateAsync(new(reason, ""), CancellationToken.None);
                End();
            });
            return;
        }

        while ((_isReentrant || _callsInProgress == 0) && _waiting.TryDequeue(out var call))
        {
            if (time.Now >= call.ExpiresAt)
                continue;
            _callsInProgress++;
            silo.Start(() => Serve(call));
        }
    }

    private async Task Serve(GrainCall call)
    {
        Task outcome;
        try
        {
            outcome = (Task)call.Method.Invoke(Grain, BindingFlags.DoNotWrapExceptions, null, call.Arguments, null)!;
        }
        catch (IOException failure)
        {
            outcome = Task.FromException(failure);
        }

        await outcome.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        _callsInProgress--;
        _idleSince = time.Now;
        runtime.Reply(call, outcome);
        Advance();
    }

    private void End()
    {
        (Grain as IDisposable)?.Dispose();
        _phase = Phase.Gone;
        runtime.Unregister(this, activateElsewhere: _deactivationReason == DeactivationReasonCode.Migrating);
        Advance();
    }
}
