using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.Routers;

/// <summary>Tells a router the routes that other programs keep in one edge's kernel, for as long as it redistributes any.</summary>
/// <param name="changed">Called after each input to the router.</param>
internal sealed class KernelRouteFeed(RouterScope scope, BackgroundWork background, Router router, EdgeName edge, Action changed)
    : IDisposable
{
    private (uint Table, BackgroundWork Work)? _watch;

    private string Subject => $"kernel of {edge}";

    /// <summary>Call it after each change of the configuration.</summary>
    public void Follow()
    {
        uint? wanted = router.Configuration.Externals.NeedsKernelRoutes() ? router.Configuration.Kernel.Table : null;
        if (wanted == _watch?.Table)
            return;

        Dispose();
        if (wanted is not { } table)
        {
            router.SetKernelRoutes(edge, null);
            return;
        }

        var part = background.Part();
        _watch = (table, part);
        _ = part.Run(() => Watch(table, part));
    }

    /// <summary>The edge is back, and the router may have forgotten its routes meanwhile.</summary>
    public void StartOver()
    {
        Dispose();
        Follow();
    }

    public void Dispose()
    {
        _watch?.Work.Dispose();
        _watch = null;
        scope.Alarms.Clear(Subject);
    }

    private async Task Watch(uint table, BackgroundWork part)
    {
        await Task.Yield();
        var way = scope.Deployment.Edge(scope.Key, edge);
        var seen = Guid.Empty;
        for (var failures = 0; !part.HasEnded;)
        {
            try
            {
                var view = await way.Ask(new WatchKernelRoutes(table, seen), part.Ending);
                if (part.HasEnded)
                    return;
                seen = view.Revision;
                failures = 0;
                router.SetKernelRoutes(edge, view.Prefixes);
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
