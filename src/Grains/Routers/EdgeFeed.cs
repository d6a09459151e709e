using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Grains.Routers;

/// <summary>A router's traffic with one edge: links come in, and routes go out one batch at a time.</summary>
internal sealed class EdgeFeed : IDisposable
{
    /// <summary>Beyond the dead interval, after which the neighbors there have given up anyway.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);
    private static readonly ForwardingChanges NoChanges = new(Restart: false, [], [], [], Sweep: false);

    private readonly RouterScope _scope;
    private readonly Life _life;
    private readonly Router _router;
    private readonly EdgeName _name;
    private readonly IEdge _edge;
    private readonly Action _changed;
    private readonly Pump _installing;
    private bool _isConnected;
    private bool _hasTrouble;
    private bool _mustAsk;

    /// <param name="changed">Called after each input to the router.</param>
    public EdgeFeed(RouterScope scope, Life life, Router router, EdgeName name, Action changed)
    {
        (_scope, _life, _router, _name, _changed) = (scope, life, router, name, changed);
        (_edge, _installing) = (scope.Deployment.Edge(scope.Key, name), new(life, InstallAll));
        Kernel = new(scope, life, router, name, changed);
        _ = life.Run(Watch);
    }

    public KernelRouteFeed Kernel { get; }

    /// <summary>The edge has neither answered nor been given up, so nobody knows yet which of its interfaces should run.</summary>
    public bool IsPending { get; private set; } = true;

    private string Subject => $"edge {_name}";

    public void Kick() => _installing.Kick();

    /// <summary>The edge mends routes by itself, and says so only when it is asked.</summary>
    public void Review()
    {
        _mustAsk |= _hasTrouble;
        Kick();
    }

    /// <summary>Removes the router's routes from the edge, and ends. False if the edge could not be told.</summary>
    public async Task<bool> Release(TimeSpan patience)
    {
        var installing = _installing.Idle;
        Dispose();
        await installing.EndsWithin(patience, _life.Time);
        var request = new InstallRoutes(
            _scope.Key, _scope.Epoch, _router.Configuration.Kernel, NoChanges with { Restart = true, Sweep = true }, Release: true);
        var released = _edge.Ask(request, CancellationToken.None);
        return await released.EndsWithin(patience, _life.Time) && released.Exception is null;
    }

    public void Dispose()
    {
        _life.Dispose();
        _scope.Alarms.Clear(Subject);
        Kernel.Dispose();
    }

    private async Task Watch()
    {
        await Task.Yield();
        var (view, awaySince, failures) = (new LinkView(Guid.Empty, 0, []), _life.Now, 0);
        while (!_life.HasEnded)
        {
            try
            {
                var next = await _edge.Ask(new WatchLinks(_isConnected ? view.Instance : Guid.Empty, view.Revision), _life.Ending);
                if (_life.HasEnded)
                    return;
                if (next.Instance != view.Instance && _router.Links.ContainsKey(_name))
                    _router.RestartForwarding(_name, _life.Now);
                if (!_isConnected)
                    Kernel.StartOver();
                _router.SetLinks(_name, next.Links, _life.Now);
                (view, awaySince, failures, _isConnected, IsPending) = (next, Instant.Never, 0, true, false);
                _scope.Alarm(AlarmKind.EdgeUnavailable, null, Subject);
                _scope.Trace.Blame(next.Trace);
                _changed();
            }
            catch (EdgeException failure)
            {
                (awaySince, _isConnected) = (Instant.Earliest(awaySince, _life.Now), false);
                Miss(_life.Now - awaySince, failure);
                await _life.BackOff(Math.Min(failures++, 3));
            }
        }
    }

    private void Miss(TimeSpan away, EdgeException failure)
    {
        if (away > Grace && !_life.HasEnded)
            _scope.Alarm(AlarmKind.EdgeUnavailable, $"{failure.Message} Its interfaces cannot send or receive.", Subject);
        if (away > _router.Configuration.LongestDeadInterval() + Grace && (IsPending || _router.Links.ContainsKey(_name)))
        {
            IsPending = false;
            _router.ForgetEdge(_name, _life.Now);
            _changed();
        }
    }

    private async Task InstallAll()
    {
        for (var failures = 0; _isConnected && !_life.HasEnded;)
        {
            if ((_router.TakeChanges(_name) ?? (_mustAsk ? NoChanges : null)) is not { } changes)
                return;

            try
            {
                _mustAsk = false;
                var request = new InstallRoutes(_scope.Key, _scope.Epoch, _router.Configuration.Kernel, changes);
                var reply = await _scope.Trace.Install(_router, _name, _edge, request);
                if (_life.HasEnded)
                    return;
                if (changes.Restart && reply.HasStaleRoutes)
                {
                    _router.KeepForwarding(_name);
                }
                else if (changes.Restart && _router.IsRestarting)
                {
                    _router.EndRestart(RestartOutcome.ForwardingLost, _life.Now);
                    _changed();
                }

                _hasTrouble = reply.Trouble is not null;
                _scope.Alarm(AlarmKind.RoutesNotInstalled, reply.Trouble, Subject);
            }
            catch (EdgeException failure) when (failure.IsPassing() && !_life.HasEnded)
            {
                if (failure is EdgeRefusedException { Kind: RefusalKind.Failed })
                    _scope.Alarm(AlarmKind.RoutesNotInstalled, failure.Message, Subject);
                if (_router.Links.ContainsKey(_name))
                    _router.RestartForwarding(_name, _life.Now);
                await _life.BackOff(failures++);
            }
        }
    }
}
