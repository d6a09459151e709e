using Pawl.Edge.Linux.Native;
using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routing;

namespace Pawl.Edge.Linux.Forwarding;

/// <summary>The groups that a table should hold, and the writes that give each its nexthop object.</summary>
/// <param name="isSeenByZebra">
/// Zebra writes back any object with an id as high as Pawl's that is changed or deleted, and keeps it for good. So none then is: routes
/// move to another group, and the one that they leave waits to be used again.
/// </param>
internal sealed class GroupSet(NetlinkSocket kernel, OwnedNexthops owned, IpFamily family, bool isSeenByZebra, Func<string, Link?> findLink)
{
    private readonly Gateway _blackhole = Gateway.Blackhole(family);
    private readonly Dictionary<GroupId, Group> _named = [];
    private readonly HashSet<Group> _dirty = [];
    private readonly HashSet<Group> _incomplete = [];

    /// <summary>The objects that named groups have.</summary>
    private readonly HashSet<uint> _assigned = [];
    private IReadOnlySet<(int LinkIndex, IpAddress Gateway)> _avoided = new HashSet<(int, IpAddress)>();

    /// <summary>Some next hop is not installed, and is worth another try.</summary>
    public bool IsIncomplete => _incomplete.Count > 0;

    /// <summary>Why the kernel refused a write that it should have taken; null once everything was written again.</summary>
    public string? Refusal { get; private set; }

    public Group this[GroupId id] => _named[id];

    public bool Contains(GroupId id) => _named.ContainsKey(id);

    public void Name(GroupChange change)
    {
        if (!_named.TryGetValue(change.Id, out var group))
            _named[change.Id] = group = new();
        group.NextHops = change.NextHops;
        _dirty.Add(group);
    }

    /// <inheritdoc cref="INetwork.Avoid"/>
    public void Avoid(IReadOnlySet<(int LinkIndex, IpAddress Gateway)> hops)
    {
        _avoided = hops;
        _dirty.UnionWith(_named.Values.Where(group => group.NextHops.Count > 1));
    }

    public void Retire(GroupId id)
    {
        if (!_named.Remove(id, out var group))
            return;
        group.IsRetired = true;
        Assign(group, 0);
        _dirty.Remove(group);
        _incomplete.Remove(group);
    }

    public void RetireAll()
    {
        foreach (var id in _named.Keys.ToList())
            Retire(id);
    }

    /// <summary>
    /// Call after <see cref="OwnedNexthops.Correct"/>. The next <see cref="Sync"/> then checks every group against the kernel's objects.
    /// </summary>
    public void Review()
    {
        Refusal = null;
        _dirty.UnionWith(_named.Values);
        foreach (var group in _named.Values.Where(group => !owned.Owns(group.Nexthop)))
            Assign(group, 0);
    }

    /// <summary>
    /// Writes the groups that changed. True if one gained or lost its nexthop object, so that routes which did not change must be written
    /// too.
    /// </summary>
    public bool Sync()
    {
        if (_dirty.Count == 0)
            return false;

        var wanted = _dirty.SelectMany(group => group.NextHops).Distinct().ToDictionary(hop => hop, Resolve);
        var gateways = wanted.Values.OfType<Gateway>().ToHashSet();
        if (_dirty.Any(group => group.NextHops.Count == 0))
            gateways.Add(_blackhole);

        var refusals = CreateGateways(gateways.Where(gateway => owned.Find(gateway) is null));
        var created = new List<(Group Group, KernelNexthop Object)>();
        var replaced = new List<KernelNexthop>();
        var moved = false;
        foreach (var group in _dirty)
        {
            var members = group.NextHops.Count == 0 ? Discard(group, refusals) : Members(group, wanted, refusals);
            if (members.Count == 0)
            {
                moved |= group.Nexthop != 0;
                Assign(group, 0);
            }
            else if (group.Nexthop == 0 || (isSeenByZebra && owned.MembersOf(group.Nexthop) != members))
            {
                moved |= group.Nexthop != 0 || _incomplete.Contains(group);
                var fitting = (isSeenByZebra ? owned.Unused : []).Prepend(group.Inherited)
                    .FirstOrDefault(id => owned.IsCurrent(id, members) && !_assigned.Contains(id));
                if (fitting == 0)
                    created.Add((group, Recorded(new(owned.NextId(), default, members))));
                Assign(group, fitting != 0 ? fitting : created[^1].Object.Id);
                group.Inherited = 0;
            }
            else if (owned.MembersOf(group.Nexthop) != members)
            {
                replaced.Add(Recorded(new(group.Nexthop, default, members)));
            }

            if (group.Problem is null)
                _incomplete.Remove(group);
            else
                _incomplete.Add(group);
        }

        _dirty.Clear();
        foreach (var ((group, nexthop), error) in kernel.Execute(created, (writer, item) => KernelNexthop.Create(writer, item.Object)))
        {
            owned.Forget(nexthop.Id);
            Assign(group, 0);
            group.Problem = Refusal = $"the kernel refused a nexthop group ({error})";
            _incomplete.Add(group);
        }

        foreach (var (_, error) in kernel.Execute(replaced, KernelNexthop.Replace))
            Refusal = $"the kernel refused to change a nexthop group ({error})";
        return moved;
    }

