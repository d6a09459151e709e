using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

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
    /// <summary>What the router would be and advertise, with the present adjacencies and everybody else's LSAs.</summary>
    internal (OwnRouter Router, List<ScopedLsa> Lsas) Rehearse(OwnRouter present, IReadOnlyList<ScopedLsa> database)
    {
        var rehearsal = new Rehearsal(Configuration);
        var router = rehearsal.Router;
        router.Recovery.Inherit(InheritedId.Among(present.Interfaces.Select(it => it.Plan)));
        router.SetDrained(IsDrained);
        router.SetAnnouncements(Announcements);
        foreach (var (edge, links) in present.Links)
        {
            router.SetLinks(edge, links, rehearsal.Now);
            router.SetKernelRoutes(edge, KernelRoutes.GetValueOrDefault(edge));
        }

        rehearsal.Run(spec => ReportOf(spec.Identity, present), database);
        return (
            new(Configuration, [.. router.Interfaces], present.Links),
            [.. router.Database(rehearsal.Now).Where(held => held.Lsa.Key.Advertiser == Configuration.RouterId && !held.Lsa.IsMaxAge)]);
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
