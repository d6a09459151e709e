using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge.Linux.Links;

/// <summary>The host's links and addresses, kept from notifications and listed anew where those do not suffice.</summary>
internal sealed class LinkInventory
{
    private readonly FamilyInventory _ipv4 = new(IpFamily.Ipv4);
    private readonly FamilyInventory _ipv6 = new(IpFamily.Ipv6);
    private readonly Dictionary<int, uint> _speeds = [];
    private Dictionary<int, KernelLink> _links = [];
    private bool _hasChanged;
    private bool _linksUnknown = true;

    public void Note(NetlinkMessage notification)
    {
        if (notification.Family is { } family)
            (family == IpFamily.Ipv4 ? _ipv4 : _ipv6).Note(notification);
        if (KernelLink.Read(notification) is not { } link)
            return;

        _speeds.Remove(link.Index);
        _hasChanged = true;
        if (notification.Type == MessageType.DeleteLink)
        {
            _links.Remove(link.Index);
            _ipv4.Sysctls.Remove(link.Index);
            _ipv6.Sysctls.Remove(link.Index);
        }
        else
        {
            _links[link.Index] = link;
        }
    }

    public void NoteLoss() => _linksUnknown = _ipv4.AddressesUnknown = _ipv6.AddressesUnknown = true;

    public void Complete(NetlinkSocket kernel)
    {
        if (_linksUnknown)
        {
            _links = kernel.Dump(KernelLink.RequestAll, KernelLink.Read).DistinctBy(link => link.Index).ToDictionary(link => link.Index);
            _ipv4.ListSysctls(kernel);
            _ipv6.ListSysctls(kernel);
            _linksUnknown = false;
            _speeds.Clear();
        }

        // A stacked device changes its speed with one below it, and the kernel tells only of that one.
        foreach (var link in _links.Values.Where(it => it.IsUp && (!_speeds.ContainsKey(it.Index) || (_hasChanged && it.IsStacked))))
            _speeds[link.Index] = LinkSpeed.Of(link.Name, kernel.Handle);
        _hasChanged = false;
        _ipv4.CompleteAddresses(kernel);
        _ipv6.CompleteAddresses(kernel);
    }

    public ValueList<Link> Snapshot() => _links.Values.OrderBy(link => link.Index).Select(Describe).ToValueList();

    private Link Describe(KernelLink link)
    {
        var own = _ipv4.Sysctls.GetValueOrDefault(link.Index);
        var all = _ipv4.Sysctls.GetValueOrDefault(KernelNetconf.All);
        return new(link.Name, link.Index, link.Mtu, link.IsUp, link.IsLoopback, _ipv4.Addresses.GetValueOrDefault(link.Index))
        {
            IsPointToPoint = link.IsPointToPoint,
            Megabits = _speeds.GetValueOrDefault(link.Index),
            DropsTransit = own.Forwarding == 0,
            ReversePathFilter = byte.CreateSaturating(Math.Max(own.ReversePathFilter ?? 0, all.ReversePathFilter ?? 0)),
            Ipv6Addresses = _ipv6.Addresses.GetValueOrDefault(link.Index),

            // In IPv6 a link's own `forwarding` only says whether it behaves as a host or as a router.
            DropsIpv6Transit = _ipv6.Sysctls.GetValueOrDefault(KernelNetconf.All).Forwarding == 0,
        };
    }

    /// <summary>The addresses and sysctls of one family, by link.</summary>
    private sealed class FamilyInventory(IpFamily family)
    {
        public Dictionary<int, ValueList<LinkAddress>> Addresses { get; private set; } = [];

        public Dictionary<int, KernelNetconf> Sysctls { get; private set; } = [];

        public bool AddressesUnknown { get; set; } = true;

        public void Note(NetlinkMessage notification)
        {
            // Notifications do not give the order of a link's addresses, so any change to one makes it dump them all again.
            if (notification.Type is MessageType.NewAddress or MessageType.DeleteAddress)
                AddressesUnknown = true;
            if (KernelNetconf.Read(notification) is { } sysctls)
                Sysctls[sysctls.LinkIndex] = sysctls.Over(Sysctls.GetValueOrDefault(sysctls.LinkIndex));
        }

        public void ListSysctls(NetlinkSocket kernel) => Sysctls = kernel.Dump(family, KernelNetconf.RequestAll, KernelNetconf.Read)
            .DistinctBy(sysctls => sysctls.LinkIndex).ToDictionary(sysctls => sysctls.LinkIndex);

        public void CompleteAddresses(NetlinkSocket kernel)
        {
            if (!AddressesUnknown)
                return;

            // The kernel lists the newest IPv6 address first, which settles the order of those that were made in the same instant.
            var listed = kernel.Dump(family, KernelAddress.RequestAll, KernelAddress.Read);
            if (family == IpFamily.Ipv6)
                listed.Reverse();
            Addresses = listed.OrderBy(address => address.Rank).GroupBy(address => address.LinkIndex, address => address.Address)
                .ToDictionary(link => link.Key, link => link.ToValueList());
            AddressesUnknown = false;
        }
    }
}
