using Pawl.Kubernetes.Announcing;
using Pawl.Kubernetes.Routers;

namespace Pawl.Kubernetes.Reporting;

/// <summary>One family of a Service that a router's nodes can serve.</summary>
/// <param name="WhyUnheard">Null if the router's neighbors hear of it.</param>
internal sealed record AnnouncedService(string Router, ServiceFamily Service, Cause? WhyUnheard)
{
    public static List<AnnouncedService> All(IEnumerable<DeclaredRouter> routers, AnnouncementPlan plan, RouterHealth health) =>
    [
        .. from router in routers.OrderBy(router => router.Name, StringComparer.Ordinal)
           from served in plan.ServedBy(router.Edges)
           select new AnnouncedService(router.Name, served, health.WhyUnheard(router.Name, served)),
    ];
}
