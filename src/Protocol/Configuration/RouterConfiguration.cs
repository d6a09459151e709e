using System.Text.Json.Serialization;
using Pawl.Protocol.Authentication;

namespace Pawl.Protocol.Configuration;

/// <summary>One router's file, validated, with its secrets read and its inheritance resolved.</summary>
public sealed record RouterConfiguration(RouterId RouterId, string Name, ValueList<KeyChain> KeyChains, ValueList<AreaConfiguration> Areas)
{
    /// <summary>Of the instance that <see cref="For"/> has made it for.</summary>
    [JsonIgnore]
    public RoutingProtocol Protocol => Kernel.Instance;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Description { get; init; }

    public KernelSettings Kernel { get; init; } = new();

    /// <summary>The IPv6 address of <c>kernel.source-address</c>.</summary>
    public IpAddress? Ipv6SourceAddress { get; init; }

    /// <summary>Which learned routes go into the kernel.</summary>
    public RouteFilter InstallFilter { get; init; }

    public ExternalConfiguration Externals { get; init; } = new();

    /// <summary>The most next hops of a learned route; null for as many as Pawl can have.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int? MaxPaths { get; init; }

    /// <summary>Null for the defaults.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public SpfTimers? SpfTimers { get; init; }

    /// <summary>Null for the defaults.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public LsaTimers? LsaTimers { get; init; }

    public StubRouterSettings StubRouter { get; init; } = new();

    public GracefulRestartSettings GracefulRestart { get; init; } = new();

    public DatabaseLimits Database { get; init; } = new();

    /// <summary>Null for the defaults.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public HistorySettings? History { get; init; }

    /// <summary>It tells the other routers its name (RFC 5642).</summary>
    public bool AdvertiseName { get; init; }

    /// <summary>RFC 2328 C.1: choose among exits from the AS by cost alone, without §16.4.1.</summary>
    public bool Rfc1583Compatibility { get; init; }

    /// <summary>For a router on several edges: the addresses at which each edge takes traffic from the others.</summary>
    public ValueList<FabricMember> Fabric { get; init; }

    /// <summary>The instances that it runs.</summary>
    public List<RoutingProtocol> Protocols() =>
        [.. Areas.SelectMany(area => area.Interfaces).Select(rule => rule.Protocol).Distinct().Order().DefaultIfEmpty()];

    /// <summary>The configuration of one of its instances.</summary>
    public RouterConfiguration For(RoutingProtocol protocol)
    {
        List<AreaConfiguration> areas = [.. Areas.Select(area => area.For(protocol)).OfType<AreaConfiguration>()];
        if (areas.Exists(area => area.VirtualLinks.Count > 0) && !areas.Exists(area => area.Id == AreaId.Backbone))
            areas.Add(new(AreaId.Backbone, []));

        // Two instances that route IPv4 must not share a place in the kernel. OSPFv2's routes win.
        var metric = protocol == RoutingProtocol.Ospfv3Ipv4 ? Kernel.Metric + 1 : Kernel.Metric;
        var source = protocol.Family == IpFamily.Ipv6 ? Ipv6SourceAddress : Kernel.SourceAddress;
        return this with
        {
            Areas = areas.ToValueList(),
            Kernel = Kernel with { Instance = protocol, Metric = metric, SourceAddress = source },
            Externals = Externals.For(protocol),
            Fabric = [.. Fabric.Where(member => member.Address.Family == protocol.Family)],

            // RFC 5340 §4.8.5.
            Rfc1583Compatibility = Rfc1583Compatibility && protocol == RoutingProtocol.Ospfv2,
        };
    }

    /// <summary>The edges that its rules or its fabric name.</summary>
    public IEnumerable<EdgeName> Edges() =>
        Areas.SelectMany(area => area.Interfaces).Select(rule => rule.Pattern.Edge).Union(Fabric.Select(member => member.Edge));

