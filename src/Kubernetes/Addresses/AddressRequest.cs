using Pawl.Transport.Wire;

namespace Pawl.Kubernetes.Addresses;

/// <summary>What a Service asks for in one of its families.</summary>
/// <param name="Address">Null if any will do.</param>
/// <param name="Named">The pools that it names, oldest first. Empty if any will do.</param>
internal sealed record AddressRequest(LoadBalancer Service, IpFamily Family, IpAddress? Address, List<AddressPool> Named)
{
    public IEnumerable<IpAddress> Held => Service.Addresses.Where(address => address.Family == Family);

    /// <summary>One for each of the Service's families; or none, and why.</summary>
    public static (List<AddressRequest> Requests, Cause? Problem) Read(LoadBalancer service, List<AddressPool> pools)
    {
        Dictionary<IpFamily, IpAddress?> addresses = [];
        foreach (var text in Items(service.Requested))
        {
            if (Facts.Address(text) is not { } address)
                return Invalid($"It asks for `{Checked.Text(text)}`, which is no routable IP address.");
            if (!service.Families.Contains(address.Family))
                return Invalid($"It asks for {address}, but its ipFamilies lack {address.Family.Name()}.");
            if (!addresses.TryAdd(address.Family, address))
                return Invalid($"It asks for two {address.Family.Name()} addresses. It can have one of each family.");
        }

        var names = Items(service.Pool);
        if (Array.Find(names, name => !pools.Exists(pool => pool.Name == name)) is { } unknown)
            return ([], new("NoPool", $"It asks for the pool `{Checked.Text(unknown)}`, which does not exist."));
        var named = pools.FindAll(pool => names.Contains(pool.Name));
        var requests = service.Families.Select(family => new AddressRequest(service, family, addresses.GetValueOrDefault(family), named));
        return ([.. requests], null);

        static (List<AddressRequest>, Cause) Invalid(string message) => ([], new("InvalidRequest", message));
    }

    public bool Suits(IpAddress address) =>
        (Address is null || address == Address) && (Named.Count == 0 || Named.Exists(pool => pool.Contains(address)));

    /// <summary>The pool is among those named, and has the address, as far as either is asked for.</summary>
    public bool Fits(AddressPool pool) =>
        (Named.Count == 0 || Named.Contains(pool)) && (Address is not { } wanted || pool.Contains(wanted));

    /// <summary>The pool may serve this request, unless it has been refused or is empty.</summary>
    public bool IsOfferedBy(AddressPool pool) =>
        Fits(pool) && pool.Has(Family) && (pool.AutoAssign || Named.Count > 0 || Address is not null);

    private static string[] Items(string? list) => list?.Split(',', StringSplitOptions.TrimEntries) ?? [];
}
