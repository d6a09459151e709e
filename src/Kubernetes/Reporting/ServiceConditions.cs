using Pawl.Kubernetes.Addresses;
using Pawl.Kubernetes.Announcing;

namespace Pawl.Kubernetes.Reporting;

/// <summary>Says of each Service whether it has its address, and who announces it or why nobody does.</summary>
internal sealed class ServiceConditions(AddressPlan addresses, AnnouncementPlan announcements, IEnumerable<AnnouncedService> announced)
{
    private const string Accepted = LoadBalancer.ConditionPrefix + "Accepted";
    private const string Announced = LoadBalancer.ConditionPrefix + "Announced";

    private readonly ILookup<(string, IpFamily), AnnouncedService> _byService =
        announced.ToLookup(each => (each.Service.Name, each.Service.Family));

    private readonly HashSet<ObjectKey> _changing = [.. addresses.Changes.Select(change => change.Service.Key)];

    /// <summary>None unless it is chosen. Null while it is about to get or lose an address.</summary>
    public Condition[]? Of(LoadBalancer service) =>
        !service.IsChosen ? [] : _changing.Contains(service.Key) ? null : [Acceptance(service), Announcement(service)];

    private Condition Acceptance(LoadBalancer service)
    {
        var held = string.Join(", ", service.Addresses);
        if (addresses.Refusals.GetValueOrDefault(service.Name) is var (reason, message))
            return Condition.Of(Accepted, false, reason, service.Addresses.Count == 0 ? message : $"{message} It keeps {held}.");
        if (service.MetricProblem is { } problem)
            return Condition.Of(Accepted, false, "InvalidAnnotation", $"{problem} Its metric, type and tag stay as they were.");
        if (!service.IsOwn)
            return Condition.Of(Accepted, true, "Labelled", "It has Pawl's label, and gets its address from another allocator.");

        var origins = service.Addresses.GroupBy(address => addresses.PoolOf(address)?.Name).ToList();
        var sentences = origins.Select(origin => origin.Key is null
            ? $"It keeps {string.Join(", ", origin)}, which is in no pool, until it asks for another."
            : $"It has {string.Join(", ", origin)} from the pool {origin.Key}.");
        var lacking = service.Families.Except(service.Addresses.Select(address => address.Family))
            .Select(family => $"No pool offers it an {family.Name()} address.");
        return Condition.Of(
            Accepted, true, origins.Exists(origin => origin.Key is null) ? "AddressOutsidePools" : "AddressAssigned",
            string.Join(' ', sentences.Concat(lacking)));
    }

    private Condition Announcement(LoadBalancer service)
    {
        if (service.Announced is not { } facts)
        {
            var why = service.Addresses.Count == 0 ? "It has no address." : "Its address has `ipMode: Proxy`, so no node answers for it.";
            return Condition.Of(Announced, false, "NoAddress", why);
        }

        // It is true only if it holds for every family, and says something of each.
        var families = ServiceFamily.Of(service.Name, facts).Select(Announcement).ToList();
        var verdict = families.Find(family => !family.IsTrue) ?? families[0];
        var message = string.Join(' ', families.Select(family => family.Message).Distinct());
        return Condition.Of(Announced, verdict.IsTrue, verdict.Reason, message);
    }

    private Condition Announcement(ServiceFamily service)
    {
        var told = _byService[(service.Name, service.Family)].ToList();
        var heard = told.Where(each => each.WhyUnheard is null).Select(each => each.Router).ToList();
        var held = string.Join(", ", service.Facts.Addresses);
        if (heard.Count > 0)
            return Condition.Of(Announced, true, "Announced", $"{held} is announced by {Condition.List(heard)}.");
        if (told is [{ Router: var router, WhyUnheard: { } why }, ..])
            return Condition.Of(Announced, false, why.Reason, $"No router announces {held}. {router}: {why.Message}");
        if (!announcements.HasEndpoints(service))
            return Condition.Of(Announced, false, "NoEndpoints", $"It has no ready {service.Family.Name()} endpoint.");
        var nodes = service.Facts.IsLocal ? "Its externalTrafficPolicy is Local, and no node with a ready endpoint" : "No node";
        return Condition.Of(Announced, false, "NoRouter", $"{nodes} has a router and takes the traffic of load balancers.");
    }
}
