using System.Collections.Immutable;
using Microsoft.Extensions.Logging;
using Pawl.Grains;
using Pawl.Interfaces.Grains;
using Pawl.Kubernetes.Routers;
using Pawl.Management;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Origination;

namespace Pawl.Kubernetes.Announcing;

/// <summary>
/// Tells the declared routers on this silo what to announce. That needs neither another silo nor Redis. The routers store it when they
/// can, so it also stands while Kubernetes is away.
/// </summary>
/// <remarks>Each round tells everything again, since a router may have moved here, or have been made anew. The calls are local.</remarks>
internal sealed class Announcer(
    AnnouncementPolicy policy, ClusterView view, LedgerCopy ledger, Roster roster, IGrainFactory grains, AlarmGroup alarms, ILogger logger)
    : IReconciler
{
    private const string ServiceSource = "kubernetes-services";
    private const string PodSource = "kubernetes-pods";
    private const string Subject = "announcements";

    public static Kinds Needs(AnnouncementPolicy policy) => Kinds.Nodes | (policy.ToChoice().IsAny ? Kinds.Services | Kinds.Slices : 0);

    public async Task<bool> Reconcile(bool audit, CancellationToken cancellation)
    {
        // A view that is out of date could undo what the router was told on its last silo.
        alarms.SetUnavailable(Subject, view.Trouble, "This silo's routers announce what they did before");
        var local = ledger.Value.Routers.IntersectBy(roster.Routers.Keys, router => router.Name).ToList();
        if (view.Trouble is not null || (local.Count > 0 ? Plan() : null) is not { } plan)
        {
            alarms.Set(AlarmKind.ReloadFailed, Subject, []);
            return true;
        }

        var troubles = await Task.WhenAll(local.Select(async router =>
            await Tell(router, plan) is { } trouble ? $"Router {router.Name} announces what it did before. {trouble}" : null));
        alarms.Set(AlarmKind.ReloadFailed, Subject, [.. troubles.OfType<string>()]);
        return true;
    }

    /// <summary>Null until every kind of object has been listed. Acting on a part would withdraw addresses that are still served.</summary>
    private AnnouncementPlan? Plan() => view switch
    {
        { Nodes.Items: { } nodes } when !policy.ToChoice().IsAny => new(nodes.Values, ImmutableDictionary<string, ServiceFacts>.Empty, []),
        { Nodes.Items: { } nodes, Services.Items: { } services, Slices.Items: { } slices } => new(nodes.Values, services, slices.Values),
        _ => null,
    };

    /// <summary>Returns the trouble, or null.</summary>
    private async Task<string?> Tell(DeclaredRouter router, AnnouncementPlan plan)
    {
        var grain = grains.GetGrain<IRouterGrain>(router.Name);
        try
        {
            if (await grain.Describe() is not { } running)
                return null;

            // A router without IPv6 must not store an IPv6 prefix, which a silo of release 0.1.0 could not read.
            var families = running.Configuration.Protocols().Select(protocol => protocol.Family).ToHashSet();
            var present = plan.LacksMetrics ? await MetricsInForce(grain) : null;
            var services = await Replace(ServiceSource, plan.Services(router.Edges, present), families);
            var pods = await Replace(PodSource, policy.PodRanges ? plan.PodRanges(router.Edges) : [], families);
            return services == AnnouncementReply.TooMany || pods == AnnouncementReply.TooMany
                ? $"It would have more than {AnnouncementChange.MaxPrefixes} announced prefixes. Choose fewer Services."
                : null;
        }
        catch (Exception failure) when (ManagementException.From(failure) is { } known)
        {
            // A router that has left this silo is told by its next.
            return roster.Routers.Keys.Contains(router.Name) ? known.Message : null;
        }

        async Task<AnnouncementReply> Replace(string source, ValueList<Announcement> planned, HashSet<IpFamily> families)
        {
            ValueList<Announcement> announcements = [.. planned.Where(announcement => families.Contains(announcement.Prefix.Family))];
            var reply = await grain.Announce(new(source, announcements, Replace: true) { AtOnce = true });
            if (reply == AnnouncementReply.Changed)
                logger.Announcing(router.Name, announcements.Count, source);
            return reply;
        }
    }

    private static async Task<Dictionary<Prefix, ExternalMetric>> MetricsInForce(IRouterGrain router) => (await router.Announcements())
        .Where(row => row.Source == ServiceSource)
        .ToDictionary(row => row.Announcement.Prefix, row => row.Announcement.Metric);
}
