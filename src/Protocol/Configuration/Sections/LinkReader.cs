using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads a lab's <c>links</c>.</summary>
/// <param name="routers">By name; null for one that could not be read.</param>
internal sealed class LinkReader(IReadOnlyDictionary<string, LabRouter?> routers)
{
    private const uint DefaultMtu = 1500;

    /// <summary>RFC 791: what every host must be able to receive.</summary>
    private const uint MinMtu = 576;

    private readonly Dictionary<string, string> _linkOfPort = [];

    /// <summary>One address or a list of them.</summary>
    /// <param name="mayBeBare">An address with no length is a host's.</param>
    public static ValueList<LinkAddress> ReadAddresses(Field field, string itemLabel, bool mayBeBare = false) => field.OneOrMore(itemLabel)
        .Select(item => item.Parse(
            text => ParseAddress(text, mayBeBare) is { Local: { IsUnspecified: false, IsMulticast: false } } unicast
                ? unicast
                : default(LinkAddress?),
            "is not a unicast address with a prefix length. Write it as in `10.0.1.1/24` or `2001:db8:1::1/64`."))
        .OfType<LinkAddress>()
        .Distinct()
        .ToValueList();

    public ValueList<LabLink> Read(Field? links)
    {
        List<LabLink> read = [];
        foreach (var (name, field) in links?.Named("a link") ?? [])
        {
            if (!Spelling.IsName(name))
                field.Error($"this is no valid name for a link. {Spelling.NameRule}");
            else if (field.Named("this value") is { } entries)
                read.Add(ReadLink(name, field, entries));
        }

        return read.ToValueList();
    }

    private static LinkAddress? ParseAddress(string text, bool mayBeBare) =>
        mayBeBare && IpAddress.TryParse(text, out var host) ? LinkAddress.Alone(host)
        : Prefix.TryParse(text, out var local, out var network) ? new(local, network)
        : null;

    private LabLink ReadLink(string name, Field link, IReadOnlyList<(string Name, Field Field)> entries)
    {
        var mtu = entries.FirstOrDefault(entry => entry.Name == "mtu").Field?.Number(MinMtu, ushort.MaxValue) ?? DefaultMtu;
        var members = entries.Where(entry => entry.Name != "mtu").ToList();
        if (members.Count < 2)
            link.Error($"link {name} has fewer than two members. Add each as `ROUTER/DEVICE: 10.0.1.1/24`.");

        List<LabPort> ports = [];
        Dictionary<IpAddress, string> holders = [];
        foreach (var (member, field) in members)
        {
            if (ReadPort(member, field) is not { } port)
                continue;
            if (!_linkOfPort.TryAdd(member, name))
                field.Error($"{member} is on link {_linkOfPort[member]} too. Use another device for this link.");
            foreach (var taken in port.Addresses.Where(address => !holders.TryAdd(address.Local, member)))
                field.Reject($"{member} and {holders[taken.Local]} have the same address. Give each its own.");
            ports.Add(port);
        }

        return new(name, (int)mtu, ports.ToValueList());
    }

    private LabPort? ReadPort(string member, Field field)
    {
        if (member.Split('/') is not [var name, var device] || !Spelling.IsName(name))
        {
            field.Error("unknown key. A link takes `mtu`, and members as `ROUTER/DEVICE: 10.0.1.1/24`.");
            return null;
        }

        var onEdge = new InterfaceName(EdgeName.Default, device);
        if (!InterfaceReader.IsDevice(device) || onEdge.IsPattern || device == "lo")
        {
            field.Error(
                $"this device cannot be on a link. Name one such as `eth0`, and not `lo` or a pattern. {InterfaceReader.DeviceRule}");
            return null;
        }

        if (!routers.TryGetValue(name, out var router))
            field.Error($"unknown router `{name}`. Define it under `routers`{Spelling.OrNearest(name, routers.Keys)}.");

        var addresses = ReadAddresses(field, "an address");
        if (router is not null && !field.Report.HasErrors && !router.Configuration.Areas.SelectMany(area => area.Interfaces).Any(Applies))
            field.Warn($"{name} does not run OSPF on {device}. Add it to the router's `interfaces`.");
        return new(name, device, addresses);

        bool Applies(InterfaceRule rule) =>
            rule.Covers(onEdge) && (rule.Networks.Count == 0 || addresses.Any(address => rule.NetworkOf(address) is not null));
    }
}
