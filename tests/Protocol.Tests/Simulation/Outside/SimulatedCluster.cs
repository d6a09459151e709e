using Pawl.Edge.Resuming;
using Pawl.Grains;
using Pawl.Grains.Counters;
using Pawl.Grains.Interfaces;
using Pawl.Grains.Neighbors;
using Pawl.Grains.Routers;
using Pawl.Grains.Storage;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>The shipped grains of one router, on a simulated Orleans and a simulated store.</summary>
internal sealed class SimulatedCluster
{
    private readonly SimulatedRouter _router;
    private readonly Timeline _time;
    private readonly Store _store;
    private readonly Roster _roster = new();
    private readonly List<RouterConfiguration> _applied = [];
    private Deployment _deployment;
    private Process? _caretaker;

    public SimulatedCluster(SimulatedRouter router)
    {
        _router = router;
        _time = router.Time;
        Store = new(_time);
        History = new();
        Runtime = new(_time, router.NewProcess, NewGrain);
        _store = new(Store, new(router.NewProcess(), Log<SiloAlarms>()));
        _deployment = NewDeployment();
        _time.Every(TimeLimits.RollCallInterval, CallRoll);
    }

    public SimulatedStore Store { get; }

    public SimulatedHistory History { get; }

    public GrainRuntime Runtime { get; }

    public void Start()
    {
        _deployment = NewDeployment();
        _caretaker = _router.NewProcess();
    }

    public void KillAll()
    {
        _caretaker?.Kill();
        Runtime.KillAll();
    }

    /// <summary>The simulator has configurations as values, so the text that a cluster stores is only their number.</summary>
    public ConfigurationSource SourceOf(RouterConfiguration configuration)
    {
        _applied.Add(configuration);
        return new("simulated", $"{_applied.Count - 1}", []);
    }

    /// <summary>Kills the silo of an activation. The others declare it dead after the outage.</summary>
    public void Kill(Activation? activation, TimeSpan outage)
    {
        if (activation is not { Silo: { IsAlive: true } silo })
            return;

        _time.Log(activation, $"killed, for {outage}");
        Runtime.Kill(silo, refusesCalls: _time.Chance(0.5));
        _time.After(Timeline.LongestHop + outage, () => DeclareDead(silo));
    }

    /// <summary>Freezes the silo of an activation, which is declared dead meanwhile. It runs on until it learns of that.</summary>
    public void FreezeUntilDeclaredDead(Activation? activation, TimeSpan verdict, TimeSpan frozen, TimeSpan unaware)
    {
        if (activation is not { Silo: var silo })
            return;

        _time.Log(activation, $"frozen for {frozen}, and declared dead after {verdict}");
        silo.Freeze(frozen);
        _time.After(verdict, () => DeclareDead(silo));
        _time.After(verdict + frozen + unaware, silo.Kill);
    }

    /// <summary>The directory forgets an activation that goes on running, so the next call makes a second.</summary>
    public void Duplicate(Activation? activation)
    {
        if (activation is null)
            return;

        _time.Log(activation, "forgotten by the directory");
        Runtime.Unregister(activation, activateElsewhere: false);
        CallRoll();
    }

    private void DeclareDead(Process silo)
    {
        Runtime.DeclareDead(silo);
        CallRoll();
    }

    private void CallRoll()
    {
        if (_caretaker is { } caretaker)
            caretaker.Start(() => RollCall.Wake(Runtime.Factory, _router.Key, caretaker, CancellationToken.None));
    }

    private Deployment NewDeployment() =>
        new((_, edge) => _router.Edge(edge), _router.IsClustered ? new(new(new byte[32]), Store, TimeLimits.DefaultLease) : null)
        {
            Recovery = _router.IsClustered ? null : new(_router.Edges[0].ResumeDisk, CheckpointFile.All(_router.Edges[0].ResumeDisk)),
            History = History,
            ReadConfiguration = (source, _) => new(_applied[int.Parse(source.Text, provider: null)], []),
        };

    private Grain NewGrain(Activation activation, IGrainContext context, IGrainRuntime runtime)
    {
        var silo = activation.Silo;
        return activation.Name.Contract.Name switch
        {
            nameof(IRouterGrain) => new RouterGrain(context, runtime, _deployment, _store, _roster, silo, Log<RouterGrain>()),
            nameof(IInterfaceGrain) => new InterfaceGrain(context, runtime, _deployment, _store, _roster, silo, Log<InterfaceGrain>()),
            nameof(INeighborGrain) => new NeighborGrain(context, runtime, _store, silo),
            nameof(ICounterGrain) => new CounterGrain(context, runtime, _store),
            var other => throw new NotSupportedException($"The simulator has no {other}."),
        };
    }

    private SimulatedLog<T> Log<T>() => new(_time, _router);
}