    /// <summary>The chains that some interface would sign or verify with.</summary>
    public IEnumerable<KeyChain> ChainsInUse() => Authentications()
        .SelectMany(settings => settings.Modes())
        .Where(accepted => accepted.IsNumbered)
        .Select(accepted => accepted.Chain)
        .DistinctBy(chain => chain.Name);

    /// <summary>Those of its interfaces and virtual links.</summary>
    public IEnumerable<AuthenticationSettings> Authentications() => Speakers().Select(settings => settings.Authentication).Distinct();

    public TimeSpan LongestDeadInterval() =>
        TimeSpan.FromSeconds(Speakers().Select(settings => settings.DeadInterval).DefaultIfEmpty().Max());

    /// <summary>The rule for an interface: the one that names it, else the first pattern that matches. It skips <c>networks</c>.</summary>
    public (AreaConfiguration Area, InterfaceRule Rule)? Match(InterfaceName name)
    {
        (AreaConfiguration, InterfaceRule)? first = null;
        foreach (var area in Areas)
        {
            foreach (var rule in area.Interfaces)
            {
                if (rule.Networks.Count > 0)
                    continue;
                if (rule.Pattern == name)
                    return (area, rule);
                if (first is null && rule.Covers(name))
                    first = (area, rule);
            }
        }

        return first;
    }

    private IEnumerable<InterfaceSettings> Speakers() => Areas
        .SelectMany(area => area.Interfaces.Select(rule => rule.Settings).Concat(area.VirtualLinks.Select(link => link.Settings)))
        .Where(settings => !settings.Passive);
}

/// <summary>RFC 3623 appendix B.</summary>
/// <param name="OnStop">SIGTERM asks the neighbors to keep routing through this router until it is back.</param>
/// <param name="Period">For how many seconds.</param>
public sealed record GracefulRestartSettings(bool Helper = true, bool OnStop = false, uint Period = 120)
{
    /// <summary>RFC 3623 §5: <c>pawl run</c> restarts gracefully after a crash from which it is too late to resume.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AfterCrash { get; init; }

    /// <summary>LSRefreshTime: any longer, and the router's LSAs could age out.</summary>
    public const uint LongestPeriod = 1800;
}

/// <param name="MaxExternals">RFC 1765's ospfExtLsdbLimit.</param>
/// <param name="ExitOverflow">RFC 1765's ospfExitOverflowInterval, in seconds.</param>
public sealed record DatabaseLimits(
    uint MaxLsas = 2_000_000, uint MaxExternals = 1_000_000, uint MaxMebibytes = 256, uint ExitOverflow = 300);

public sealed record FabricMember(EdgeName Edge, IpAddress Address);

/// <summary>Where learned routes go. The metric lies above FRR's 20 and BIRD's 32, so that neither is displaced.</summary>
public sealed record KernelSettings(uint Table = KernelSettings.MainTable, uint Metric = 110)
{
    public const uint MainTable = 254;

    /// <summary>RTPROT_OSPF, which <c>ip</c> shows as <c>proto ospf</c>.</summary>
    public const byte OspfProtocol = 188;

    /// <summary>The instance whose routes they are, which also gives their family.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RoutingProtocol Instance { get; init; }

    /// <summary>The number on Pawl's routes and nexthops.</summary>
    public byte Protocol { get; init; } = OspfProtocol;

    /// <summary>What the host's own traffic along Pawl's routes is sent from. Null leaves that to the kernel.</summary>
    public IpAddress? SourceAddress { get; init; }

    /// <summary>
    /// FRR's zebra follows the routes and nexthops of any protocol but OSPF's, and undoes what it does not expect. docs/kernel.md lists
    /// how Pawl then writes differently.
    /// </summary>
    public bool IsSeenByZebra() => Protocol != OspfProtocol;

    /// <summary>Whether both mean the same routes of a kernel.</summary>
    public bool SharesPlaceWith(KernelSettings other) =>
        (Instance.Family, Table, Metric) == (other.Instance.Family, other.Table, other.Metric);
}
