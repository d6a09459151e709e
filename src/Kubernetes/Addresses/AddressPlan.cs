using Pawl.Transport.Wire;

namespace Pawl.Kubernetes.Addresses;

/// <summary>
/// Which Service gets which address. A Service loses one only by asking for another: a pool that shrinks, breaks or is deleted takes
/// nothing back.
/// </summary>
internal sealed class AddressPlan
{
    private readonly List<AddressPool> _pools;
    private readonly Dictionary<string, Cause> _refusedPools = [];

    /// <summary>What has each address that is not free: a Service as <c>NAMESPACE/NAME</c>, or null for a node.</summary>
    private readonly Dictionary<Ipv4Address, string?> _taken = [];

    /// <summary>Addresses that a pool's status promises to a Service that does not have them yet.</summary>
    private readonly Dictionary<string, Ipv4Address> _promised = [];

    /// <summary>For each pool, how far the search for a free address has come.</summary>
    private readonly Dictionary<string, IEnumerator<Ipv4Address>> _searches = [];
    private readonly List<LoadBalancer> _services;

    public AddressPlan(IEnumerable<AddressPool> pools, IEnumerable<LoadBalancer> services, IEnumerable<NodeFacts> nodes)
    {
        _pools = [.. pools.OrderBy(pool => pool.Created).ThenBy(pool => pool.Name, StringComparer.Ordinal)];
        _services = [.. services.OrderBy(service => service.Created).ThenBy(service => service.Name, StringComparer.Ordinal)];
        JudgePools();
        foreach (var address in nodes.SelectMany(node => node.AllAddresses))
            _taken[address] = null;
        foreach (var service in _services)
        {
            foreach (var address in service.Addresses)
                _taken.TryAdd(address, service.Name);
        }

        var own = _services.Where(service => service.IsOwn).ToDictionary(service => service.Name);
        foreach (var (text, service) in _pools.SelectMany(pool => pool.Status?.Assignments ?? []))
        {
            if (own.ContainsKey(service) && Ipv4Address.TryParse(text, out var address) && _taken.TryAdd(address, service))
                _promised[service] = address;
        }

        // Those that ask for an address go first, so that no other is given it in the same round.
        foreach (var service in _services.Where(service => service.IsOwn).OrderBy(service => service.Requested is null))
        {
            if (Serve(service) is { } refusal)
                Refusals[service.Name] = refusal;
        }
    }

    /// <summary>The addresses that are to be written into Services.</summary>
    public List<(LoadBalancer Service, Ipv4Address Address)> Grants { get; } = [];

    /// <summary>Why a Service does not get the address that it wants, by <c>NAMESPACE/NAME</c>.</summary>
    public Dictionary<string, Cause> Refusals { get; } = [];

    public AddressPool? PoolOf(Ipv4Address address) =>
        _pools.OrderBy(pool => !IsUsable(pool)).FirstOrDefault(pool => pool.Contains(address));

    /// <summary>The pools whose status must change, with the <see cref="Grants"/> in it.</summary>
    public IEnumerable<(AddressPool Pool, PoolStatus Status)> Statuses(DateTimeOffset now)
    {
        var holdings = _services.SelectMany(service => service.Addresses, (service, address) => (Service: service, Address: address))
            .Concat(Grants)
            .OrderBy(holding => holding.Address.Value)
            .ToList();
        foreach (var pool in _pools)
        {
            var inside = holdings.FindAll(holding => pool.Contains(holding.Address));
            var assigned = inside.DistinctBy(holding => holding.Address).Count();
            var ofNodes = _taken.Count(taken => taken.Value is null && pool.Contains(taken.Key));
            var available = IsUsable(pool) ? Math.Max(0, pool.Ranges.Sum(range => range.Count) - assigned - ofNodes) : 0;
            var ready = _refusedPools.GetValueOrDefault(pool.Name) is var (reason, message)
                ? Condition.Of("Ready", false, reason, $"{message} It gives out no address, and takes none back.")
                : available == 0
                ? Condition.Of("Ready", true, "PoolExhausted", "Every address is in use.")
                : Condition.Of("Ready", true, "Accepted", "It has free addresses.");
            var status = new PoolStatus(
                assigned,
                available,
                [.. inside.Select(holding => new Assignment($"{holding.Address}", holding.Service.Name))],
                [ready.After(pool.Status?.Conditions ?? [], pool.Revision, now)]);
            if (status != pool.Status)
                yield return (pool, status);
        }
    }

