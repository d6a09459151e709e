using System.Collections.Concurrent;
using System.Collections.Immutable;
using Pawl.Interfaces.Grains;
using Pawl.Management;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Origination;

namespace Pawl.Kubernetes;

/// <summary>Tells the declared routers what to announce. They store it, so it stands while no silo leads or Kubernetes is away.</summary>
internal sealed class Announcer(Term term, ClusterView view, Func<IReadOnlyList<DeclaredRouter>> routers) : IReconciler
{
    private const string ServiceSource = "kubernetes-services";
    private const string PodSource = "kubernetes-pods";
    private const string Subject = "announcements";

    private readonly ConcurrentDictionary<(string Router, string Source), ValueList<Prefix>> _told = [];

    public async Task<bool> Reconcile(bool audit, CancellationToken cancellation)
    {
        if (Plan() is not { } plan)
            return true;

        var declared = routers();
        var names = declared.Select(router => router.Name).ToHashSet();
        foreach (var key in _told.Keys.Where(key => audit || !names.Contains(key.Router)))
            _told.TryRemove(key, out _);
        var changes = declared
            .SelectMany(router => new (string Router, string Source, ValueList<Prefix> Prefixes)[]
            {
                (router.Name, ServiceSource, plan.Services(router.Edges)),
                (router.Name, PodSource, term.Settings.AnnouncesPodRanges ? plan.PodRanges(router.Edges) : []),
            })
            .Where(change => !_told.TryGetValue((change.Router, change.Source), out var told) || told != change.Prefixes)
            .ToList();

        ConcurrentBag<string> troubles = [];
        if (changes.Count > 0)
            await term.Record.Confirm();
        var some = new ParallelOptions { MaxDegreeOfParallelism = 32, CancellationToken = cancellation };
        await Parallel.ForEachAsync(changes, some, async (change, _) =>
        {
            if (await Tell(change.Router, change.Source, change.Prefixes) is { } trouble)
                troubles.Add($"Router {change.Router} announces what it did before. {trouble}");
        });
        term.Alarm(AlarmKind.ReloadFailed, Subject, [.. troubles.Order(StringComparer.Ordinal)]);
        return troubles.IsEmpty;
    }

    /// <summary>Forgets what a router was told to announce, since it may have been deleted and created anew. Thread-safe.</summary>
    public void Forget(string router)
    {
        _told.TryRemove((router, ServiceSource), out _);
        _told.TryRemove((router, PodSource), out _);
    }

    /// <summary>Null until every kind of object has been listed. Acting on a part would withdraw addresses that are still served.</summary>
    private AnnouncementPlan? Plan() => view switch
    {
        { Nodes.Items: { } nodes, Services: null } => new(nodes.Values, ImmutableDictionary<string, ServiceFacts>.Empty, []),
        { Nodes.Items: { } nodes, Services.Items: { } services, Slices.Items: { } slices } => new(nodes.Values, services, slices.Values),
        _ => null,
    };

    private async Task<string?> Tell(string router, string source, ValueList<Prefix> prefixes)
    {
        // A call that fails may have taken effect all the same.
        _told.TryRemove((router, source), out _);
        try
        {
            ValueList<Announcement> announcements = [.. prefixes.Select(prefix => new Announcement(prefix, ExternalMetric.Default))];
            var reply = await term.Grains.GetGrain<IRouterGrain>(router).Announce(new(source, announcements, Replace: true));
            if (reply == AnnouncementReply.TooMany)
                return $"It would have more than {AnnouncementChange.MaxPrefixes} announced prefixes. Choose fewer Services.";
            if (reply == AnnouncementReply.Changed)
                term.Logger.Announcing(router, prefixes.Count, source);
            if (reply != AnnouncementReply.NoRouter)
                _told[(router, source)] = prefixes;
            return null;
        }
        catch (Exception failure) when (ManagementException.From(failure) is { } known)
        {
            return known.Message;
        }
    }
}
