namespace Pawl.Kubernetes.Addresses;

/// <summary>
/// Which Service gets which address, one for each of its families. A Service loses one only by asking for another, or by dropping its
/// family: a pool that shrinks, breaks or is deleted takes nothing back.
/// </summary>
internal sealed class AddressPlan
{
    /// <summary>2^53 - 1. A larger number would be changed by any reader of JSON that takes numbers as doubles.</summary>
    private const long MostAvailable = (1L << 53) - 1;

    private readonly List<AddressPool> _pools;
    private readonly Dictionary<string, Cause> _refusedPools = [];

    /// <summary>What has each address that is not free: a Service as <c>NAMESPACE/NAME</c>, or null for a node.</summary>
    private readonly Dictionary<IpAddress, string?> _taken = [];

    /// <summary>Addresses that a pool's status promises to a Service that does not have them yet.</summary>
    private readonly Dictionary<(string Service, IpFamily Family), IpAddress> _promised = [];

    /// <summary>For each pool and family, how far the search for a free address has come.</summary>
    private readonly Dictionary<(string Pool, IpFamily Family), IEnumerator<IpAddress>> _searches = [];
    private readonly List<LoadBalancer> _services;

    public AddressPlan(IEnumerable<AddressPool> pools, IEnumerable<LoadBalancer> services, IEnumerable<NodeFacts> nodes)
    {
        _pools = [.. pools.OrderBy(pool => pool.Created).ThenBy(pool => pool.Name, StringComparer.Ordinal)];
        _services = [.. services.OrderBy(service => service.Created).ThenBy(service => service.Name, StringComparer.Ordinal)];
        JudgePools();
        foreach (var address in nodes.SelectMany(node => node.Addresses))
            _taken[address] = null;
        foreach (var service in _services)
        {
            foreach (var address in service.Addresses)
                _taken.TryAdd(address, service.Name);
        }

        var own = _services.Where(service => service.IsOwn).ToDictionary(service => service.Name);
        foreach (var (text, service) in _pools.SelectMany(pool => pool.Status?.Assignments ?? []))
        {
            if (own.ContainsKey(service) && IpAddress.TryParse(text, out var address) && _taken.TryAdd(address, service))
                _promised[(service, address.Family)] = address;
        }

        // With no pool at all, another allocator may be serving Pawl's class.
        ServeAll(_services.FindAll(service => service.IsOwn && (_pools.Count > 0 || service.Addresses.Count == 0)));
    }

    /// <summary>The addresses that are given out now.</summary>
    public List<(LoadBalancer Service, IpAddress Address)> Grants { get; } = [];

    /// <summary>The Services whose status must change, each with all the addresses that it is to have.</summary>
    public List<(LoadBalancer Service, ValueList<IpAddress> Addresses)> Changes { get; } = [];

    /// <summary>Why a Service does not get the address that it wants, by <c>NAMESPACE/NAME</c>.</summary>
    public Dictionary<string, Cause> Refusals { get; } = [];

    public AddressPool? PoolOf(IpAddress address) =>
        _pools.OrderBy(pool => !IsUsable(pool)).FirstOrDefault(pool => pool.Contains(address));

