using Pawl.Edge.Linux.Netlink;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge.Linux.Links;

/// <summary>The host's links and addresses, kept from notifications and listed anew where those do not suffice.</summary>
internal sealed class LinkInventory
{
    private Dictionary<int, KernelLink> _links = [];
    private List<KernelAddress> _addresses = [];
    private Dictionary<int, KernelNetconf> _sysctls = [];
    private bool _linksUnknown = true;
    private bool _addressesUnknown = true;

    public void Note(NetlinkMessage notification)
    {
        // Notifications do not give the order of a link's addresses, so any change to one makes it dump them all again.
        if (notification.Type is MessageType.NewAddress or MessageType.DeleteAddress)
            _addressesUnknown = true;
        if (KernelNetconf.Read(notification) is { } sysctls)
            _sysctls[sysctls.LinkIndex] = sysctls.Over(_sysctls.GetValueOrDefault(sysctls.LinkIndex));
        if (KernelLink.Read(notification) is not { } link)
            return;

        if (notification.Type == MessageType.DeleteLink)
        {
            _links.Remove(link.Index);
            _sysctls.Remove(link.Index);
        }
        else
        {
            _links[link.Index] = link;
        }
    }

    public void NoteLoss() => _linksUnknown = _addressesUnknown = true;

    public void Complete(NetlinkSocket kernel)
    {
        if (_linksUnknown)
        {
            _links = kernel.Dump(KernelLink.RequestAll, KernelLink.Read).DistinctBy(link => link.Index).ToDictionary(link => link.Index);
            _sysctls = kernel.Dump(KernelNetconf.RequestAll, KernelNetconf.Read)
                .DistinctBy(sysctls => sysctls.LinkIndex).ToDictionary(sysctls => sysctls.LinkIndex);
            _linksUnknown = false;
        }

        if (_addressesUnknown)
        {
            _addresses = kernel.Dump(KernelAddress.RequestAll, KernelAddress.Read);
            _addressesUnknown = false;
        }
    }

    public ValueList<Link> Snapshot()
    {
        // The kernel lists narrow scopes first, but 169.254.0.1 must not become the address that OSPF speaks from.
        var addresses = _addresses.OrderBy(a => (a.IsSecondary, a.Scope)).ToLookup(a => a.LinkIndex, a => a.Address);
        return _links.Values.OrderBy(link => link.Index).Select(link => Describe(link, addresses[link.Index].ToValueList())).ToValueList();
    }

    private Link Describe(KernelLink link, ValueList<LinkAddress> addresses)
    {
        var own = _sysctls.GetValueOrDefault(link.Index);
        var all = _sysctls.GetValueOrDefault(KernelNetconf.All);
        return new(link.Name, link.Index, link.Mtu, link.IsUp, link.IsLoopback, addresses)
        {
            IsPointToPoint = link.IsPointToPoint,
            DropsTransit = own.Forwarding == 0,
            ReversePathFilter = byte.CreateSaturating(Math.Max(own.ReversePathFilter ?? 0, all.ReversePathFilter ?? 0)),
        };
    }
}
