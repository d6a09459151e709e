using k8s.Models;

namespace Pawl.Kubernetes.Addresses;

/// <summary>A LoadBalancer Service of any class, since no address that one has may be given to another.</summary>
/// <param name="Addresses">The addresses in its status.</param>
internal sealed record LoadBalancer(ObjectKey Key, Revision Revision, DateTime Created, ValueList<IpAddress> Addresses)
{
    public const string ConditionPrefix = CustomResource.Group + "/";

    /// <summary>As <c>NAMESPACE/NAME</c>.</summary>
    public string Name => Key.ToString();

    /// <summary>It has Pawl's class or Pawl's label.</summary>
    public bool IsChosen { get; init; }

    /// <summary>It has Pawl's class, and so gets its address from a pool.</summary>
    public bool IsOwn { get; init; }

    /// <summary>Its <c>ipFamilies</c>, the primary one first.</summary>
    public ValueList<IpFamily> Families { get; init; } = [IpFamily.Ipv4];

    /// <summary>Under <c>PreferDualStack</c>, one address will do where no pool offers the other family.</summary>
    public bool PrefersDualStack { get; init; }

    /// <summary>The addresses that it asks for, as they were written.</summary>
    public string? Requested { get; init; }

    /// <summary>The names of the pools that it asks for, as they were written.</summary>
    public string? Pool { get; init; }

    /// <summary>Null unless it is chosen, and has an address that the nodes answer for.</summary>
    public ServiceFacts? Announced { get; init; }

    public string? MetricProblem { get; init; }

    /// <summary>Those that Pawl has written.</summary>
    public ValueList<Condition> Conditions { get; init; }

    /// <summary>Null for another type of Service, unless Pawl's conditions are left on it.</summary>
    public static LoadBalancer? Of(V1Service service, ServiceChoice choice)
    {
        ValueList<Condition> conditions = [.. (service.Status?.Conditions ?? [])
            .Where(condition => condition.Type.StartsWith(ConditionPrefix, StringComparison.Ordinal))
            .Select(condition => new Condition(condition.Type, condition.Status, condition.Reason, condition.Message)
            {
                ObservedGeneration = condition.ObservedGeneration,
                LastTransitionTime = condition.LastTransitionTime,
            })];
        if (service.Spec?.Type != "LoadBalancer" && conditions.Count == 0)
            return null;

        var metadata = service.Metadata;
        var addresses = (service.Status?.LoadBalancer?.Ingress ?? []).Select(ingress => Facts.Address(ingress.Ip)).OfType<IpAddress>();
        var isChosen = Facts.IsChosen(service, choice);
        return new(ObjectKey.Of("v1", "Service", metadata), Revision.Of(metadata), metadata.CreationTimestamp ?? default, [.. addresses])
        {
            IsChosen = isChosen,
            IsOwn = isChosen && choice.Class is not null && service.Spec!.LoadBalancerClass == choice.Class,
            Families = [.. (service.Spec?.IpFamilies ?? []).Select(Facts.Family).OfType<IpFamily>().DefaultIfEmpty(IpFamily.Ipv4)],
            PrefersDualStack = service.Spec?.IpFamilyPolicy == "PreferDualStack",
            Requested = service.GetAnnotation(ServiceAnnotations.Address) ?? service.Spec?.LoadBalancerIP,
            Pool = service.GetAnnotation(ServiceAnnotations.Pool),
            Announced = Facts.Of(service, choice),
            MetricProblem = ServiceAnnotations.ReadMetric(service).Problem,
            Conditions = conditions,
        };
    }
}
