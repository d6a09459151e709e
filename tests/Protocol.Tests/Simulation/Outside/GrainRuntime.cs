using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>
/// Takes Orleans's place: a directory, calls that can be late or lost, and silos that can die. Each activation gets a silo of its own,
/// so that any set of grains can be lost together. A neighbor lives on its interface's silo, as it does under Orleans.
/// </summary>
internal sealed class GrainRuntime
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan CollectionInterval = TimeSpan.FromMinutes(1);

    private readonly Timeline _time;
    private readonly Func<Process> _newSilo;
    private readonly Func<Activation, IGrainContext, IGrainRuntime, Grain> _newGrain;
    private readonly Dictionary<GrainName, Activation> _directory = [];
    private readonly List<Activation> _activations = [];
    private readonly List<GrainCall> _unanswered = [];
    private readonly HashSet<Process> _refusing = [];

    public GrainRuntime(Timeline time, Func<Process> newSilo, Func<Activation, IGrainContext, IGrainRuntime, Grain> newGrain)
    {
        _time = time;
        _newSilo = newSilo;
        _newGrain = newGrain;
        Factory = Proxy.For<IGrainFactory>((method, arguments) => Reference(new(method.ReturnType, (string)arguments[0]!)));
        time.Every(SweepInterval, ExpireCalls);
        time.Every(CollectionInterval, CollectIdleGrains);
    }

    /// <summary>A grain has finished a call. The task has its outcome.</summary>
    public event Action<GrainCall, Task>? Served;

    /// <summary>The directory no longer names this activation.</summary>
    public event Action<Activation>? Unregistered;

    public IGrainFactory Factory { get; }

    /// <summary>The share of calls between silos that arrive seconds late, and of replies that never do.</summary>
    public double Loss { get; set; }

    /// <summary>Also those that the directory has forgotten.</summary>
    public IEnumerable<Activation> Activations => _activations.Where(activation => activation.Exists);

    public Activation? Find<T>(string key) => _directory.GetValueOrDefault(new(typeof(T), key));

    /// <param name="refusesCalls">Its host is up and says so, so calls fail at once. Otherwise they get no answer.</param>
    public void Kill(Process silo, bool refusesCalls)
    {
        silo.Kill();
        if (refusesCalls)
            _refusing.Add(silo);
    }

    /// <summary>Its grains may be activated elsewhere from now on, whether or not it still runs them.</summary>
    public void DeclareDead(Process silo)
    {
        _refusing.Remove(silo);
        foreach (var activation in _directory.Values.Where(activation => activation.Silo == silo).ToList())
            Unregister(activation, activateElsewhere: false);
        foreach (var call in _unanswered.FindAll(call => call.SentTo?.Silo == silo && !IsLocal(call)))
            call.Fail(new SiloUnavailableException("The silo was declared dead."));
    }

    public void KillAll()
    {
        foreach (var silo in _activations.Select(activation => activation.Silo).Distinct().ToList())
        {
            silo.Kill();
            DeclareDead(silo);
        }

        foreach (var call in _unanswered)
            call.Fail(new SiloUnavailableException("The cluster is gone."));
    }

    public void Unregister(Activation activation, bool activateElsewhere)
    {
        if (_directory.GetValueOrDefault(activation.Name) != activation)
            return;

        _directory.Remove(activation.Name);
        Unregistered?.Invoke(activation);
        if (activateElsewhere)
            Activate(activation.Name, _newSilo());
    }

    public void Send(GrainCall call)
    {
        if (IsLocal(call) && Process.Current is { } caller)
        {
            Deliver(call, Local(call.Target, caller));
            return;
        }

        _time.After(_time.Chance(Loss) ? _time.Seconds(0, 8) : _time.Hop(), () =>
        {
            if (!call.Reply.IsCompleted)
                Deliver(call, _directory.GetValueOrDefault(call.Target) ?? Activate(call.Target, _newSilo()));
        });
    }

    public void Reply(GrainCall call, Task outcome)
    {
        if (outcome.Exception?.InnerException is { } failure and not (IOException or SupersededException) && !failure.IsUnreachable())
            _time.Fail(failure);
        Served?.Invoke(call, outcome);
        if (IsLocal(call))
            _time.Next(() => call.Complete(outcome));
        else if (!_time.Chance(Loss))
            _time.After(_time.Hop(), () => call.Complete(outcome));
    }

    private static bool IsLocal(GrainCall call) => call.Target.Contract == typeof(INeighborGrain);

    private object Reference(GrainName name) => Proxy.For(name.Contract, (method, arguments) =>
    {
        var call = GrainCall.Of(name, method, arguments, _time.Now);
        _unanswered.Add(call);
        Send(call);
        return call.Reply;
    });

    /// <summary>A silo that was declared dead goes on using the activations that it has.</summary>
    private Activation Local(GrainName name, Process silo) =>
        _directory.GetValueOrDefault(name) ?? _activations.Find(known => known.Name == name && known.Exists) ?? Activate(name, silo);

    private void Deliver(GrainCall call, Activation activation)
    {
        call.SentTo = activation;
        if (_refusing.Contains(activation.Silo))
            _time.After(_time.Hop(), () => call.Fail(new SiloUnavailableException("The connection was refused.")));
        else
            activation.Receive(call);
    }

    private Activation Activate(GrainName name, Process silo)
    {
        var activation = new Activation(this, _time, name, silo);
        _directory[name] = activation;
        _activations.Add(activation);
        activation.Activate((context, runtime) => _newGrain(activation, context, runtime));
        return activation;
    }

    private void ExpireCalls()
    {
        _unanswered.RemoveAll(call => call.Reply.IsCompleted);
        foreach (var call in _unanswered.FindAll(call => call.ExpiresAt <= _time.Now))
        {
            _time.Log(call, "timed out");
            call.Fail(new TimeoutException("Response did not arrive on time."));
        }
    }

    private void CollectIdleGrains()
    {
        _activations.RemoveAll(activation => !activation.Exists && _directory.GetValueOrDefault(activation.Name) != activation);
        foreach (var activation in Activations)
            activation.CollectIfIdle();
    }
}
