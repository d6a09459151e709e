using System.Text.Json.Serialization;

namespace Pawl.Protocol.Configuration;

/// <summary>What an external LSA says of its prefix (RFC 2328 A.4.5).</summary>
/// <param name="MetricType">1 or 2.</param>
public sealed record ExternalMetric(uint Metric = 20, int MetricType = 2, uint Tag = 0)
{
    public static readonly ExternalMetric Default = new();
}

/// <summary>With no gateway, no device and no <paramref name="Blackhole"/>, it is advertised and not installed.</summary>
/// <param name="Advertised">Null if it is only installed.</param>
public sealed record StaticRoute(Prefix Prefix, ValueList<IpAddress> Gateways, bool Blackhole, ExternalMetric? Advertised)
{
    /// <summary>What other routers call OSPF's administrative distance.</summary>
    public const byte OspfDistance = 110;

    /// <summary>The link that it leaves by; null for the one whose subnet holds the gateway.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public InterfaceName? Device { get; init; }

    /// <summary>Of the routes for one prefix that can be used, the lowest counts. Null is 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public byte? Distance { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Description { get; init; }

    /// <summary>Its gateway is never advertised as the forwarding address.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HidesGateway { get; init; }

    /// <summary>It stands by for when OSPF has no route to its prefix.</summary>
    public bool IsFloating() => Distance > OspfDistance;

    public bool Forwards() => Gateways.Count > 0 || Device is not null;
}

public sealed record Redistribution(ExternalMetric Metric, RouteFilter Filter = default)
{
    /// <summary>The protocols in which a route's gateway becomes its forwarding address, where others can send straight to it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<RoutingProtocol> Forwarding { get; init; }

    /// <summary>The protocols that also take the subnets which their areas have.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<RoutingProtocol> OspfLinks { get; init; }

    internal Redistribution For(RoutingProtocol protocol) =>
        this with { Forwarding = [.. Forwarding.Intersect([protocol])], OspfLinks = [.. OspfLinks.Intersect([protocol])] };
}

/// <summary>A prefix that is advertised in place of this router's externals inside it.</summary>
/// <param name="Advertise">False hides them.</param>
/// <param name="Discard">A route drops what lies in it and in none of them.</param>
/// <param name="Set">What it leaves open comes from the cheapest of them, but for the tag, which is 0.</param>
public sealed record ExternalSummary(Prefix Prefix, bool Advertise, bool Discard, MetricChange Set);

/// <param name="Always">Advertise it even if the router has no default route of its own.</param>
public sealed record DefaultRoute(ExternalMetric Metric, bool Always)
{
    /// <summary>The instances that advertise it; null for all.</summary>
    public ValueList<RoutingProtocol>? Protocols { get; init; }

    /// <inheritdoc cref="Redistribution.Forwarding"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<RoutingProtocol> Forwarding { get; init; }

    internal DefaultRoute? For(RoutingProtocol protocol) =>
        Protocols?.Contains(protocol) == false ? null : this with { Forwarding = [.. Forwarding.Intersect([protocol])] };
}

/// <summary>What a router brings into OSPF from outside. A source that is null is not redistributed.</summary>
public sealed record ExternalConfiguration
{
    public ValueList<StaticRoute> Static { get; init; }

    /// <summary>Which static routes are advertised.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RouteFilter StaticFilter { get; init; }

    public Redistribution? Connected { get; init; }

    public Redistribution? Kernel { get; init; }

    public DefaultRoute? DefaultRoute { get; init; }

    /// <summary>What may be announced at run time.</summary>
    public RouteFilter Announced { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<ExternalSummary> Summaries { get; init; }

    /// <summary>Whether the filter passes an announcement.</summary>
    public bool MayAnnounce(Prefix prefix, uint tag) => Announced.Judge(new(prefix, RouteProtocols.Announced, Tag: tag)).Passes;

    /// <summary>Whether the router needs to be told the routes of its edges' kernels, or at least of their default routes.</summary>
    public bool NeedsKernelRoutes() => Kernel is not null || DefaultRoute is not null;

    /// <summary>Whether the gateway of a route in the kernel may become a forwarding address.</summary>
    public bool NeedsKernelGateways() => Kernel is { Forwarding.Count: > 0 } || DefaultRoute is { Forwarding.Count: > 0 };

    internal ExternalConfiguration For(RoutingProtocol protocol) => this with
    {
        Static = [.. Static.Where(route => route.Prefix.Family == protocol.Family)],
        Connected = Connected?.For(protocol),
        Kernel = Kernel?.For(protocol),
        DefaultRoute = DefaultRoute?.For(protocol),
    };

    public bool HasSources() =>
        Connected is not null || Kernel is not null || DefaultRoute is not null || Static.Any(route => route.Advertised is not null);
}

/// <summary>RFC 6987.</summary>
/// <param name="OnStart">For how many seconds after its start the router asks not to be used for transit.</param>
public sealed record StubRouterSettings(uint OnStart = 0, bool Always = false);
