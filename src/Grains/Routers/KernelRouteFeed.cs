using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.Routers;

/// <summary>Tells a router the routes that other programs keep in one edge's kernel, for as long as it redistributes any.</summary>
/// <param name="changed">Called after each input to the router.</param>
internal sealed class KernelRouteFeed(InstanceScope scope, BackgroundWork background, Router router, EdgeName edge, Action changed)
    : IDisposable
{
    private (WatchKernelRoutes Question, BackgroundWork Work)? _watch;

    private string Subject => $"kernel of {edge}";

    /// <summary>Call it after each change of the configuration.</summary>
    /// <param name="isServed">False while the edge is not known to serve this instance. It might list another family's routes.</param>
    public void Follow(bool isServed)
    {
        var wanted = isServed && router.Configuration.Externals.NeedsKernelRoutes() ? WatchKernelRoutes.For(router.Configuration) : null;
        if (wanted == _watch?.Question)
            return;

        Dispose();
        if (wanted is null)
        {
            router.SetKernelRoutes(edge, null);
            return;
        }

        var part = background.Part();
        _watch = (wanted, part);
        _ = part.Run(() => Watch(wanted, part));
    }

    /// <summary>The edge is back, and the router may have forgotten its routes meanwhile.</summary>
    public void StartOver(bool isServed)
    {
        Dispose();
        Follow(isServed);
    }

    public void Dispose()
    {
        _watch?.Work.Dispose();
        _watch = null;
        scope.ClearAlarms(Subject);
    }

    private async Task Watch(WatchKernelRoutes question, BackgroundWork part)
    {
        await Task.Yield();
        var way = scope.Edge(edge);
        var seen = Guid.Empty;
        for (var failures = 0; !part.HasEnded;)
        {
            try
            {
                var view = await way.Ask(question with { Revision = seen, TakesChanges = true }, part.Ending);
                if (part.HasEnded)
                    return;
                seen = view.Revision;
                failures = 0;
                if (view.IsPartial && !router.TryChangeKernelRoutes(edge, view.Routes(), view.Removed))
                {
                    seen = Guid.Empty;
                    continue;
                }

                if (!view.IsPartial)
                    router.SetKernelRoutes(edge, view.Routes());
                scope.Alarm(AlarmKind.RoutesNotRedistributed, null, Subject);
                changed();
            }
            catch (EdgeException failure) when (!part.HasEnded)
            {
                // An edge that is away has an alarm of its own.
                if (failure is EdgeRefusedException && failures >= TimeLimits.RefusalsBeforeAlarm)
                    scope.Alarm(AlarmKind.RoutesNotRedistributed, $"Edge {edge} cannot list its routes. {failure.Message}", Subject);
                await part.BackOff(failures++);
            }
        }
    }
}
