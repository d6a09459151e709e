using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Takeover;

namespace Pawl.Protocol.Routers;

/// <summary>A device matched with its configuration: the area and settings that apply, and whether OSPF runs on it.</summary>
/// <param name="Link">Null if a rule names a device that does not exist.</param>
/// <param name="Spec">Null unless OSPF can and should run on it.</param>
public sealed record InterfacePlan(InterfaceName Name, AreaId Area, InterfaceSettings Settings, Link? Link, InterfaceSpec? Spec)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Protocol { get; init; }

    /// <summary>Further addresses of the link, which other areas advertise.</summary>
    [JsonIgnore]
    public ValueList<LinkChoice> InOtherAreas { get; init; }

    /// <param name="configuration">That of one instance.</param>
    /// <param name="paths">The path of each virtual link whose far end can be reached.</param>
    /// <param name="inherited">Interface IDs that take the place of its own choice.</param>
    public static Dictionary<InterfaceName, InterfacePlan> For(
        RouterConfiguration configuration,
        IReadOnlyDictionary<EdgeName, ValueList<Link>> links,
        IReadOnlyDictionary<InterfaceName, VirtualPath> paths,
        IEnumerable<InheritedId>? inherited = null)
    {
        var dialect = configuration.Protocol.Dialect;
        Dictionary<InterfaceName, InterfacePlan> plans = [];
        foreach (var area in configuration.Areas)
        {
            foreach (var rule in area.Interfaces.Where(rule => rule is { Pattern.IsPattern: false, Networks: [], Settings.Ignore: false }))
                plans[rule.Pattern] = new(rule.Pattern, area.Id, rule.Settings, null, null);
            foreach (var link in area.VirtualLinks)
                plans[area.NameOf(link)] = Virtual(configuration, area.NameOf(link), link.Settings, paths);
        }

        foreach (var (edge, devices) in links)
        {
            var borrowed = Ipv4Choice.ToBorrow(configuration.RouterId, devices);
            foreach (var link in devices)
            {
                if (LinkChoice.For(configuration, edge, link) is not [var (area, settings, own), .. var others])
                    continue;
                var plan = new InterfacePlan(new(edge, link.Name), area, settings, own, null) { InOtherAreas = [.. others] };
                plans[plan.Name] = plan with { Spec = plan.SpecFor(configuration, own, dialect.Bind(settings, own, devices, borrowed)) };
            }
        }

        foreach (var plan in plans.Values.Where(plan => plan.Spec is { } spec && IsMultipointWithoutSubnet(spec.Identity)).ToList())
            plans[plan.Name] = plan with { Spec = plan.Spec! with { OffLink = plan.OffLinkSources(plans.Values) } };

        var chosen = dialect.NumberInterfaces(plans.Keys);
        var kept = (inherited ?? []).Where(it => it.Protocol == configuration.Protocol).ToDictionary(it => it.Interface, it => it.Id);
        return plans.ToDictionary(plan => plan.Key, plan => plan.Value with
        {
            Protocol = configuration.Protocol,
            Spec = plan.Value.Spec is { } spec
                ? spec with { Identity = spec.Identity with { Protocol = configuration.Protocol, InterfaceId = IdOf(plan.Key) } }
                : null,
        });

        uint IdOf(InterfaceName name) => kept.TryGetValue(name, out var id) ? id : chosen(name);
    }

    private static bool IsMultipointWithoutSubnet(InterfaceIdentity identity) =>
        identity is { Type: NetworkType.PointToMultipoint, Address.Network.IsHost: true };

    /// <summary>RFC 2328 §15: an unnumbered point-to-point link of the backbone.</summary>
    private static InterfacePlan Virtual(
        RouterConfiguration router, InterfaceName name, InterfaceSettings settings, IReadOnlyDictionary<InterfaceName, VirtualPath> paths)
    {
        if (!paths.TryGetValue(name, out var path))
            return new(name, AreaId.Backbone, settings with { Cost = 0 }, null, null);

        var address = LinkAddress.Alone(path.Source);
        var identity = new InterfaceIdentity(router.RouterId, name, AreaId.Backbone, OspfOptions.External, settings.Type, true, 0, address);
        settings = settings with { Cost = path.Cost };
        var spec = new InterfaceSpec(identity, settings, router.Protocol.Dialect.LeastMtu) { Virtual = path.Ends };
        return new(name, AreaId.Backbone, settings, null, spec);
    }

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

    private IEnumerable<Secret> ExtendedSecrets() => Settings.Authentication.ExtendedChain().Keys.Select(key => key.Secret);

    private bool MayHear(IpAddress source) => Settings.Neighbors.Any(neighbor => neighbor.Address == source)
        || Spec?.Identity.IsOnLink(source) == true;

    private InterfaceSpec? SpecFor(RouterConfiguration configuration, Link link, Binding? binding)
    {
        if (Settings.Passive || link.IsLoopback || !link.IsUp || binding is not var (address, type, isUnnumbered, gateway))
            return null;

        var router = configuration.RouterId;
        var area = configuration.Areas.First(area => area.Id == Area);
        var identity = new InterfaceIdentity(router, Name, Area, area.Options, type, isUnnumbered, link.Index, address, Settings.Instance);
        return new(identity, Settings, (ushort)Math.Min(link.Mtu, ushort.MaxValue))
        {
            Gateway = gateway,
            VirtualPeers = [.. area.VirtualLinks.Select(it => it.Id)],
        };
    }
}

public sealed record PlannedInterface(InterfacePlan Plan, InterfaceState State, InterfaceReport? Report);
