using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Routers;

/// <summary>The part of a link that belongs to one area.</summary>
/// <param name="Link">With only the addresses that belong there.</param>
public sealed record LinkChoice(AreaId Area, InterfaceSettings Settings, Link Link)
{
    /// <summary>What a link counts as if the kernel does not know its speed, as for a tunnel. FRR takes the same.</summary>
    public const uint AssumedMegabits = 10_000;

    /// <summary>
    /// The area in which OSPF runs on a link comes first. The others are those whose <c>networks</c> hold further addresses of it.
    /// </summary>
    /// <param name="configuration">That of one instance.</param>
    public static List<LinkChoice> For(RouterConfiguration configuration, EdgeName edge, Link link)
    {
        var name = new InterfaceName(edge, link.Name);
        if (configuration.Match(name) is var (named, entry))
            return entry.Settings.Ignore ? [] : [new(named.Id, On(link, entry.Settings), link)];

        List<(AreaId Area, InterfaceRule Rule)> rules =
        [
            .. from area in configuration.Areas
               let rule = area.Interfaces.Where(it => it.Networks.Count > 0 && it.AppliesTo(edge, link)).MinBy(it => it.Pattern != name)
               where rule is { Settings.Ignore: false }
               select (area.Id, rule),
        ];
        if (rules.Count == 0)
            return [];

        // Each address goes to the area with the narrowest network around it. A /32 beside a subnet is a virtual IP, so it comes last.
        var family = configuration.Protocol.Family;
        var owners = link.AddressesOf(family).Concat(link.AddressesOf(family == IpFamily.Ipv4 ? IpFamily.Ipv6 : IpFamily.Ipv4))
            .Select(address => (Address: address, Owner: rules
                .Where(it => it.Rule.ChoosingFamily() == address.Local.Family && it.Rule.NetworkOf(address) is not null)
                .OrderByDescending(it => it.Rule.NetworkOf(address)!.Value.Length)
                .FirstOrDefault()))
            .Where(it => it.Owner.Rule is not null)
            .OrderBy(it => (it.Address.Local != it.Owner.Rule.Settings.Address, it.Address.Local.Family != family, it.Address.IsAlone()))
            .GroupBy(it => it.Owner, it => it.Address);
        return [.. owners
            .Where((owner, index) => index == 0 || owner.Key.Rule.ChoosingFamily() == family)
            .Select((owner, index) => Narrowed(owner.Key.Area, owner.Key.Rule, link, [.. owner], isFirst: index == 0))];
    }

    private static LinkChoice Narrowed(AreaId area, InterfaceRule rule, Link link, HashSet<LinkAddress> chosen, bool isFirst)
    {
        var settings = On(link, rule.Settings);
        if (!isFirst || link.IsLoopback)
            settings = settings with { Passive = true };
        if (rule.ChoosingFamily() != rule.Protocol.Family)
            return new(area, settings, link);

        return new(area, settings, rule.Protocol.Family == IpFamily.Ipv4
            ? link with { Addresses = [.. link.Addresses.Where(chosen.Contains)] }
            : link with { Ipv6Addresses = [.. link.Ipv6Addresses.Where(own => own.Local.IsIpv6LinkLocal || chosen.Contains(own))] });
    }

    /// <summary>With what follows from the device.</summary>
    private static InterfaceSettings On(Link link, InterfaceSettings settings)
    {
        if (settings.TypeFollowsDevice && link.IsPointToPoint)
            settings = settings with { Type = NetworkType.PointToPoint };
        return link.IsLoopback ? settings : settings.AtSpeed((link.Megabits > 0 ? link.Megabits : AssumedMegabits) * 1_000_000ul);
    }
}
