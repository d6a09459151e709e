namespace Pawl.Edge.Linux.Forwarding;

/// <summary>The kernel nexthop objects that a table owns, each with a reference count.</summary>
/// <param name="protocol">The number for new objects. Adopted ones may have another, and are kept only while a route uses them.</param>
internal sealed class OwnedNexthops(NexthopBlock block, byte protocol)
{
    private readonly Dictionary<uint, Entry> _owned = [];
    private readonly Dictionary<Gateway, uint> _byGateway = [];
    private readonly HashSet<uint> _unused = [];
    private HashSet<uint> _foreign = [];

    // Ids are used in rotation, so that a new object does not get the id of one that the kernel has just dropped. The random start keeps
    // apart two tables that share a block of ids.
    private uint _serial = (uint)Random.Shared.Next();

    public byte Protocol => protocol;

    public IEnumerable<uint> Unused => _unused;

    public bool AnyGroupIsUsed => _owned.Values.Any(entry => entry is { Nexthop.IsGroup: true, Uses: > 0 });

    /// <summary>Those of its objects, and that for new ones. A route has the number of its object.</summary>
    public IEnumerable<byte> Protocols => _owned.Values.Select(entry => entry.Nexthop.Protocol).Append(protocol).Distinct();

    public byte ProtocolOf(uint id) => _owned.GetValueOrDefault(id)?.Nexthop.Protocol ?? protocol;

    /// <summary>Notes that the routes of a group have another source address than new routes get.</summary>
    public void MarkOutdated(uint id) => _owned[id].IsOutdated = true;

    /// <summary>Whether a group and the routes that use it are just as they would be written now.</summary>
    public bool IsCurrent(uint id, ValueList<uint> members) => _owned.GetValueOrDefault(id) is { IsOutdated: false } entry
        && entry.Nexthop.Protocol == protocol && entry.Nexthop.Members == members;

    public bool Owns(uint id) => _owned.ContainsKey(id);

    public uint? Find(Gateway gateway) => _byGateway.TryGetValue(gateway, out var id) ? id : null;

    public ValueList<uint> MembersOf(uint id) => _owned[id].Nexthop.Members;

    public uint NextId()
    {
        for (var tried = 0; tried < NexthopBlock.Size; tried++)
        {
            var id = block.At(++_serial);
            if (!Owns(id) && !_foreign.Contains(id))
                return id;
        }

        throw new IOException($"All {NexthopBlock.Size} nexthop ids of this table are in use.");
    }

    /// <summary>Adds an object, or notes its new content. A group's members must be recorded first.</summary>
    public void Record(KernelNexthop nexthop)
    {
        foreach (var member in nexthop.Members)
            Use(member);

        if (_owned.TryGetValue(nexthop.Id, out var entry))
        {
            Unlink(entry.Nexthop);
            entry.Nexthop = nexthop;
        }
        else
        {
            _owned[nexthop.Id] = new() { Nexthop = nexthop };
            _unused.Add(nexthop.Id);
        }

        if (!nexthop.IsGroup && nexthop.Protocol == protocol)
            _byGateway.TryAdd(nexthop.Gateway, nexthop.Id);
    }

    public void Forget(uint id)
    {
        if (_owned.Remove(id, out var entry))
            Unlink(entry.Nexthop);
        _unused.Remove(id);
    }

    public void Use(uint id)
    {
        if (!_owned.TryGetValue(id, out var entry))
            return;
        entry.Uses++;
        if (entry.Uses == 1)
            _unused.Remove(id);
    }

    public void Release(uint id)
    {
        if (!_owned.TryGetValue(id, out var entry))
            return;
        entry.Uses--;
        if (entry.Uses == 0)
            _unused.Add(id);
    }

    /// <summary>Takes ownership of the objects that an earlier Pawl made.</summary>
    public void Adopt(IEnumerable<KernelNexthop> left)
    {
        foreach (var nexthop in left.OrderBy(nexthop => nexthop.IsGroup))
            Record(nexthop);
    }

    /// <summary>Updates the records from a kernel dump: an object may be gone, have lost members, or have been edited.</summary>
    public void Correct(List<KernelNexthop> listed)
    {
        var present = listed.Select(nexthop => nexthop.Id).Where(NexthopBlock.IsPawls).ToHashSet();
        foreach (var id in _owned.Keys.Where(id => !present.Contains(id)).ToList())
            Forget(id);

        foreach (var nexthop in listed)
        {
            // A gateway keeps the key that it was asked for under, though it may have been installed on-link instead.
            if (_owned.TryGetValue(nexthop.Id, out var entry) && nexthop != entry.Nexthop
                && nexthop != entry.Nexthop with { Gateway = entry.Nexthop.Gateway with { OnLink = true } })
                Record(nexthop);
        }

        present.RemoveWhere(Owns);
        _foreign = present;
    }

    private void Unlink(KernelNexthop nexthop)
    {
        if (Find(nexthop.Gateway) == nexthop.Id)
            _byGateway.Remove(nexthop.Gateway);
        foreach (var member in nexthop.Members)
            Release(member);
    }

    private sealed class Entry
    {
        public KernelNexthop Nexthop { get; set; }

        public int Uses { get; set; }

        public bool IsOutdated { get; set; }
    }
}
