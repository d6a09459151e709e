namespace Pawl.Kubernetes.Announcing;

/// <summary>A Service as far as one family goes.</summary>
/// <param name="Name">As <c>NAMESPACE/NAME</c>.</param>
/// <param name="Facts">With the addresses of that family alone.</param>
internal sealed record ServiceFamily(string Name, IpFamily Family, ServiceFacts Facts)
{
    public static IEnumerable<ServiceFamily> Of(string name, ServiceFacts facts) => facts.Addresses
        .GroupBy(address => address.Family)
        .Select(addresses => new ServiceFamily(name, addresses.Key, facts with { Addresses = [.. addresses] }));
}
