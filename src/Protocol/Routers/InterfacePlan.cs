using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Routers;

/// <summary>A device matched with its configuration: the area and settings that apply, and whether OSPF runs on it.</summary>
/// <param name="Link">Null if a rule names a device that does not exist.</param>
/// <param name="Spec">Null unless OSPF can and should run on it.</param>
public sealed record InterfacePlan(InterfaceName Name, AreaId Area, InterfaceSettings Settings, Link? Link, InterfaceSpec? Spec)
{
    /// <summary>RFC 2328 A.1: a virtual link's path has no known MTU, and every router takes this much.</summary>
    private const ushort VirtualMtu = 576;

    /// <param name="paths">The path of each virtual link whose far end can be reached.</param>
    public static Dictionary<InterfaceName, InterfacePlan> For(
        RouterConfiguration configuration,
        IReadOnlyDictionary<EdgeName, ValueList<Link>> links,
        IReadOnlyDictionary<InterfaceName, VirtualPath> paths)
    {
        Dictionary<InterfaceName, InterfacePlan> plans = [];
        foreach (var area in configuration.Areas)
        {
            foreach (var rule in area.Interfaces.Where(rule => !rule.Pattern.IsPattern))
                plans[rule.Pattern] = new(rule.Pattern, area.Id, rule.Settings, null, null);
            foreach (var link in area.VirtualLinks)
                plans[area.NameOf(link)] = Virtual(configuration.RouterId, area.NameOf(link), link.Settings, paths);
        }

        foreach (var (edge, devices) in links)
        {
            var borrowed = AddressToBorrow(configuration.RouterId, devices);
            foreach (var link in devices)
            {
                var name = new InterfaceName(edge, link.Name);
                var plan = plans.GetValueOrDefault(name)
                    ?? (configuration.Match(name) is var (area, rule) ? new(name, area.Id, rule.Settings, null, null) : null);
                var spec = plan?.SpecFor(configuration, link, plan.AddressOn(link, devices, borrowed));
                if (plan is not null)
                    plans[name] = plan with { Link = link, Spec = spec };
            }
        }

        return plans;
    }

    /// <summary>RFC 2328 §15: an unnumbered point-to-point link of the backbone.</summary>
    private static InterfacePlan Virtual(
        RouterId router, InterfaceName name, InterfaceSettings settings, IReadOnlyDictionary<InterfaceName, VirtualPath> paths)
    {
        if (!paths.TryGetValue(name, out var path))
            return new(name, AreaId.Backbone, settings with { Cost = 0 }, null, null);

        var address = new LinkAddress(path.Source, new(path.Source, 32));
        var identity = new InterfaceIdentity(router, name, AreaId.Backbone, OspfOptions.External, settings.Type, true, 0, address);
        settings = settings with { Cost = path.Cost };
        return new(name, AreaId.Backbone, settings, null, new(identity, settings, VirtualMtu) { Virtual = path.Ends });
    }

    /// <summary>
    /// An unnumbered link with no address of its own sends from the router ID if the host has it, else from a loopback's.
    /// </summary>
    private static LinkAddress? AddressToBorrow(RouterId router, ValueList<Link> links) => links
        .SelectMany(link => link.Addresses.Where(address =>
            address.Local.Value == router.Value || (link.IsLoopback && !address.Local.IsLoopback)))
        .OrderBy(address => address.Local.Value != router.Value)
        .Select(LinkAddress? (address) => new LinkAddress(address.Local, new(address.Local, 32)))
        .FirstOrDefault();

    /// <summary>A /32 peer leaves no subnet for a network-LSA to describe, so nobody is elected.</summary>
    private static NetworkType TypeOn(LinkAddress address, NetworkType type) => type switch
    {
        _ when address.Network.Length < 32 || address.Network.Contains(address.Local) => type,
        NetworkType.Broadcast => NetworkType.PointToPoint,
        NetworkType.Nbma => NetworkType.PointToMultipoint,
        _ => type,
    };

    private LinkAddress? AddressOn(Link link, ValueList<Link> devices, LinkAddress? borrowed)
    {
        foreach (var own in link.Addresses)
        {
            if (Settings.Address is null || Settings.Address == own.Local)
                return own;
        }

        return (Settings.Unnumbered, Settings.Address) switch
        {
            (true, null) => borrowed,
            (true, { } chosen) when devices.Any(device => device.Addresses.Any(other => other.Local == chosen)) =>
                new(chosen, new(chosen, 32)),
            _ => null,
        };
    }

    private InterfaceSpec? SpecFor(RouterConfiguration configuration, Link link, LinkAddress? address)
    {
        if (Settings.Passive || link.IsLoopback || !link.IsUp || address is null)
            return null;

        var router = configuration.RouterId;
        var area = configuration.Areas.First(area => area.Id == Area);
        var type = TypeOn(address.Value, Settings.Type);
        var identity = new InterfaceIdentity(
            router, Name, Area, area.Options, type, Settings.Unnumbered, link.Index, address.Value, Settings.Instance);
        return new(identity, Settings, (ushort)Math.Min(link.Mtu, ushort.MaxValue))
        {
            VirtualPeers = [.. area.VirtualLinks.Select(it => it.Id)],
        };
    }
}

public sealed record PlannedInterface(InterfacePlan Plan, InterfaceState State, InterfaceReport? Report);
