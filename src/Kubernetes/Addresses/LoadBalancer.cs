using k8s.Models;

namespace Pawl.Kubernetes.Addresses;

/// <summary>A LoadBalancer Service of any class, since no address that one has may be given to another.</summary>
/// <param name="Addresses">The IPv4 addresses in its status.</param>
internal sealed record LoadBalancer(ObjectKey Key, Revision Revision, DateTime Created, ValueList<Ipv4Address> Addresses)
{
    public const string ConditionPrefix = CustomResource.Group + "/";

    /// <summary>As <c>NAMESPACE/NAME</c>.</summary>
    public string Name => Key.ToString();

    /// <summary>It has Pawl's class or Pawl's label.</summary>
    public bool IsChosen { get; init; }

    /// <summary>It has Pawl's class, and so gets its address from a pool.</summary>
    public bool IsOwn { get; init; }

    public bool HasIpv4 { get; init; } = true;

    /// <summary>The address that it asks for, as it was written.</summary>
    public string? Requested { get; init; }

    /// <summary>The name of the pool that it asks for.</summary>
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
        var addresses = (service.Status?.LoadBalancer?.Ingress ?? []).Select(ingress => Facts.Address(ingress.Ip)).OfType<Ipv4Address>();
        var isChosen = Facts.IsChosen(service, choice);
        return new(ObjectKey.Of("v1", "Service", metadata), Revision.Of(metadata), metadata.CreationTimestamp ?? default, [.. addresses])
        {
            IsChosen = isChosen,
            IsOwn = isChosen && choice.Class is not null && service.Spec!.LoadBalancerClass == choice.Class,
            HasIpv4 = service.Spec?.IpFamilies?.Contains("IPv4") != false,
            Requested = service.GetAnnotation(ServiceAnnotations.Address) ?? service.Spec?.LoadBalancerIP,
            Pool = service.GetAnnotation(ServiceAnnotations.Pool),
            Announced = Facts.Of(service, choice),
            MetricProblem = ServiceAnnotations.ReadMetric(service).Problem,
            Conditions = conditions,
        };
    }
}
