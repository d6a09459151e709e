using Pawl.Kubernetes.Addresses;
using Pawl.Kubernetes.Announcing;

namespace Pawl.Kubernetes.Reporting;

/// <summary>Says of each Service whether it has its address, and who announces it or why nobody does.</summary>
internal sealed class ServiceConditions(AddressPlan addresses, AnnouncementPlan announcements, IEnumerable<AnnouncedService> announced)
{
    private const string Accepted = LoadBalancer.ConditionPrefix + "Accepted";
    private const string Announced = LoadBalancer.ConditionPrefix + "Announced";

    private readonly ILookup<string, AnnouncedService> _byService = announced.ToLookup(each => each.Service);
    private readonly HashSet<ObjectKey> _granted = [.. addresses.Grants.Select(grant => grant.Service.Key)];

    /// <summary>None unless it is chosen. Null while it is about to get an address.</summary>
    public Condition[]? Of(LoadBalancer service) =>
        !service.IsChosen ? [] : _granted.Contains(service.Key) ? null : [Acceptance(service), Announcement(service)];

    private Condition Acceptance(LoadBalancer service)
    {
        var held = string.Join(", ", service.Addresses);
        if (addresses.Refusals.GetValueOrDefault(service.Name) is var (reason, message))
            return Condition.Of(Accepted, false, reason, service.Addresses.Count == 0 ? message : $"{message} It keeps {held}.");
        if (service.MetricProblem is { } problem)
            return Condition.Of(Accepted, false, "InvalidAnnotation", $"{problem} Its metric, type and tag stay as they were.");
        if (!service.IsOwn)
            return Condition.Of(Accepted, true, "Labelled", "It has Pawl's label, and gets its address from another allocator.");
        return addresses.PoolOf(service.Addresses[0]) is { } pool
            ? Condition.Of(Accepted, true, "AddressAssigned", $"It has {held} from the pool {pool.Name}.")
            : Condition.Of(Accepted, true, "AddressOutsidePools", $"It keeps {held}, which is in no pool, until it asks for another.");
    }

    private Condition Announcement(LoadBalancer service)
    {
        if (service.Announced is not { } facts)
        {
            var why = service.Addresses.Count == 0
                ? "It has no IPv4 address."
                : "Its address has `ipMode: Proxy`, so no node answers for it.";
            return Condition.Of(Announced, false, "NoAddress", why);
        }

        var told = _byService[service.Name].ToList();
        var heard = told.Where(each => each.WhyUnheard is null).Select(each => each.Router).ToList();
        var held = string.Join(", ", facts.Addresses);
        if (heard.Count > 0)
            return Condition.Of(Announced, true, "Announced", $"{held} is announced by {Condition.List(heard)}.");
        if (told.Count > 0)
            return Condition.Of(Announced, false, "NotAnnounced", $"No router announces it. {told[0].Router}: {told[0].WhyUnheard}");
        if (!announcements.HasEndpoints(service.Name))
            return Condition.Of(Announced, false, "NoEndpoints", "It has no ready IPv4 endpoint.");
        var nodes = facts.IsLocal ? "Its externalTrafficPolicy is Local, and no node with a ready endpoint" : "No node";
        return Condition.Of(Announced, false, "NoRouter", $"{nodes} has a router and takes the traffic of load balancers.");
    }
}
