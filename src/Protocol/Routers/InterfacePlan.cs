using Pawl.Protocol.Authentication;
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

        foreach (var plan in plans.Values.Where(plan => plan.Spec is { } spec && IsMultipointWithoutSubnet(spec.Identity)).ToList())
            plans[plan.Name] = plan with { Spec = plan.Spec! with { OffLink = plan.OffLinkSources(plans.Values) } };
        return plans;
    }

    private static bool IsMultipointWithoutSubnet(InterfaceIdentity identity) =>
        identity is { Type: NetworkType.PointToMultipoint, Address.Network.Length: 32 };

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
        foreach (var own in link.Addresses.OrderBy(Rank))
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

    /// <summary>A /32 beside a subnet is a virtual IP, and an address in 169.254.0.0/16 is one that the host gave itself.</summary>
    private int Rank(LinkAddress address) =>
        address.Network is { IsLinkLocal: true, Length: 16 } ? 2 : address.IsAlone() && !Settings.Unnumbered ? 1 : 0;

    /// <summary>
    /// Under <c>extended</c>, the subnet is what stops a packet that was recorded on another link with the same secret. Without a subnet
    /// that takes a secret of the link's own, or a neighbor that is listed here and can be on no such link.
    /// </summary>
    private OffLinkSources OffLinkSources(IEnumerable<InterfacePlan> all)
    {
        var secrets = ExtendedSecrets().ToHashSet();
        var sharing = all.Where(other => other.Name != Name && other.Area == Area && other.ExtendedSecrets().Any(secrets.Contains))
            .ToList();
        var listed = Settings.Neighbors.Select(neighbor => neighbor.Address);
        return new(sharing.Count == 0, [.. listed.Where(address => !sharing.Exists(other => other.MayHear(address)))]);
    }

    private IEnumerable<Secret> ExtendedSecrets() =>
        Settings.Authentication.Mode == AuthenticationMode.Extended ? Settings.Authentication.Chain.Keys.Select(key => key.Secret) : [];

    private bool MayHear(Ipv4Address source) => Settings.Neighbors.Any(neighbor => neighbor.Address == source)
        || Spec?.Identity.Address.Network.Contains(source) == true;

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
