using Pawl.Kubernetes.Announcing;
using Pawl.Kubernetes.Routers;

namespace Pawl.Kubernetes.Reporting;

/// <summary>A Service that a router has been told to announce.</summary>
/// <param name="Service">As <c>NAMESPACE/NAME</c>.</param>
/// <param name="WhyUnheard">Null if the router's neighbors hear of it.</param>
internal sealed record AnnouncedService(string Router, string Service, ServiceFacts Facts, string? WhyUnheard)
{
    public static List<AnnouncedService> All(IEnumerable<DeclaredRouter> routers, AnnouncementPlan plan, RouterHealth health) =>
    [
        .. from router in routers.OrderBy(router => router.Name, StringComparer.Ordinal)
           from served in plan.ServedBy(router.Edges)
           select new AnnouncedService(router.Name, served.Name, served.Service, health.WhyUnheard(router.Name, served.Service)),
    ];
}