    /// <summary>The pools whose status must change, with the <see cref="Grants"/> in it.</summary>
    public IEnumerable<(AddressPool Pool, PoolStatus Status)> Statuses(DateTimeOffset now)
    {
        var holdings = _services.SelectMany(service => service.Addresses, (service, address) => (Service: service, Address: address))
            .Concat(Grants)
            .OrderBy(holding => holding.Address)
            .ToList();
        foreach (var pool in _pools)
        {
            var inside = holdings.FindAll(holding => pool.Contains(holding.Address));
            var assigned = inside.DistinctBy(holding => holding.Address).Count();
            var free = pool.Ranges.Select(range => range.Family).Distinct().ToDictionary(family => family, family => Free(pool, family));
            var available = IsUsable(pool) ? Math.Min(free.Values.Sum(), MostAvailable) : 0;
            var ready = _refusedPools.GetValueOrDefault(pool.Name) is var (reason, message)
                ? Condition.Of("Ready", false, reason, $"{message} It gives out no address, and takes none back.")
                : available == 0
                ? Condition.Of("Ready", true, "PoolExhausted", "Every address is in use.")
                : free.Keys.Where(family => free[family] == 0).ToList() is [var exhausted]
                ? Condition.Of("Ready", true, "PoolExhausted", $"Every {exhausted.Name()} address is in use.")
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

    private void ServeAll(List<LoadBalancer> services)
    {
        List<AddressRequest> requests = [];
        foreach (var service in services)
        {
            var (ofService, problem) = AddressRequest.Read(service, _pools);
            requests.AddRange(ofService.Where(request => !IsDispensable(request, ofService)));
            if (problem is not null)
                Refusals[service.Name] = problem;
        }

        // Those that ask for an address go first, so that no other is given it in the same round.
        foreach (var request in requests.OrderBy(request => request.Address is null))
        {
            if (Serve(request) is { } refusal)
                Refusals.TryAdd(request.Service.Name, refusal);
        }

        var granted = Grants.ToLookup(grant => (grant.Service.Name, grant.Address.Family), grant => grant.Address);
        foreach (var service in services)
        {
            ValueList<IpAddress> addresses = [.. service.Families.SelectMany(family => granted.Contains((service.Name, family))
                ? granted[(service.Name, family)]
                : service.Addresses.Where(address => address.Family == family))];
            if (!addresses.ToHashSet().SetEquals(service.Addresses))
                Changes.Add((service, addresses));
        }
    }

    /// <summary>A Service that only prefers two families does without one that no pool offers, if it can have the other.</summary>
    private bool IsDispensable(AddressRequest request, List<AddressRequest> ofService) =>
        request is { Service.PrefersDualStack: true, Address: null } && !_pools.Exists(request.IsOfferedBy)
        && ofService.Exists(other => other.Family != request.Family
            && (other.Address is not null || other.Held.Any() || _pools.Exists(other.IsOfferedBy)));

    /// <summary>Null if it has, or gets, what it wants.</summary>
    private Cause? Serve(AddressRequest request)
    {
        // An address that is in no pool any more was taken out of one that the Service still names.
        if (request.Held.Any(held => request.Suits(held) || (request.Address is null && PoolOf(held) is null)))
            return null;
        if (_promised.TryGetValue((request.Service.Name, request.Family), out var promised) && request.Suits(promised))
            return Grant(request.Service, promised);

        var pools = _pools.FindAll(pool => IsUsable(pool) && request.IsOfferedBy(pool));
        if (pools.Count == 0)
            return NoPool(request);
        if (request.Address is { } wanted)
        {
            return _taken.TryGetValue(wanted, out var holder)
                ? new("AddressInUse", $"It asks for {wanted}, which {(holder is null ? "a node" : $"the Service {holder}")} has.")
                : Grant(request.Service, wanted);
        }

        var empty = pools is [var only] ? $"The pool {only.Name} is" : $"The pools {NamesOf(pools)} are";
        return pools.Select(pool => NextFree(pool, request.Family)).FirstOrDefault(free => free is not null) is { } found
            ? Grant(request.Service, found)
            : new("PoolExhausted", $"{empty} empty: every {request.Family.Name()} address is in use.");
    }

    /// <summary>Why no pool may serve the request.</summary>
    private Cause NoPool(AddressRequest request)
    {
        var family = request.Family.Name();
        var named = request.Named is [var only] ? $"the pool {only.Name}" : $"the pools {NamesOf(request.Named)}";

        // An entry that cannot be read may have been meant for this family.
        if (_pools.Find(pool => !IsUsable(pool) && request.Fits(pool) && (pool.Has(request.Family) || pool.Problem is not null))
            is { } refused)
            return new("NoPool", $"The pool {refused.Name} was refused. {_refusedPools[refused.Name].Message}");
        if (request.Address is { } wanted)
            return new("AddressNotInPool", $"It asks for {wanted}, which is {(request.Named is [] ? "in no pool" : $"not in {named}")}.");
        if (request.Named.Count > 0)
            return new("NoPool", $"There is no {family} address in {named}. Name a pool for each family in {ServiceAnnotations.Pool}.");
        if (_pools.Count == 0)
            return new("NoPool", "There is no AddressPool. Create one, or give the chart a `pool`.");
        return _pools.Exists(pool => pool.Has(request.Family))
            ? new("NoPool", $"Every pool of {family} has `autoAssign: false`. Name one in the annotation {ServiceAnnotations.Pool}.")
            : new("NoPool", $"No pool has {family} addresses. Add some to an AddressPool, or to the chart's `pool`.");
    }

    private static string NamesOf(List<AddressPool> pools) => Condition.List(pools.ConvertAll(pool => pool.Name));

    private Cause? Grant(LoadBalancer service, IpAddress address)
    {
        _taken[address] = service.Name;
        Grants.Add((service, address));
        return null;
    }

    private long Free(AddressPool pool, IpFamily family)
    {
        var size = pool.Ranges.Where(range => range.Family == family).Aggregate(UInt128.Zero, (sum, range) => sum + range.Count);
        var taken = _taken.Keys.Count(address => address.Family == family && pool.Contains(address));
        return (long)UInt128.Min(size - (uint)taken, MostAvailable);
    }

    /// <summary>It passes over taken addresses only, so a pool's size costs nothing.</summary>
    private IpAddress? NextFree(AddressPool pool, IpFamily family)
    {
        var key = (pool.Name, family);
        if (!_searches.ContainsKey(key))
            _searches[key] = pool.Ranges.Where(range => range.Family == family).SelectMany(range => range.Addresses()).GetEnumerator();
        for (var search = _searches[key]; search.MoveNext();)
        {
            if (!_taken.ContainsKey(search.Current))
                return search.Current;
        }

        return null;
    }
}
