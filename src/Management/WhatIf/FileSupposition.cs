using Pawl.Interfaces.Edges;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Routing;
using Pawl.Protocol.WhatIf;

namespace Pawl.Management.WhatIf;

/// <summary>A file that might be applied to a running router, with all that it takes to say what the router would then advertise.</summary>
/// <param name="ByProtocol">For each instance that runs now.</param>
internal sealed record FileSupposition(Dictionary<RoutingProtocol, Reconfiguration> ByProtocol, List<string> Notes)
{
    /// <exception cref="ManagementException">The file is for another router.</exception>
    public static async Task<FileSupposition> Gather(
        RouterConfiguration next, RouterSurvey router, IRouterGrain grain, LargeTables large, DateTimeOffset now)
    {
        var present = router.View.Configuration;
        if (next.RouterId != present.RouterId)
            throw ManagementException.Invalid($"The file is for another router ID than {present.RouterId}. Ask that router.");

        // Where two sources name one prefix, the operator's metric counts.
        var announced = await large.Announcements(grain, router.View).OrderBy(it => it.Source == AnnouncementChange.Operator)
            .Select(it => it.Announcement).ToListAsync();
        var isDrained = router.View.Alarms.Any(alarm => alarm.Kind == AlarmKind.Drained);
        var supposition = new FileSupposition([], []);
        foreach (var protocol in present.Protocols())
        {
            var ofProtocol = router with { Interfaces = [.. router.Interfaces.Where(port => port.Protocol == protocol)] };
            var drops = DropForecast.For(ofProtocol, next, now);
            supposition.Notes.AddRange(drops.Select(drop => protocol.Label($"The adjacency with {drop.RouterId} on {drop.Interface}")
                + $" is taken to drop{(drop.Certain ? ":" : ",")} {drop.Reason}."));
            var configuration = next.For(protocol);
            supposition.ByProtocol[protocol] = new(
                configuration,
                drops.Select(drop => (drop.Interface, drop.RouterId)).ToHashSet(),
                await KernelRoutes(configuration, router, grain),
                announced,
                isDrained);
        }

        supposition.Notes.Add("Neighbors that the file would find on further links, or under further protocols, cannot be foretold.");
        return supposition;
    }

    private static async Task<Dictionary<EdgeName, ValueList<HostRoute>>> KernelRoutes(
        RouterConfiguration configuration, RouterSurvey router, IRouterGrain grain)
    {
        Dictionary<EdgeName, ValueList<HostRoute>> routes = [];
        foreach (var edge in router.View.Edges.Where(_ => configuration.Externals.NeedsKernelRoutes()).Select(known => known.Edge))
        {
            try
            {
                routes[edge] = [.. (await grain.KernelRoutes(edge, WatchKernelRoutes.For(configuration))).Routes()];
            }
            catch (Exception failure) when (failure is EdgeException or TypeLoadException)
            {
                throw ManagementException.Invalid(failure is EdgeException
                    ? $"The file redistributes the kernel's routes, and edge {edge} cannot list them. {failure.Message}"
                    : $"The file redistributes the kernel's routes, and silo {router.View.Silo} is too old to list them. Upgrade it.");
            }
        }

        return routes;
    }
}
