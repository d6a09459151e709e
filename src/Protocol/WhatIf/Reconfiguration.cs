using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.WhatIf;

/// <summary>This router under another file, with all else that decides what it would advertise.</summary>
/// <param name="Configuration">That of one instance, with the same router ID.</param>
/// <param name="Dropped">The adjacencies that the file would end.</param>
public sealed record Reconfiguration(
    RouterConfiguration Configuration,
    IReadOnlySet<(InterfaceName Interface, RouterId Neighbor)> Dropped,
    IReadOnlyDictionary<EdgeName, ValueList<HostRoute>> KernelRoutes,
    IReadOnlyList<Announcement> Announcements,
    bool IsDrained)
{
    /// <summary>Beyond any delay of SPF or of an LSA, and too short for the others' LSAs to expire.</summary>
    private static readonly TimeSpan Round = TimeSpan.FromMinutes(3);

    /// <summary>Runs a <see cref="Router"/> with the present adjacencies and everybody else's LSAs. No packet is sent.</summary>
    internal (OwnRouter Router, List<ScopedLsa> Lsas) Rehearse(OwnRouter present, IReadOnlyList<ScopedLsa> database)
    {
        var now = default(Instant);
        var self = Configuration.RouterId;
        var router = new Router(Configuration with { StubRouter = Configuration.StubRouter with { OnStart = 0 } }, now);
        router.SetDrained(IsDrained);
        router.SetAnnouncements(Announcements);
        foreach (var (edge, links) in present.Links)
        {
            router.SetLinks(edge, links, now);
            router.SetKernelRoutes(edge, KernelRoutes.GetValueOrDefault(edge));
        }

        // A virtual link comes up once the area below it is known.
        HashSet<InterfaceIdentity> joined = [];
        HashSet<Scope> given = [];
        for (var round = 0; round < 3; round++)
        {
            var running = router.Interfaces.Select(it => it.Plan.Spec?.Identity).OfType<InterfaceIdentity>();
            foreach (var identity in running.Where(joined.Add).ToList())
            {
                router.Take(ReportOf(identity, present), now);
                var scopes = new[] { Scope.OfLink(identity), new(identity.Area), Scope.AutonomousSystem }
                    .Where(scope => (scope.Area is not null || identity.Carries(LsaType.External)) && given.Add(scope)).ToList();
                var arrivals = database.Where(held => held.Lsa.Key.Advertiser != self && scopes.Contains(held.Scope));
                router.Answer(new Install(identity, default, [.. arrivals.Select(held => new Arrival(held.Lsa, Requested: true))]), now);
            }

            var end = now + Round;
            for (router.Tick(now); router.NextWake <= end; router.Tick(now))
                now = Instant.Latest(now + TimeSpan.FromMilliseconds(1), router.NextWake);
        }

        return (
            new(Configuration, [.. router.Interfaces], present.Links),
            [.. router.Database(now).Where(held => held.Lsa.Key.Advertiser == self && !held.Lsa.IsMaxAge)]);
    }

    /// <summary>An interface that starts over, or is new, has no neighbor that could be foretold.</summary>
    private InterfaceReport ReportOf(InterfaceIdentity identity, OwnRouter present)
    {
        if (present.Interfaces.Select(it => it.Report).FirstOrDefault(report => report?.Identity == identity) is not { } report)
            return new(identity, identity.Type.Elects() ? InterfaceState.Dr : InterfaceState.PointToPoint, default, [], null);

        var kept = report.Adjacent.Where(it => it.State == NeighborState.Full && !Dropped.Contains((identity.Name, it.Key.RouterId)));
        return report with { Acknowledged = null, Adjacent = [.. kept] };
    }
}