    /// <summary>Deletes the objects that nothing uses: groups, and then the members that only they used.</summary>
    /// <param name="keepsSpares">Those of the table's own protocol stay.</param>
    public void DeleteUnused(bool keepsSpares)
    {
        while (owned.Unused.Where(id => !keepsSpares || owned.ProtocolOf(id) != owned.Protocol).ToList() is { Count: > 0 } unused)
        {
            foreach (var (_, error) in kernel.Execute(unused, KernelNexthop.Delete))
            {
                if (error.Number != Errno.NoEntry)
                    throw Errno.Failure("delete a nexthop", error.Number);
            }

            unused.ForEach(owned.Forget);
        }
    }

    private static bool IsInSubnet(Link link, IpAddress gateway) =>
        gateway.IsIpv6LinkLocal || link.AddressesOf(gateway.Family).Any(address => address.Network.Contains(gateway));

    private static bool IsUnreachable(NetlinkError error) => error.Number is Errno.NetworkUnreachable or Errno.HostUnreachable;

    private Gateway? Resolve(NextHop hop) => findLink(hop.Interface.Link) is not { } link ? null
        : hop.Address.IsUnspecified ? new(link.Index, new(family, 0), OnLink: false)
        : new(link.Index, hop.Address, OnLink: !IsInSubnet(link, hop.Address));

    private Dictionary<Gateway, NetlinkError> CreateGateways(IEnumerable<Gateway> gateways)
    {
        var refused = kernel.Execute([.. gateways.Select(gateway => Recorded(new(owned.NextId(), gateway, [])))], KernelNexthop.Create);

        // A subnet whose own route is missing from the main table (noprefixroute, a VRF) still has its neighbors on the link.
        var unreachable = refused.Where(refusal => IsUnreachable(refusal.Error)).ToList();
        refused.RemoveAll(refusal => IsUnreachable(refusal.Error));
        refused.AddRange(kernel.Execute(
            unreachable.ConvertAll(refusal => refusal.Item),
            (writer, nexthop) => KernelNexthop.Create(writer, nexthop with { Gateway = nexthop.Gateway with { OnLink = true } })));

        foreach (var (nexthop, _) in refused)
            owned.Forget(nexthop.Id);
        return refused.ToDictionary(refusal => refusal.Item.Gateway, refusal => refusal.Error);
    }

    private ValueList<uint> Members(Group group, Dictionary<NextHop, Gateway?> wanted, Dictionary<Gateway, NetlinkError> refusals)
    {
        List<uint> members = [];
        List<uint> alive = [];
        group.Problem = null;
        foreach (var hop in group.NextHops)
        {
            if (wanted[hop] is not { } gateway)
                group.Problem = $"there is no link named {hop.Interface.Link}";
            else if (owned.Find(gateway) is not { } id)
                group.Problem = $"the kernel refused the next hop {hop.Address} on {hop.Interface.Link} ({refusals[gateway]})";
            else if (!members.Contains(id))
                Add(id, gateway);
        }

        return [.. alive.Count > 0 ? alive : members];

        void Add(uint id, Gateway gateway)
        {
            members.Add(id);
            if (!_avoided.Contains((gateway.LinkIndex, gateway.Address)))
                alive.Add(id);
        }
    }

    // A group of one blackhole, so that its routes turn from forwarding to discarding and back in one write.
    private ValueList<uint> Discard(Group group, Dictionary<Gateway, NetlinkError> refusals)
    {
        group.Problem = null;
        if (owned.Find(_blackhole) is { } id)
            return [id];

        var needs = family == IpFamily.Ipv4 ? "`ip link set lo up`" : "`ip link set lo up`, and IPv6 on lo";
        group.Problem = $"the kernel refused a blackhole nexthop ({refusals[_blackhole]}); it needs {needs}";
        return [];
    }

    // Recorded before it is written: if the answer is lost, the object is still known to be Pawl's.
    private KernelNexthop Recorded(KernelNexthop nexthop)
    {
        var marked = nexthop with { Protocol = owned.Protocol };
        owned.Record(marked);
        return marked;
    }

    private void Assign(Group group, uint nexthop)
    {
        owned.Use(nexthop);
        owned.Release(group.Nexthop);
        _assigned.Remove(group.Nexthop);
        _assigned.Add(nexthop);
        group.Nexthop = nexthop;
    }
}