    private bool IsUsable(AddressPool pool) => !_refusedPools.ContainsKey(pool.Name);

    /// <summary>Of two pools that overlap, the one that was made or edited last is refused.</summary>
    private void JudgePools()
    {
        List<AddressPool> accepted = [];
        foreach (var pool in _pools.OrderBy(pool => !pool.WasAccepted))
        {
            var overlaps =
                from other in accepted
                from range in pool.Ranges
                where other.Ranges.Any(range.Overlaps)
                select $"Its entry {range} overlaps the pool {other.Name}.";
            if (pool.Problem is not null)
                _refusedPools[pool.Name] = new("InvalidAddresses", pool.Problem);
            else if (overlaps.FirstOrDefault() is { } overlap)
                _refusedPools[pool.Name] = new("Overlap", overlap);
            else
                accepted.Add(pool);
        }
    }

    /// <summary>Null if it has, or gets, what it wants.</summary>
    private Cause? Serve(LoadBalancer service)
    {
        var requested = Facts.Address(service.Requested);
        var named = _pools.Find(pool => pool.Name == service.Pool);

        // With no pool at all, another allocator may be serving Pawl's class.
        if (service.Addresses.Any(Suits) || (service.Addresses.Count > 0 && _pools.Count == 0))
            return null;
        if (!service.HasIpv4)
            return new("NoIPv4", "Its ipFamilies lack IPv4, and Pawl gives no other addresses.");
        if (service.Requested is not null && requested is null)
            return new("InvalidRequest", $"It asks for `{Checked.Text(service.Requested)}`, which is no routable IPv4 address.");
        if (service.Pool is not null && named is null)
            return new("NoPool", $"It asks for the pool `{Checked.Text(service.Pool)}`, which does not exist.");

        // An address that is in no pool any more was taken out of the one that the Service still names.
        if (service is { Requested: null, Addresses: [var held, ..] } && PoolOf(held) is null)
            return null;
        if (_promised.TryGetValue(service.Name, out var promised) && Suits(promised))
            return Grant(service, promised);

        var asked = _pools.FindAll(pool => (named is null || pool == named) && (requested is not { } address || pool.Contains(address)));
        var pools = asked.FindAll(pool => IsUsable(pool) && (pool.AutoAssign || named is not null || requested is not null));
        if (pools.Count == 0)
            return NoPool(asked, requested, named);
        if (requested is { } wanted)
        {
            return _taken.TryGetValue(wanted, out var holder)
                ? new("AddressInUse", $"It asks for {wanted}, which {(holder is null ? "a node" : $"the Service {holder}")} has.")
                : Grant(service, wanted);
        }

        var empty = pools is [var only]
            ? $"The pool {only.Name} is"
            : $"The pools {Condition.List(pools.ConvertAll(pool => pool.Name))} are";
        return pools.Select(NextFree).FirstOrDefault(free => free is not null) is { } found
            ? Grant(service, found)
            : new("PoolExhausted", $"{empty} empty: every address is in use.");

        bool Suits(Ipv4Address address) =>
            (service.Requested is null || address == requested) && (service.Pool is null || named?.Contains(address) == true);
    }

    /// <param name="asked">The pools that fit the request, none of which may serve it.</param>
    private Cause NoPool(List<AddressPool> asked, Ipv4Address? requested, AddressPool? named)
    {
        if (asked.Find(pool => !IsUsable(pool)) is { } refused)
            return new("NoPool", $"The pool {refused.Name} was refused. {_refusedPools[refused.Name].Message}");
        var outside = named is null ? "in no pool" : $"not in the pool {named.Name}";
        if (requested is not null)
            return new("AddressNotInPool", $"It asks for {requested}, which is {outside}.");
        return asked.Count > 0
            ? new("NoPool", $"Every pool has `autoAssign: false`. Name one in the annotation {ServiceAnnotations.Pool}.")
            : new("NoPool", "There is no AddressPool. Create one, or give the chart a `pool`.");
    }

    private Cause? Grant(LoadBalancer service, Ipv4Address address)
    {
        _taken[address] = service.Name;
        Grants.Add((service, address));
        return null;
    }

    private Ipv4Address? NextFree(AddressPool pool)
    {
        if (!_searches.ContainsKey(pool.Name))
            _searches[pool.Name] = pool.Ranges.SelectMany(range => range.Addresses()).GetEnumerator();
        for (var search = _searches[pool.Name]; search.MoveNext();)
        {
            if (!_taken.ContainsKey(search.Current))
                return search.Current;
        }

        return null;
    }
}
